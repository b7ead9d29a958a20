/* The group's figures: each measure over people, in each period. */
#ifndef PEP_ANALYSIS_STUDY_GROUP_H
#define PEP_ANALYSIS_STUDY_GROUP_H

#include "analysis/review/measures.h"
#include "plan.h"

/* A person in a condition: the mean of their periods of that name. NaN where there is none. */
typedef struct {
    size_t subject;
    double values[MEASURE_COUNT], changes[MEASURE_COUNT];
} pep_member;

typedef struct {
    size_t people;
    double mean, sd;
    pep_confidence_interval ci95;
} pep_group_mean;

/* The periods that share a name, a sensor and the name of their baseline. */
typedef struct {
    const char *period;
    const char *sensor, *baseline; /* either may be null */
    pep_member *members;           /* in the order of their subjects */
    size_t member_count;
    bool has_repeats; /* somebody has several such periods */
    pep_group_mean values[MEASURE_COUNT], changes[MEASURE_COUNT];
    size_t place, first_row; /* which order the conditions */
} pep_condition;

typedef struct {
    pep_condition *conditions; /* those of one sensor stand together */
    size_t count;
    const pep_measure *measures[MEASURE_COUNT];
    pep_measure_index pep; /* from the origin that the study was run with */
} pep_group;

/* The measure to show where there is room for one. */
static inline pep_measure_index pep_main_measure(const pep_group *group, const char *sensor) {
    return sensor ? group->pep : MEASURE_HEART_RATE;
}

/* Every recording must have its outcome, and its baseline if it has one. */
pep_group pep_group_of(pep_job *job, const pep_study_items *study);

#endif
