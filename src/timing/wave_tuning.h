/* Every tuning number of template tracking and matching that all sensors share: wave_*.c and
 * sensor.h. Each sensor's own are in its table, such as bcg_tuning.h.
 *
 * A beat's mismatch is 1 less its correlation with the template. */
#ifndef PEP_TIMING_WAVE_TUNING_H
#define PEP_TIMING_WAVE_TUNING_H

#include "dsp/ticks.h"
#include "numeric.h"

/* ---- Cutting a beat out ---- */

/* Of the sensor's band-pass. More would sharpen its edges, and delay the beat. */
enum { WAVE_TAPS = 41 };
/* A beat's energy is measured from this far into the template, past what comes before the wave. */
enum { WAVE_ACTIVE_START_TICKS = TICKS(80) };
/* It is that of differences over twice this: short for a vibration, long for a low-passed wave. */
enum { WAVE_BAND_PASS_SLOPE_RADIUS_TICKS = TICKS(8), WAVE_LOW_PASS_SLOPE_RADIUS_TICKS = TICKS(24) };
/* A beat needs samples without a gap or clipping this far to each side of the landmark. More would
 * lose beats to faults that hardly touch the match. */
enum { WAVE_FAULT_RADIUS_TICKS = TICKS(72) };
/* A typical PEP: where that is checked until there is a template. */
enum { WAVE_DEFAULT_LANDMARK_MS = 90 };

/* ---- Matching ---- */

/* The part that is correlated is early systole: later waves move apart from the ejection. */
enum { WAVE_MATCH_TICKS = TICKS(256) };
/* A beat may lie nearly this far from where it was expected. Each lag costs work. */
enum { WAVE_MAX_LAG_TICKS = TICKS(48) };
/* Neighbouring waves give peaks of correlation too. One this far from the expected lag is ranked
 * lower by a correlation of 1; the penalty grows as the square. */
static const float WAVE_LAG_PENALTY_TICKS = 28.0f / TICK_MS;

/* ---- The noise model ---- */

/* White noise added to the measured power, so that whitening lifts no band without limit. */
static const float WAVE_WHITE_NOISE_FRACTION = 0.15f;
/* Of the residual's autocorrelation. One beat is too short to measure it well. */
enum { WAVE_NOISE_MEMORY_BEATS = 16 };
/* Lags of it that the error bar allows for. Whitening leaves little at longer ones. */
enum { WAVE_NOISE_LAGS = 8 };
/* Its value at one tick until beats have been seen, before and after whitening. Noise that has
 * passed the band-pass is not white. */
static const float WAVE_INITIAL_RAW_CORRELATION = 0.5f;
static const float WAVE_INITIAL_WHITENED_CORRELATION = 0.6f;

/* ---- Accepting a beat ---- */

/* Any beat needs this. One that is merely noisy passes, and is judged by its error bar. */
static const float WAVE_MIN_CORRELATION = 0.25f;
/* A mismatch over this many times the median, plus this margin, is another wave's. The margin
 * keeps a very clean recording from rejecting a little noise. */
static const float WAVE_MAX_MISMATCH_RATIO = 3;
static const float WAVE_MAX_MISMATCH_MARGIN = 0.35f;
/* A beat is suspect past a quarter of the wave's period from its expected place, where a
 * neighbouring wave can pass for the right one; or at this many times the median amplitude, which
 * is motion. */
static const float WAVE_JUMP_RADIANS = 0.55f * PI_F;
static const float WAVE_MOTION_AMPLITUDE_RATIO = 5;
/* Of the median mismatch: a suspect beat must fit about as well as beats usually do. */
static const float WAVE_SUSPECT_MISMATCH_RATIO = 1.5f;

/* ---- The error bar ---- */

/* Standard errors in a 95 % interval. One beat's residual has some ten degrees of freedom, which
 * makes Student's t 2.2; and the fit, with its tapers, hides about a third of the noise's power. */
static const float WAVE_COVERAGE_FACTOR = 2.75f;
/* Parabolas through ticks are good to 0.1 ms. */
static const float WAVE_INTERPOLATION_VARIANCE_MS2 = 0.01f;
/* Of the energy by which a beat is stronger than usual, this much counts as noise that happens to
 * look like the template. */
static const float WAVE_EXCESS_NOISE_FRACTION = 0.5f;

/* The published bound is that of an extremum. B is none, and may have no curvature at all. What is
 * matched is the rise after it, so the sharpest bend within this long stands in. */
enum { WAVE_RISE_TICKS = TICKS(60) };

/* ---- The first template ---- */

/* The fewest that make one. More would give a cleaner start, and leave more beats untimed. */
enum { WAVE_LEARNING_BEATS = 5 };
/* An average of n beats of noise keeps 1 / n of their energy. A wave is there if it keeps this many
 * times as much, which noise does once in some thousand tries. */
static const float WAVE_COHERENT_ENERGY_RATIO = 2.8f;
/* After this many without a template, the wave is just not there, and `learning` turns to
 * `no_event`. It is also the memory of the average that the template starts from. */
enum { WAVE_LEARNING_TIMEOUT_BEATS = 24 };

/* ---- Updating the template ---- */

/* Longer averages out more noise, and follows a change of shape more slowly. */
enum { WAVE_MEMORY_BEATS = 32 };
/* Beats are weighted by their distance from this. It is a little over 1, so that none is zero. */
static const float WAVE_PERFECT_CORRELATION = 1.001f;
/* The expected lag moves by this fraction of each beat's error. It follows a PEP that halves in a
 * minute to within 3 ms, and one odd beat does not lead it astray. */
static const float WAVE_SHIFT_GAIN = 0.3f;
/* The window follows PEP this far. Later costs latency, and earlier needs more history. */
enum { WAVE_MAX_LATE_SHIFT_TICKS = TICKS(40), WAVE_MAX_EARLY_SHIFT_TICKS = TICKS(140) };
/* A later wave is kept for half the range of lags more, where the match can still find it. */
enum { WAVE_LOST_LATE_SHIFT_TICKS = WAVE_MAX_LATE_SHIFT_TICKS + WAVE_MAX_LAG_TICKS / 2 };

/* ---- Relearning ---- */

/* Rejected beats, less the timed ones since, before a new shape is looked for: a brief movement
 * must not cost the template. The count is capped, so that it falls soon after a long one. */
enum { WAVE_RELEARN_REJECTED_BEATS = 5, WAVE_MAX_REJECTED_BEATS = 2 * WAVE_RELEARN_REJECTED_BEATS };
/* Of the latest beats' average. It is short, so that a new shape soon fills it. */
enum { WAVE_LATEST_MEMORY_BEATS = 6 };
/* Below this correlation with that average, the template is of another posture. The best lag within
 * the radius counts, so that a small shift does not pass for a new shape. */
static const float WAVE_SAME_SHAPE_CORRELATION = 0.6f;
enum { WAVE_SAME_SHAPE_RADIUS_TICKS = 1 };

/* ---- Landmarks ---- */

/* How far one may move on the template from one beat to the next, so that it stays on its wave. */
enum { WAVE_FOLLOW_TICKS = TICKS(8) };
/* One that is chosen anew this near is the same, and keeps the baseline slope learnt under it. */
static const float WAVE_SAME_LANDMARK_TICKS = 1;
/* The most that is corrected for that slope. The correction is linear, and holds only nearby. */
static const float WAVE_MAX_CORRECTION_TICKS = 0.5f;
/* Waves are judged against the greatest magnitude in this long after R, which is early systole. */
enum { WAVE_MAGNITUDE_MS = 250 };
/* Ejection shortens as the heart speeds up. It lasts at most the base plus this fraction of RR, and
 * never over the limit. The longest is this many times the shortest. */
static const float EJECTION_BASE_MS = 130;
static const float EJECTION_RR_FRACTION = 0.3f;
static const float EJECTION_LIMIT_MS = 380;
enum { EJECTION_RANGE_RATIO = 2 };

#endif
