/* One recording, from its files to its beats. */
#ifndef CLI_ANALYSIS_H
#define CLI_ANALYSIS_H

#include "beat_store.h"
#include "channels.h"
#include "pulse.h"

#include <cjson/cJSON.h>

extern const option METHOD_OPTIONS[], RANGE_OPTIONS[];

/* Sees the samples (the ECG first) and the beats go by. A beat comes after its samples: by up to
 * PEP_PRIME_S and two seconds, or by a whole segment of the classic method. */
typedef struct {
    void (*on_block)(const pep_block *block, void *context);
    void (*on_beat)(const beat_row *row, void *context);
    void *context;
} analysis_observer;

typedef struct {
    const arguments *args;
    pep_recording *recording;
    const method *method;
    pep_sensor sensor;
    const pep_channel *ecg, *wave; /* `wave` is null without a sensor */
    const pep_channel *ppg;        /* or null; in a block it follows the others */
    bool ppg_inverted;
    bool chosen_by_name;
    analysis_observer observer; /* set it, if at all, before the run */
    double from_s, to_s;        /* only these beats are kept; after the run, within the recording */
    double rate_hz;
    float comb_hz; /* 0 if none was removed */
    coverage coverage;
    beat_store *beats;
} analysis;

/* Opens the files and chooses the channels. Outputs can be opened after this. */
analysis analysis_open(const arguments *args, const char *const *paths, size_t count);

/* The same, with the PPG called `ppg_name` (or null) in place of that of --ppg. */
analysis analysis_open_pulse(const arguments *args, const char *const *paths, size_t count,
                             const char *ppg_name);

/* Reads the recording through. Fails if it has no beat. */
void analysis_run(analysis *job);

void analysis_close(analysis *job);

/* The SENSOR_BIT mask of the beats table. */
unsigned analysis_sensors(const analysis *job);

/* The beats that have a flag, and the time of the first. */
size_t analysis_count_flag(const analysis *job, pep_beat_flag flag, double *first_s);

void analysis_write_table(const analysis *job, FILE *stream);
void analysis_print_summary(const analysis *job);
void analysis_add_to_json(const analysis *job, cJSON *object);

#endif
