/* From the caller's samples to two seconds of clean ticks for each channel.
 *
 * Samples wait in a line until a whole frame can be made. All arithmetic is done by the frame,
 * which is why the caller's block sizes cannot change a result. */
#ifndef PEP_TIMING_FRONT_END_H
#define PEP_TIMING_FRONT_END_H

#include "dsp/canceller.h"
#include "dsp/clip_watch.h"
#include "dsp/history.h"
#include "dsp/resampler.h"
#include "pep/estimator.h"

enum { ECG, WAVE, MOST_CHANNELS };

/* One channel of the caller's. With neither array, the samples are missing. */
typedef struct {
    const float *floats;
    const int16_t *codes;
    size_t stride;
} sample_source;

typedef struct {
    float *line;
    float offset; /* the first sample, taken off all; NaN until there is one */
    canceller tones;
    clip_watch watch;
    float level; /* added to the ticks, so that they go on after a gap from where they were */
    bool in_gap;
    history *ticks;
} front_channel;

typedef struct {
    resampler resampler;
    front_channel channels[MOST_CHANNELS];
    int channel_count;
    tone *tones;
    uint32_t filled;   /* samples in each line */
    tick now;          /* the first tick that has not been made */
    int64_t sample;    /* the one at or just before that tick */
    uint32_t fraction; /* and how far before, in 2^-32 */
    bool disturbed;
} front_end;

front_end pep_front_end_lay_out(arena *memory, const pep_config *config, int channel_count);
void pep_front_end_design(front_end *self, const pep_config *config);

/* Goes back to sample 0. The tones that were learnt are kept if `keep_tones`. */
void pep_front_end_restart(front_end *self, bool keep_tones);

/* Takes samples from `first` on, at most `count` and what the frame needs; returns how many. */
size_t pep_front_end_take(front_end *self, const sample_source sources[MOST_CHANNELS], size_t first,
                          size_t count);

/* Makes the next frame if its samples are there. */
bool pep_front_end_advance(front_end *self);

/* The number of samples taken so far. */
int64_t pep_front_end_samples(const front_end *self);

/* Lets time pass without samples. The history must hold nothing but a gap. */
void pep_front_end_skip(front_end *self, int64_t samples);

/* The time of a tick that has been made. */
pep_time pep_front_end_time(const front_end *self, tick at, float fraction);

#endif
