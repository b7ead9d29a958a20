/* Reading a collected recording's summary, and its periods. */
#ifndef PEP_ANALYSIS_STUDY_OUTCOME_H
#define PEP_ANALYSIS_STUDY_OUTCOME_H

#include "plan.h"

#include <math.h>
#include <string.h>

static inline const char *text_at(const pep_fact *record, const char *path) {
    return pep_fact_text(pep_fact_find(record, path));
}

static inline double number_at(const pep_fact *record, const char *path) {
    return pep_fact_number(pep_fact_find(record, path));
}

/* Either may be null. */
static inline bool same_text(const char *one, const char *other) {
    return one && other ? !strcmp(one, other) : one == other;
}

static inline const pep_fact *first_period(const pep_study_item *recording) {
    return pep_fact_find(recording->outcome, "periods.0");
}

static inline const char *period_name(const pep_fact *period) {
    const char *name = text_at(period, "period");
    return name ? name : "";
}

static inline bool period_is_missing(const pep_fact *period) {
    return isnan(number_at(period, "from_s"));
}

static inline bool period_was(const pep_fact *period, const char *decision) {
    return same_text(text_at(period, "review"), decision);
}

static inline bool period_counts(const pep_fact *period) {
    return !period_is_missing(period) && !period_was(period, "dropped");
}

/* A dropped stretch makes a period "corrected", though nobody has judged its marks. */
static inline bool period_is_reviewed(const pep_fact *period) {
    return number_at(period, "reviewed") > 0;
}

static inline bool period_awaits_review(const pep_fact *period) {
    return number_at(period, "in_doubt") > 0 && !period_is_reviewed(period);
}

/* "icg" as it is written in a sentence. A recording without a sensor has its ECG alone. */
static inline const char *sensor_title(const char *sensor) {
    if (same_text(sensor, "icg")) {
        return "ICG";
    }
    if (same_text(sensor, "scg")) {
        return "SCG";
    }
    return sensor ? "BCG" : "ECG alone";
}

#endif
