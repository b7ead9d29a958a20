/* The signals of an analysis as the report shows them: their names, bands and landmarks. */
#ifndef PEP_REPORT_SIGNALS_H
#define PEP_REPORT_SIGNALS_H

#include "analysis/recording/analysis.h"

enum {
    MOST_SIGNALS = 3, /* an ECG, a wave and a pulse */
    TRACE_STEP_MS = 2,
    LANDMARK_NAME_SIZE = 32
};

typedef struct {
    const pep_beat_column *column;
    char name[LANDMARK_NAME_SIZE];
} shown_landmark;

typedef struct {
    const char *name; /* "BCG" */
    const pep_channel *channel;
    size_t place; /* among a block's channels */
    const char *axis_label;
    double low_hz, high_hz; /* the low edge may be 0 */
    double sign, delay_s;   /* what --invert and --skew undo */
    double rate_hz;
    float *taps;
    size_t tap_count;
    shown_landmark landmarks[PEP_LANDMARK_SLOTS];
    size_t landmark_count;
} shown_signal;

/* The ECG comes first. */
typedef struct {
    shown_signal items[MOST_SIGNALS];
    size_t count;
} signal_list;

signal_list pep_signals_of(const pep_analysis *recording);

/* Writes `count` values of the filtered signal, one each TRACE_STEP_MS from `from_s` on, less
 * their median. It reads under a second beyond them on each side. */
void pep_signal_trace(const pep_analysis *recording, const shown_signal *signal, double from_s,
                      size_t count, float *trace);

/* The trace's value `ms` after its start; NaN outside it. */
double pep_trace_value(const float *trace, size_t count, double ms);

#endif
