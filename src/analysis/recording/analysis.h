/* One recording, from its channels to its beats. */
#ifndef PEP_ANALYSIS_ANALYSIS_H
#define PEP_ANALYSIS_ANALYSIS_H

#include "beat_store.h"
#include "channels.h"
#include "pulse.h"
#include "sample_store.h"

typedef struct {
    const char *const *paths; /* none for the job's channels in memory */
    size_t path_count;
    const char *ppg_name; /* or null */
    bool ecg_alone;       /* look for no sensor */
    bool keep_samples;
} pep_analysis_plan;

typedef struct {
    pep_job *job;
    pep_feed *feed;
    const pep_method *method;
    pep_sensor sensor;
    unsigned sensors;              /* the SENSOR_BIT mask of the beats table */
    const pep_channel *ecg, *wave; /* `wave` is null without a sensor */
    const pep_channel *ppg;        /* or null; in a block it follows the others */
    bool ppg_inverted;
    bool chosen_by_name;
    double from_s, to_s; /* only these beats are kept; after the run, within the recording */
    double rate_hz;
    float comb_hz; /* 0 if none was removed */
    pep_coverage coverage;
    pep_sample_store *samples; /* the ECG first; null unless they are kept */
    pep_beat_store *beats;
} pep_analysis;

/* Opens the recording and chooses its channels. Null after an error. */
pep_analysis *pep_analysis_open(pep_job *job, pep_analysis_plan plan);

/* Reads it through, and fails if it has no beat. `self` may be null. Returns pep_ok(). */
bool pep_analysis_run(pep_analysis *self);

/* Warns of what is amiss in the beats. */
void pep_analysis_judge(const pep_analysis *self);

void pep_analysis_summarize(const pep_analysis *self, pep_text *out);
void pep_analysis_describe(const pep_analysis *self, pep_fact *object);

#endif
