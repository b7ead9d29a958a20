/* Learns the second channel's template, keeps it current, and times each beat against it. */
#ifndef PEP_TIMING_WAVE_TRACKER_H
#define PEP_TIMING_WAVE_TRACKER_H

#include "beat/qrs_beat.h"
#include "timing/wave_match.h"

enum {
    WAVE_TAPS = 41,
    WAVE_READ_TICKS = WAVE_WINDOW_TICKS + WAVE_TAPS - 1,
    MOST_LATE_SHIFT = TICKS(40) /* the template's window follows a lengthening PEP this far */
};

/* An average of beats, each scaled to the same energy. */
typedef struct {
    float samples[WAVE_TICKS];
    float beats; /* how many it is worth */
} wave_average;

typedef struct {
    const sensor_rules *rules;
    landmark_finder find_others; /* or null */
    float skew;                  /* in ticks */
    float max_u95_ms;
    float taps[WAVE_TAPS];
    wave_matcher matcher;

    wave_average
        latest; /* the last few beats as they lie after R: what a new template is made of */
    int beats_without_template;

    bool has_template;
    bool had_template;
    uint32_t flags;        /* for the next timed beat */
    wave_average template; /* its beats are aligned to each other */
    float landmark;        /* a place in the template */
    float shift;           /* by which beats now lie later than the template's nominal start */
    float rr_ms;
    recent likenesses;
    int misses; /* beats in a row that were declined */

    float read[WAVE_READ_TICKS]; /* scratch: raw samples, and then the aligned beat */
    float window[WAVE_WINDOW_TICKS];
} wave_tracker;

/* A timed beat's wave. */
typedef struct {
    float landmark_ms;
    sharpness peak;
} wave_timing;

void pep_tracker_init(wave_tracker *self, const sensor_rules *rules, const pep_config *config);

/* Forgets the template; the next one will be announced as relearnt if `announce`. */
void pep_tracker_forget(wave_tracker *self, bool announce);

/* Keeps the template, for a recording that starts again, and chooses its landmark anew. */
void pep_tracker_rewind(wave_tracker *self);

/* How many ticks after R the wave must be known. */
int pep_tracker_reach(const wave_tracker *self);

/* Sets the beat's status, flags and quality; and if it is timed, its landmarks and `u95_ms`. */
wave_timing pep_tracker_time(wave_tracker *self, const history *wave, const qrs_beat *qrs,
                             pep_beat *beat);

wave_view pep_tracker_template(const wave_tracker *self);

#endif
