#include "pressure.h"

#include "analysis/rules.h"
#include "analysis/tasks.h"

#include <math.h>

enum { TABLE_FORMAT_VERSION = 1 };

static const double WINDOW_S = 15; /* a cuff takes about half a minute to deflate */

static const char *const STATUS_WORDS[ESTIMATE_STATUSES] = {"ok", "outside_range", "implausible",
                                                            "no_rj"};

static const pep_rule RULES[] = {{"cuff", SETTING_FILE, NULL},
                                 {"window", SETTING_POSITIVE, NULL},
                                 {"calibration", SETTING_FILE, NULL},
                                 {0}};

static const pep_column COLUMNS[] = {{"t_r_s", 5},          {"rj_ms", 2},      {"systolic_mmhg", 1},
                                     {"diastolic_mmhg", 1}, {"status", WORDS}, {"notice", WORDS},
                                     {"format_version", 0}};

static pep_beat_pressure estimate_of(const pep_calibration *person, double rj_ms) {
    const double systolic = pep_pressure_estimate(&person->curves[SYSTOLIC], rj_ms);
    const double diastolic = pep_pressure_estimate(&person->curves[DIASTOLIC], rj_ms);
    if (diastolic >= LEAST_MMHG && systolic > diastolic && systolic <= GREATEST_MMHG) {
        const bool covered = pep_pressure_covers(person->curves, rj_ms);
        return (pep_beat_pressure){covered ? ESTIMATE_OK : ESTIMATE_OUTSIDE_RANGE,
                                   {systolic, diastolic}};
    }
    return (pep_beat_pressure){isnan(rj_ms) ? ESTIMATE_NO_RJ : ESTIMATE_IMPLAUSIBLE,
                               {(double)NAN, (double)NAN}};
}

static void estimate_beats(pep_job *job, pep_pressure_result *all) {
    all->estimates = pep_allocate(job, all->beats.count, sizeof *all->estimates);
    for (size_t i = 0; pep_ok(job) && i < all->beats.count; i++) {
        const pep_beat_pressure estimate = all->estimates[i] =
            estimate_of(&all->person, all->beats.rj_ms[i]);
        all->counts[estimate.status]++;
        for (int kind = 0; estimate.status == ESTIMATE_OK && kind < PRESSURE_KINDS; kind++) {
            all->mean_mmhg[kind] += estimate.mmhg[kind];
        }
    }
    const size_t within = all->counts[ESTIMATE_OK];
    for (int kind = 0; kind < PRESSURE_KINDS; kind++) {
        all->mean_mmhg[kind] /= within ? (double)within : (double)NAN;
    }
    if (all->beats.count && !within) {
        pep_warn(job, "outside_calibration",
                 "no beat lies within the calibrated range; is it the same person and sensor?");
    } else if (within < all->counts[ESTIMATE_OUTSIDE_RANGE] + all->counts[ESTIMATE_IMPLAUSIBLE]) {
        pep_warn(job, "outside_calibration",
                 "most beats lie outside the calibrated range, and the mean leaves them out");
    }
}

static void fill_row(void *source, size_t row, pep_cell *cells) {
    const pep_pressure_result *all = source;
    const pep_beat_pressure *estimate = &all->estimates[row];
    *cells++ = NUMBER_CELL(all->beats.t_s[row]);
    *cells++ = NUMBER_CELL(all->beats.rj_ms[row]);
    *cells++ = NUMBER_CELL(estimate->mmhg[SYSTOLIC]);
    *cells++ = NUMBER_CELL(estimate->mmhg[DIASTOLIC]);
    *cells++ = TEXT_CELL(STATUS_WORDS[estimate->status]);
    *cells++ = TEXT_CELL("research estimate");
    *cells = NUMBER_CELL(TABLE_FORMAT_VERSION);
}

static void summarize(const void *result, pep_text *out) {
    const pep_pressure_result *all = result;
    const pep_calibration *person = &all->person;
    pep_text_add(out, "%s\n%zu readings, with RJ from %.1f to %.1f ms\n", PRESSURE_NOTICE,
                 person->readings, person->curves->min_rj_ms, person->curves->max_rj_ms);
    for (int kind = 0; kind < PRESSURE_KINDS; kind++) {
        const pep_pressure_curve *curve = &person->curves[kind];
        pep_text_add(out, "  %-10s A = %.1f mmHg ms, B = %.1f mmHg", PRESSURE_NAMES[kind],
                     curve->a_mmhg_ms, curve->b_mmhg);
        if (isnan(curve->residual_mmhg)) {
            pep_text_put(out, "; two readings cannot check the fit\n");
        } else {
            pep_text_add(out, "; residual SD %.1f mmHg\n", curve->residual_mmhg);
        }
    }
    if (all->beats.count) {
        pep_text_add(
            out,
            "%zu beats: %zu within that range, %zu outside it, %zu implausible, %zu without RJ\n",
            all->beats.count, all->counts[ESTIMATE_OK], all->counts[ESTIMATE_OUTSIDE_RANGE],
            all->counts[ESTIMATE_IMPLAUSIBLE], all->counts[ESTIMATE_NO_RJ]);
    }
    if (all->counts[ESTIMATE_OK]) {
        pep_text_add(out, "  mean estimate within the range: %.0f/%.0f mmHg\n",
                     all->mean_mmhg[SYSTOLIC], all->mean_mmhg[DIASTOLIC]);
    }
}

static void describe(const void *result, pep_fact *root) {
    const pep_pressure_result *all = result;
    pep_calibration_describe(&all->person, root);
    pep_put_number(root, "beats", (double)all->beats.count);
    pep_fact *statuses = pep_put_record(root, "statuses");
    for (int status = 0; status < ESTIMATE_STATUSES; status++) {
        pep_put_number(statuses, STATUS_WORDS[status], (double)all->counts[status]);
    }
    pep_put_number(root, "mean_systolic_mmhg", all->mean_mmhg[SYSTOLIC]);
    pep_put_number(root, "mean_diastolic_mmhg", all->mean_mmhg[DIASTOLIC]);
}

static void *run(pep_job *job) {
    const char *cuff = pep_setting_text(job, "cuff");
    if ((cuff != NULL) == pep_setting_given(job, "calibration")) {
        pep_refuse(job, "give either --cuff or --calibration; see 'pep pressure --help'");
    } else if (!cuff && pep_setting_given(job, "window")) {
        pep_refuse(job, "--window goes with --cuff");
    }
    pep_pressure_result *all = pep_allocate(job, 1, sizeof *all);
    if (!pep_ok(job)) {
        return NULL;
    }
    if (job->files.count) {
        all->beats = pep_rj_beats_load(job, job->files.items[0]);
    }
    if (cuff) {
        all->readings = pep_cuff_readings_load(job, cuff, &all->beats,
                                               pep_setting_number(job, "window", WINDOW_S));
    }
    if (!pep_ok(job)) {
        return NULL;
    }
    all->person = cuff ? pep_calibration_fit(job, &all->readings, cuff)
                       : pep_calibration_load(job, pep_setting_text(job, "calibration"));
    estimate_beats(job, all);
    pep_calibration_publish(job, &all->person);
    pep_rows_publish(job, "pressures", COLUMNS, COUNT_OF(COLUMNS), all->beats.count, fill_row, all);
    return all;
}

const pep_task pep_pressure_task = {.name = "pressure",
                                    .most_files = 1,
                                    .rules = {RULES, pep_table_settings},
                                    .run = run,
                                    .summarize = summarize,
                                    .describe = describe};
