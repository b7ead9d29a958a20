/* The values that two raters' corrections files give to each period. */
#include "switches.h"

#if PEP_WITH_CJSON

#include "analysis/review/corrections_parts.h"
#include "period_pairs.h"

/* A measure is the time from one mark to another. Null is R, and "" is the mark that ends PEP. */
static const struct {
    const char *name, *from, *to;
} MEASURES[] = {{"pep_q_ms", "q", ""}, {"pep_r_ms", NULL, ""}, {"lvet_ms", "", "x"},
                {"q_ms", NULL, "q"},   {"b_ms", NULL, "b"},    {"c_ms", NULL, "c"},
                {"x_ms", NULL, "x"}};

static size_t measure_named(pep_job *job, const char *name) {
    for (size_t i = 0; i < COUNT_OF(MEASURES); i++) {
        if (!strcmp(MEASURES[i].name, name)) {
            return i;
        }
    }
    pep_refuse(job,
               "corrections files give no '%s'; choose pep_q_ms, pep_r_ms, lvet_ms, q_ms, b_ms, "
               "c_ms or x_ms, or compare the two tables",
               name);
    return 0;
}

static double number_in(const cJSON *period, const char *marks, const char *mark) {
    return cJSON_GetNumberValue(cJSON_GetObjectItem(cJSON_GetObjectItem(period, marks), mark));
}

static double mark_ms(const cJSON *recording, const cJSON *period, const char *mark) {
    if (!mark) {
        return 0;
    }
    mark = *mark ? mark : pep_json_text(cJSON_GetObjectItem(recording, "identity"), "ejection");
    const double moved_ms = number_in(period, "marks_ms", mark);
    return isnan(moved_ms) ? number_in(period, "shown_ms", mark) : moved_ms;
}

/* Whether two identities are of one recording, as another machine or another export gives it. */
static bool are_alike(const cJSON *one, const cJSON *other) {
    const pep_fingerprint prints[] = {pep_fingerprint_read(one), pep_fingerprint_read(other)};
    return pep_fingerprints_agree(&prints[0], &prints[1]) &&
           !strcmp(pep_json_text(one, "ejection"), pep_json_text(other, "ejection"));
}

/* The name under which the first file has this recording, or null. An exact match comes first. */
static const char *name_in_first(const pep_json_file *first, const cJSON *recording) {
    const cJSON *identity = cJSON_GetObjectItem(recording, "identity");
    const char *alike = NULL;
    for (const cJSON *each = pep_json_first(first->root, "recordings"); each; each = each->next) {
        const cJSON *own = cJSON_GetObjectItem(each, "identity");
        if (cJSON_Compare(own, identity, true)) {
            return pep_json_text(each, "name");
        }
        alike = !alike && are_alike(own, identity) ? pep_json_text(each, "name") : alike;
    }
    return alike;
}

static void read_periods(const pep_json_file *file, const cJSON *recording, const char *name,
                         pep_rating *rating) {
    pep_job *job = file->job;
    const size_t measure = measure_named(job, rating->measure);
    for (const cJSON *each = pep_json_first(recording, "periods"); each; each = each->next) {
        pep_rated_period period = {name, name, pep_place_read(file, each),
                                   mark_ms(recording, each, MEASURES[measure].to) -
                                       mark_ms(recording, each, MEASURES[measure].from),
                                   false};
        period.dropped = pep_decision_read(file, each) == DROPPED;
        PUSH(job, rating->items, rating->count, period);
    }
}

static void read_rating(const pep_json_file *file, const pep_json_file *first, pep_rating *rating) {
    const char *rater = pep_json_text(file->root, "rater");
    rating->name = *rater ? pep_format(file->job, "%s (%s)", rater, file->path) : file->path;
    for (const cJSON *each = pep_json_first(file->root, "recordings"); each && pep_ok(file->job);
         each = each->next) {
        const char *known = name_in_first(first, each);
        /* Another recording of the same name must find no partner. */
        const char *name =
            known ? pep_format(file->job, "%s", known)
                  : pep_format(file->job, "%s in %s", pep_json_text(each, "name"), file->path);
        read_periods(file, each, name, rating);
    }
}

void pep_ratings_of_corrections(pep_job *job, pep_rating ratings[2]) {
    pep_json_file first = pep_json_file_open(job, job->files.items[0], &pep_corrections_format);
    pep_json_file second = pep_json_file_open(job, job->files.items[1], &pep_corrections_format);
    read_rating(&first, &first, &ratings[0]);
    read_rating(&second, &first, &ratings[1]);
    pep_json_file_close(&first);
    pep_json_file_close(&second);
}

#endif
