/* The values that two raters' corrections files give to each period. */
#include "analysis/job/json_file.h"
#include "analysis/review/corrections.h"
#include "numeric.h"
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

static const char *text_in(const cJSON *object, const char *key) {
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
    return text ? text : "";
}

static const cJSON *first_in(const cJSON *object, const char *key) {
    const cJSON *list = cJSON_GetObjectItem(object, key);
    return cJSON_IsArray(list) ? list->child : NULL;
}

static double number_in(const cJSON *period, const char *marks, const char *mark) {
    return cJSON_GetNumberValue(cJSON_GetObjectItem(cJSON_GetObjectItem(period, marks), mark));
}

static double mark_ms(const cJSON *recording, const cJSON *period, const char *mark) {
    if (!mark) {
        return 0;
    }
    mark = *mark ? mark : text_in(cJSON_GetObjectItem(recording, "identity"), "ejection");
    const double moved_ms = number_in(period, "marks_ms", mark);
    return isnan(moved_ms) ? number_in(period, "shown_ms", mark) : moved_ms;
}

/* Whether two identities are of one recording, as another machine or another export gives it. The
 * limits are those of review/fingerprint.c. */
static bool are_alike(const cJSON *one, const cJSON *other) {
    const cJSON *beats[] = {first_in(one, "beats_s"), first_in(other, "beats_s")};
    const cJSON *waves[] = {first_in(one, "waves"), first_in(other, "waves")};
    int found = 0;
    double power = 0;
    double misfit = 0;
    while (beats[0] && beats[1] && waves[0] && waves[1]) {
        if (fabs(beats[0]->valuedouble - beats[1]->valuedouble) <= 0.02) {
            found++;
            power += square(waves[0]->valuedouble);
            misfit += square(waves[0]->valuedouble - waves[1]->valuedouble);
        }
        for (size_t side = 0; side < 2; side++) {
            beats[side] = beats[side]->next;
            waves[side] = waves[side]->next;
        }
    }
    return found && found >= 0.75 * cJSON_GetArraySize(cJSON_GetObjectItem(one, "beats_s")) &&
           misfit <= 0.1 * power && !strcmp(text_in(one, "ejection"), text_in(other, "ejection"));
}

/* The name under which the first file has this recording, or null. An exact match comes first. */
static const char *name_in_first(const pep_json_file *first, const cJSON *recording) {
    const cJSON *identity = cJSON_GetObjectItem(recording, "identity");
    const char *alike = NULL;
    for (const cJSON *each = first_in(first->root, "recordings"); each; each = each->next) {
        const cJSON *own = cJSON_GetObjectItem(each, "identity");
        if (cJSON_Compare(own, identity, true)) {
            return text_in(each, "name");
        }
        alike = !alike && are_alike(own, identity) ? text_in(each, "name") : alike;
    }
    return alike;
}

static void read_periods(const pep_json_file *file, const cJSON *recording, const char *name,
                         pep_rating *rating) {
    pep_job *job = file->job;
    const size_t measure = measure_named(job, rating->measure);
    for (const cJSON *each = first_in(recording, "periods"); each; each = each->next) {
        const char *decision = text_in(each, "decision");
        const pep_rated_period period = {name,
                                         name,
                                         {pep_format(job, "%s", text_in(each, "period")),
                                          pep_json_file_number(file, each, "from_s"),
                                          pep_json_file_number(file, each, "to_s")},
                                         mark_ms(recording, each, MEASURES[measure].to) -
                                             mark_ms(recording, each, MEASURES[measure].from),
                                         !strcmp(decision, "dropped")};
        if (!period.dropped && strcmp(decision, "accepted") != 0 &&
            strcmp(decision, "corrected") != 0) {
            pep_fail(job, "%s: the decision on period '%s' must be accepted, corrected or dropped",
                     file->path, period.place.name);
        }
        PUSH(job, rating->items, rating->count, period);
    }
}

static void read_rating(const pep_json_file *file, const pep_json_file *first, pep_rating *rating) {
    const char *rater = text_in(file->root, "rater");
    rating->name = *rater ? pep_format(file->job, "%s (%s)", rater, file->path) : file->path;
    for (const cJSON *each = first_in(file->root, "recordings"); each && pep_ok(file->job);
         each = each->next) {
        const char *known = name_in_first(first, each);
        /* Another recording of the same name must find no partner. */
        const char *name =
            known ? pep_format(file->job, "%s", known)
                  : pep_format(file->job, "%s in %s", text_in(each, "name"), file->path);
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
