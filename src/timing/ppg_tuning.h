/* Every tuning number of the pulse: landmarks_ppg.c. Times are after R, unless they are said to be
 * from another point. */
#ifndef PEP_TIMING_PPG_TUNING_H
#define PEP_TIMING_PPG_TUNING_H

#include "dsp/ticks.h"

/* ---- Template ---- */

/* Of the low-pass, as in the published method. */
enum { PPG_HIGH_HZ = 30 };
/* The pulse comes later than the chest's waves and lasts longer, so its active part does too. */
enum { PPG_START_MS = -40, PPG_ACTIVE_MS = 448 };
/* The match is centred on the steepest rise itself. */
enum { PPG_MATCH_CENTRE_MS = 0 };

/* ---- Derivatives ---- */

/* Differences lift noise, so they keep only the band that a pulse needs: up to this many cycles in
 * the longest ejection, which is 16 Hz at rest and 24 Hz at 150 a minute. */
static const float PPG_CYCLES_PER_EJECTION = 6;
/* Of that low-pass: three periods of its lowest cut-off. */
enum { PPG_SMOOTHING_TAPS = 49 };

/* ---- The steepest rise ---- */

/* Where it is chosen. That is wide, since arrival depends on the site. */
enum { PPG_RISE_FROM_MS = 60, PPG_RISE_TO_MS = 500 };
/* How far it may move on the template a beat. It is blunter than the chest's landmarks. */
enum { PPG_FOLLOW_TICKS = TICKS(16) };
/* Where it may be tracked to. That is wider, so that a changing arrival keeps its template. */
enum { PPG_TRACK_FROM_MS = 30, PPG_TRACK_TO_MS = 560 };

/* ---- The other landmarks ---- */

/* The level before the pulse lies at most this long before the rise, and at most RR over the
 * divisor, so that a fast rate does not reach into the previous pulse. */
enum { PPG_FOOT_BEFORE_RISE_MS = 160, PPG_FOOT_RR_DIVISOR = 3 };
/* The same for the peak after the rise, and the next pulse. */
enum { PPG_PEAK_AFTER_RISE_MS = 240, PPG_PEAK_RR_DIVISOR = 2 };
/* The greatest second derivative is sought this many times as far back as the tangent's foot, so
 * that the window scales with the rise. */
static const float PPG_BEND_FOOT_RATIO = 2.5f;
/* A beat's own landmark lies this near to the template's. The peak is the blunter. */
enum { PPG_BEND_RADIUS_MS = 24, PPG_PEAK_RADIUS_MS = 48 };

#endif
