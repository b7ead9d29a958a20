/* The periods as records, as a table and as text. */
#include "periods.h"

#include <inttypes.h>
#include <math.h>

enum { MOST_PRINTED = 48, PERIODS_FORMAT_VERSION = 1 };

/* The heart rate is a measure too, but has its column among the first. */
enum { FIRST_MEASURE = MEASURE_HEART_RATE + 1 };

/* Each column of the table, and where a period's record has its value. */
static const struct {
    pep_column heading;
    const char *path;
} COLUMNS[] = {{{"period", WORDS}, "period"},
               {{"from_s", 3}, "from_s"},
               {{"to_s", 3}, "to_s"},
               {{"beats", 0}, "beats"},
               {{"timed", 0}, "timed"},
               {{"heart_rate_bpm", 2}, "heart_rate_bpm"},
               {{"pep_median_ms", 2}, "pep_median_ms"},
               {{"pep_mean_ms", 2}, "pep_mean_ms"},
               {{"pep_mean_low_ms", 2}, "pep_mean_ci95_ms.0"},
               {{"pep_mean_high_ms", 2}, "pep_mean_ci95_ms.1"},
               {{"pep_sd_ms", 2}, "pep_sd_ms"},
               {{"u95_median_ms", 2}, "u95_median_ms"},
               {{"ambiguous", 0}, "ambiguous"},
               {{"rival_median_ms", 2}, "rival_median_ms"},
               {{"ensemble_beats", 0}, "ensemble_beats"},
               {{"q_ms", 2}, "q_ms"},
               {{"b_ms", 2}, "b_ms"},
               {{"c_ms", 2}, "c_ms"},
               {{"x_ms", 2}, "x_ms"}};

/* Those of the review follow the measures. */
static const pep_column REVIEW_COLUMNS[] = {{"review", WORDS}, {"doubt", 2}, {"doubts", WORDS}};

static void describe_ensemble(const pep_period *of, bool is_icg, pep_fact *record) {
    static const char *const KEYS[MARK_COUNT] = {"q_ms", "b_ms", "c_ms", "x_ms"};
    pep_put_number(record, "ensemble_beats", (double)of->ensemble_beats);
    for (pep_mark mark = MARK_Q; mark < MARK_COUNT; mark++) {
        const bool is_known = (is_icg || mark == MARK_Q) && of->review != DROPPED;
        pep_put_number(record, KEYS[mark], is_known ? of->marks_ms[mark] : (double)NAN);
    }
    for (size_t i = FIRST_MEASURE; i < MEASURE_COUNT; i++) {
        pep_put_number(record, pep_measure_at(i)->key, of->figures.values[i]);
    }
    pep_fact *errors = pep_put_record(record, "standard_errors");
    for (size_t i = 0; i < MEASURE_COUNT; i++) {
        pep_put_number(errors, pep_measure_at(i)->key, of->figures.errors[i]);
    }
    pep_put_number(record, "blocks", (double)of->figures.blocks);
}

static void describe_review(const pep_period *of, pep_fact *record) {
    pep_text reasons = {.job = record->job};
    for (size_t i = 0; i < of->doubt.reason_count; i++) {
        pep_text_add(&reasons, "%s%s", i ? " | " : "", of->doubt.reasons[i]);
    }
    pep_put_text(record, "review", pep_decision_word(of->review));
    pep_put_flag(record, "reviewed", of->decision != UNREVIEWED);
    pep_put_number(record, "doubt", of->doubt.score);
    pep_put_flag(record, "in_doubt", of->doubt.in_doubt);
    pep_put_text(record, "doubts", pep_text_chars(&reasons));
    pep_release(reasons.chars);
}

static void describe_period(const pep_period *of, pep_fact *record) {
    pep_put_text(record, "period", of->name);
    pep_put_number(record, "from_s", of->from_s);
    pep_put_number(record, "to_s", of->to_s);
    pep_put_number(record, "beats", (double)of->beats);
    pep_put_number(record, "timed", (double)of->pep.moments.count);
    pep_put_number(record, "heart_rate_bpm", of->figures.values[MEASURE_HEART_RATE]);
    pep_put_number(record, "pep_median_ms", of->pep.median);
    pep_put_number(record, "pep_mean_ms", of->pep.moments.mean);
    pep_put_interval(record, "pep_mean_ci95_ms", of->pep.moments.mean_ci95);
    pep_put_number(record, "pep_sd_ms", of->pep.moments.sd);
    pep_put_number(record, "u95_median_ms", of->u95_ms);
    pep_put_number(record, "ambiguous", (double)of->rival.moments.count);
    pep_put_number(record, "rival_median_ms", of->rival.median);
}

static void describe_changes(pep_fact *period, const pep_fact *baseline) {
    pep_fact *changes = pep_put_record(period, "changes");
    for (size_t i = 0; i < MEASURE_COUNT; i++) {
        const pep_change change = pep_measure_change(pep_measure_at(i), period, baseline);
        pep_fact *each = pep_put_record(changes, pep_measure_at(i)->key);
        pep_put_number(each, "change", change.value);
        pep_put_interval(each, "ci95", change.ci95);
    }
}

void pep_periods_describe(const pep_periods *list, pep_fact *object) {
    pep_put_text(object, "baseline", list->baseline ? list->baseline->name : NULL);
    pep_put_text(object, "stroke_volume_formula", list->stroke_volume_formula);
    pep_put_text(object, "rater", list->corrections.rater);
    pep_fact *periods = pep_put_list(object, "periods");
    const pep_fact *baseline = NULL;
    for (size_t i = 0; i < list->count; i++) {
        pep_fact *record = pep_put_record(periods, NULL);
        if (!record) {
            return;
        }
        describe_period(&list->items[i], record);
        describe_ensemble(&list->items[i], list->is_icg, record);
        describe_review(&list->items[i], record);
        baseline = &list->items[i] == list->baseline ? record : baseline;
    }
    for (pep_fact *each = baseline ? periods->first : NULL; each; each = each->next) {
        describe_changes(each, baseline);
    }
}

size_t pep_period_headings(pep_column *headings) {
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(COLUMNS); i++) {
        headings[count++] = COLUMNS[i].heading;
    }
    for (size_t i = FIRST_MEASURE; i < MEASURE_COUNT; i++) {
        headings[count++] = (pep_column){pep_measure_at(i)->key, pep_measure_at(i)->decimals + 1};
    }
    for (size_t i = 0; i < COUNT_OF(REVIEW_COLUMNS); i++) {
        headings[count++] = REVIEW_COLUMNS[i];
    }
    return count;
}

size_t pep_period_cells(const pep_fact *period, pep_cell *cells) {
    pep_column headings[MOST_COLUMNS];
    const size_t count = pep_period_headings(headings);
    for (size_t i = 0; i < count; i++) {
        const pep_fact *value =
            pep_fact_find(period, i < COUNT_OF(COLUMNS) ? COLUMNS[i].path : headings[i].name);
        cells[i] = (pep_cell){pep_fact_number(value), pep_fact_text(value)};
    }
    return count;
}

size_t pep_change_headings(pep_column *headings) {
    size_t count = 0;
    for (size_t i = 0; i < MEASURE_COUNT; i++) {
        const pep_measure *measure = pep_measure_at(i);
        for (size_t k = 0; k < COUNT_OF(measure->change_keys); k++) {
            headings[count++] = (pep_column){measure->change_keys[k], measure->decimals + 1};
        }
    }
    return count;
}

size_t pep_change_cells(const pep_fact *period, const pep_fact *baseline, pep_cell *cells) {
    size_t count = 0;
    for (size_t i = 0; i < MEASURE_COUNT; i++) {
        const pep_change change = pep_measure_change(pep_measure_at(i), period, baseline);
        cells[count++] = NUMBER_CELL(change.value);
        cells[count++] = NUMBER_CELL(change.ci95.low);
        cells[count++] = NUMBER_CELL(change.ci95.high);
    }
    return count;
}

/* The table shows the summary's records. Its place is kept, since rows are mostly read in order. */
typedef struct {
    pep_job *job;
    const pep_periods *list;
    const pep_fact *period, *baseline;
    size_t row;
} period_cursor;

static void fill_row(void *source, size_t row, pep_cell *cells) {
    period_cursor *cursor = source;
    if (!cursor->period || row < cursor->row) {
        cursor->period = pep_fact_find(pep_job_facts(cursor->job, "summary"), "periods.0");
        cursor->row = 0;
        cursor->baseline = cursor->list->baseline ? cursor->period : NULL;
        for (const pep_period *each = cursor->list->items;
             cursor->baseline && each < cursor->list->baseline; each++) {
            cursor->baseline = pep_fact_next(cursor->baseline);
        }
    }
    for (; cursor->row < row; cursor->row++) {
        cursor->period = pep_fact_next(cursor->period);
    }
    cells += pep_period_cells(cursor->period, cells);
    cells += cursor->list->baseline ? pep_change_cells(cursor->period, cursor->baseline, cells) : 0;
    *cells = NUMBER_CELL(PERIODS_FORMAT_VERSION);
}

void pep_periods_publish(const pep_periods *list, pep_job *job) {
    pep_column headings[MOST_COLUMNS];
    size_t count = pep_period_headings(headings);
    count += list->baseline ? pep_change_headings(headings + count) : 0;
    headings[count] = (pep_column){"format_version", 0};
    period_cursor *cursor = pep_allocate(job, 1, sizeof *cursor);
    if (cursor) {
        *cursor = (period_cursor){.job = job, .list = list};
        pep_rows_publish(job, "periods", headings, count + 1, list->count, fill_row, cursor);
    }
}

static void print_figure(pep_text *out, double value) {
    pep_text_put(out, " ");
    pep_text_figure(out, 8, 1, value);
}

static bool is_known_anywhere(const pep_periods *list, size_t measure) {
    bool known = false;
    for (size_t i = 0; i < list->count && i < MOST_PRINTED; i++) {
        known |= !isnan(list->items[i].figures.values[measure]);
    }
    return known;
}

/* A narrow choice of the measures, which fits a terminal. */
static void print_ensembles(const pep_periods *list, pep_text *out) {
    static const struct {
        size_t measure;
        const char *heading;
    } SHOWN[] = {
        {MEASURE_PEP_Q, "PEP Q"}, {MEASURE_PEP_R, "PEP R"},          {MEASURE_LVET, "LVET"},
        {MEASURE_Z0, "Z0, ohm"},  {MEASURE_STROKE_VOLUME, "SV, ml"}, {MEASURE_RMSSD, "RMSSD"}};
    pep_text_put(out, "\nOn each period's ensemble, with times in ms:\n");
    for (size_t row = 0; row <= list->count && row <= MOST_PRINTED; row++) {
        const pep_period *each = row ? &list->items[row - 1] : NULL;
        for (size_t i = 0; i < COUNT_OF(SHOWN); i++) {
            if (is_known_anywhere(list, SHOWN[i].measure) && each) {
                print_figure(out, each->figures.values[SHOWN[i].measure]);
            } else if (is_known_anywhere(list, SHOWN[i].measure)) {
                pep_text_add(out, " %8s", SHOWN[i].heading);
            }
        }
        const char *note = each && each->doubt.in_doubt ? "in doubt" : "";
        note = each && each->review ? pep_decision_word(each->review) : note;
        pep_text_add(out, *note ? "  %s (%s)\n" : "  %s%s\n", each ? each->name : "period", note);
    }
}

static void print_changes(const pep_periods *list, pep_text *out) {
    const size_t index = is_known_anywhere(list, MEASURE_PEP_Q) ? MEASURE_PEP_Q : MEASURE_PEP_R;
    const pep_figures *baseline = &list->baseline->figures;
    pep_text_add(out, "\nChange of %s from '%s', in ms, with its 95 %% interval:\n",
                 pep_measure_at(index)->label, list->baseline->name);
    for (size_t i = 0; i < list->count && i < MOST_PRINTED; i++) {
        const pep_figures *own = &list->items[i].figures;
        const pep_change change =
            pep_change_between(pep_estimate_of(own, index), pep_estimate_of(baseline, index));
        if (own != baseline) {
            print_figure(out, change.value);
            print_figure(out, change.ci95.low);
            print_figure(out, change.ci95.high);
            pep_text_add(out, "  %s\n", list->items[i].name);
        }
    }
}

void pep_periods_summarize(const pep_periods *list, pep_text *out) {
    pep_text_add(out, "\n%9s %9s %6s %6s %8s %8s %8s %8s  %s\n", "from, s", "to, s", "beats",
                 "timed", "bpm", "PEP, ms", "mean", "+-95 %", "period");
    for (size_t i = 0; i < list->count && i < MOST_PRINTED; i++) {
        const pep_period *each = &list->items[i];
        const pep_summary *pep = &each->pep.moments;
        print_figure(out, each->from_s);
        pep_text_put(out, " ");
        print_figure(out, each->to_s);
        pep_text_add(out, " %6zu %6" PRIu64, each->beats, pep->count);
        print_figure(out, each->figures.values[MEASURE_HEART_RATE]);
        print_figure(out, each->pep.median);
        print_figure(out, pep->mean);
        print_figure(out, pep->mean_ci95.high - pep->mean);
        pep_text_add(out, "  %s\n", each->name);
    }
    if (is_known_anywhere(list, MEASURE_PEP_R)) {
        print_ensembles(list, out);
    }
    if (list->baseline && is_known_anywhere(list, MEASURE_PEP_R)) {
        print_changes(list, out);
    }
    if (list->count > MOST_PRINTED) {
        pep_text_add(out, "and %zu more; --periods FILE writes them all\n",
                     list->count - MOST_PRINTED);
    }
}
