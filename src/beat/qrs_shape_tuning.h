/* Every tuning number of the QRS's template, marks and classification: qrs_shape.c, qrs_marks.c
 * and qrs_beat.c. */
#ifndef PEP_BEAT_QRS_SHAPE_TUNING_H
#define PEP_BEAT_QRS_SHAPE_TUNING_H

#include "dsp/ticks.h"

/* ---- Template ---- */

/* The widest QRS, with room on each side to see where it ends. */
enum { QRS_TICKS = TICKS(288) };
/* The part that is correlated: the widest QRS, without P and T. */
enum { QRS_MATCH_TICKS = TICKS(160) };
/* How far a complex may lie from the peak of its energy. */
enum { QRS_MAX_LAG_TICKS = TICKS(48) };
/* Half gain at 47 Hz: it keeps the QRS, and spares the slopes the noise above it. */
static const float QRS_SMOOTHING_WEIGHTS[] = {1.0f / 16, 4.0f / 16, 6.0f / 16, 4.0f / 16,
                                              1.0f / 16};
/* Shapes are compared by differences over twice this, which the baseline hardly affects. */
enum { QRS_SLOPE_RADIUS_TICKS = TICKS(8) };
/* Longer averages out more noise, and follows a change of shape more slowly. */
enum { QRS_MEMORY_BEATS = 16 };

/* ---- Onset and end ---- */

/* The steepest slope is this near to the template's middle, and a lobe's tip this near to that
 * slope. A tip that comes later is the T wave's. */
enum { QRS_STEEP_RADIUS_TICKS = TICKS(64) };
/* Of the steepest slope. Below the first, the trace counts as flat; above the second it is surely
 * still inside the complex. */
static const float QRS_FLAT_SLOPE_FRACTION = 0.08f;
static const float QRS_STEEP_SLOPE_FRACTION = 0.3f;
/* The trace must stay flat for longer than this, since the turn at a lobe's tip is briefer. */
enum { QRS_FLAT_TICKS = TICKS(12) };
/* Onset is at least this long before the first steep slope. The first 20 ms of a beat cross the
 * septum, and one lead may show nothing of them. */
static const float QRS_SEPTAL_TICKS = 18.0f / TICK_MS;

/* ---- Which lobe is R ---- */

/* The steepest slope joins two lobes. The first is R if the way into it is at least this steep,
 * relative to the way out of the second: an r before a deep S is, and a Q is not. */
static const float QRS_R_SLOPE_RATIO = 0.5f;
/* A small r and a large Q overlap below that, and leads are more often the right way up. So there
 * the lobe that points up is R. */
static const float QRS_UPWARD_R_SLOPE_RATIO = 0.25f;
/* Those slopes are sought this far from each tip, to stay on the lobe's own flank. */
enum { QRS_FLANK_TICKS = TICKS(24) };
/* R is chosen anew for this many beats, since noise could still decide the lobe. */
enum { QRS_SETTLING_BEATS = 6 };
/* Then it follows its tip no further than this a beat, so that it stays on that lobe. */
enum { QRS_FOLLOW_TICKS = TICKS(8) };
/* A larger step of R on the template is to another lobe, and earlier times no longer compare. */
static const float QRS_ORIGIN_JUMP_TICKS = 2;

/* ---- The error of R ---- */

/* The residual is measured this far to each side, which covers a normal complex. */
enum { QRS_RESIDUAL_RADIUS_TICKS = TICKS(64) };
/* Neighbouring slopes share their noise: about this many count as one. */
static const float QRS_NOISE_CORRELATION_TICKS = 3;

/* ---- Classification ---- */

/* A complex has a template's shape from this correlation on. Noise lowers the correlation, so less
 * is asked of a beat without a high SNR. */
static const float QRS_SAME_SHAPE_CORRELATION = 0.8f;
static const float QRS_SAME_SHAPE_NOISY_CORRELATION = 0.7f;
/* A beat is premature if its RR is short of the median by this fraction, and by this many median
 * deviations. In atrial fibrillation, then, no beat is premature. */
static const float QRS_PREMATURE_RR_FRACTION = 0.2f;
static const float QRS_PREMATURE_DEVIATION_RATIO = 3;
/* The fewest intervals whose median one odd interval cannot move. */
enum { QRS_RHYTHM_MIN_INTERVALS = 3 };
/* The lead by which another shape becomes the dominant one. A short run of ectopic beats must not
 * reach it, and a lasting change must. */
enum { QRS_DOMINANT_LEAD_BEATS = 8 };
/* Beats this far ahead of the median RR do not count for that lead, as they may be ectopic. */
static const float QRS_DOMINANT_EARLY_RR_FRACTION = 0.1f;
/* A gap or clipping this near to the middle lies inside the complex. */
enum { QRS_FAULT_RADIUS_TICKS = TICKS(48) };

#endif
