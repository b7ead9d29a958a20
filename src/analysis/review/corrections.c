#include "switches.h"

#if PEP_WITH_CJSON

#include "corrections.h"

#include "corrections_parts.h"

const pep_stored_format pep_corrections_format = {"corrections file", "pep corrections",
                                                  "the review page", 1, 16 << 20};

pep_fingerprint pep_fingerprint_read(const cJSON *identity) {
    const cJSON *wave = pep_json_first(identity, "waves");
    pep_fingerprint stored = {0};
    for (const cJSON *beat = pep_json_first(identity, "beats_s");
         beat && wave && stored.count < FINGERPRINT_BEATS; beat = beat->next, wave = wave->next) {
        stored.beats_s[stored.count] = cJSON_GetNumberValue(beat);
        stored.waves[stored.count++] = cJSON_GetNumberValue(wave);
    }
    return stored;
}

pep_decision pep_decision_read(const pep_json_file *file, const cJSON *period) {
    for (pep_decision each = ACCEPTED; each < DECISION_COUNT; each++) {
        if (!strcmp(pep_json_text(period, "decision"), pep_decision_word(each))) {
            return each;
        }
    }
    pep_fail(file->job, "%s: the decision on period '%s' must be accepted, corrected or dropped",
             file->path, pep_json_text(period, "period"));
    return UNREVIEWED;
}

pep_stretch pep_place_read(const pep_json_file *file, const cJSON *period) {
    return (pep_stretch){pep_format(file->job, "%s", pep_json_text(period, "period")),
                         pep_json_file_number(file, period, "from_s"),
                         pep_json_file_number(file, period, "to_s")};
}

static bool is_of(const cJSON *recording, const pep_analysis *of) {
    const cJSON *identity = cJSON_GetObjectItem(recording, "identity");
    const pep_fingerprint stored = pep_fingerprint_read(identity);
    return !strcmp(pep_json_text(identity, "ejection"), pep_mark_name(of, MARK_EJECTION)) &&
           pep_fingerprint_fits(&stored, of);
}

static void read_marks(const pep_json_file *file, const pep_analysis *of, const cJSON *marks,
                       double *marks_ms) {
    int known = 0;
    for (pep_mark mark = MARK_Q; mark < MARK_COUNT; mark++) {
        const char *name = pep_mark_name(of, mark);
        const cJSON *item = name ? cJSON_GetObjectItem(marks, name) : NULL;
        const double after_ms = (marks_ms[mark] = cJSON_GetNumberValue(item)) - ENSEMBLE_START_MS;
        known += cJSON_IsNull(item) ||
                 (after_ms >= 0 && after_ms <= ENSEMBLE_STEP_MS * (ENSEMBLE_POINTS - 1));
    }
    if (marks && (!cJSON_IsObject(marks) || known != cJSON_GetArraySize(marks))) {
        pep_fail(file->job, "%s: %s must hold this sensor's marks, each from %d to %d ms after R",
                 file->path, marks->string, ENSEMBLE_START_MS,
                 ENSEMBLE_START_MS + ENSEMBLE_STEP_MS * (ENSEMBLE_POINTS - 1));
    }
}

static pep_period_review read_period(const pep_json_file *file, const pep_analysis *of,
                                     const cJSON *period) {
    pep_period_review review = {.place = pep_place_read(file, period)};
    review.decision = pep_decision_read(file, period);
    read_marks(file, of, cJSON_GetObjectItem(period, "shown_ms"), review.shown_ms);
    read_marks(file, of, cJSON_GetObjectItem(period, "marks_ms"), review.marks_ms);
    return review;
}

static void read_recording(const pep_json_file *file, const pep_analysis *of,
                           const cJSON *recording, pep_corrections *read) {
    pep_job *job = file->job;
    for (const cJSON *each = pep_json_first(recording, "dropped"); each; each = each->next) {
        const pep_stretch stretch = {"", cJSON_GetNumberValue(cJSON_GetArrayItem(each, 0)),
                                     cJSON_GetNumberValue(cJSON_GetArrayItem(each, 1))};
        if (!(stretch.from_s < stretch.to_s)) {
            pep_fail(job, "%s: a dropped stretch needs a start and a later end, in seconds",
                     file->path);
        }
        PUSH(job, read->dropped, read->dropped_count, stretch);
    }
    for (const cJSON *each = pep_json_first(recording, "periods"); each && pep_ok(job);
         each = each->next) {
        const pep_period_review review = read_period(file, of, each);
        for (size_t i = 0; i < read->period_count; i++) {
            if (pep_is_same_period(read->periods[i].place, review.place)) {
                pep_fail(job, "%s has two decisions on period '%s'", file->path, review.place.name);
            }
        }
        PUSH(job, read->periods, read->period_count, review);
    }
}

/* Several rows of a study may hold the same samples, and then their names tell them apart. */
static const cJSON *entry_of(const cJSON *first, const pep_analysis *of) {
    const char *name = of->job->name_in_study;
    for (const cJSON *each = first; name && each; each = each->next) {
        if (!strcmp(pep_json_text(each, "name"), name) && is_of(each, of)) {
            return each;
        }
    }
    while (first && !is_of(first, of)) {
        first = first->next;
    }
    return first;
}

static bool lists_name(const cJSON *first, const char *name) {
    while (first && strcmp(pep_json_text(first, "name"), name) != 0) {
        first = first->next;
    }
    return first != NULL;
}

void pep_corrections_check(pep_job *job, const char *path) {
    pep_json_file file = pep_json_file_open(job, path, &pep_corrections_format);
    if (!pep_json_first(file.root, "recordings")) {
        pep_fail(job, "%s lists no recording", path);
    }
    pep_json_file_close(&file);
}

pep_corrections pep_corrections_read(const pep_analysis *of, const char *path) {
    if (!of->wave && of->job->in_study) { /* they are for the study's other recordings */
        return (pep_corrections){0};
    }
    if (!of->wave) {
        pep_refuse(of->job, "--corrections goes with a sensor: --icg, --impedance, --scg or --bcg");
        return (pep_corrections){0};
    }
    pep_json_file file = pep_json_file_open(of->job, path, &pep_corrections_format);
    pep_corrections read = {.rater = pep_format(of->job, "%s", pep_json_text(file.root, "rater"))};
    const cJSON *first = pep_json_first(file.root, "recordings");
    const cJSON *own = entry_of(first, of);
    if (own) {
        read_recording(&file, of, own, &read);
    } else if (of->job->name_in_study && !lists_name(first, of->job->name_in_study)) {
        pep_warn(of->job, "not_in_corrections",
                 "%s does not hold this recording, so it counts as not reviewed", path);
    } else {
        pep_fail(of->job,
                 "%s was made for another recording than %s ('%.80s'%s), or with other channels, "
                 "another sign or another range",
                 path, of->ecg->path, pep_json_text(first, "name"),
                 first && first->next ? " and more" : "");
    }
    pep_json_file_close(&file);
    return read;
}

#endif
