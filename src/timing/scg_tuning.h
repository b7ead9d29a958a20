/* Every tuning number of the seismocardiogram: landmarks_scg.c. Times are after R, unless they are
 * said to be from another point. */
#ifndef PEP_TIMING_SCG_TUNING_H
#define PEP_TIMING_SCG_TUNING_H

#include "timing/sensor.h"

/* ---- Template ---- */

/* Above breathing and sway, and below mains. */
enum { SCG_LOW_HZ = 9, SCG_HIGH_HZ = 45 };
/* It starts before R, so that the matched part fits around an early AO. */
enum { SCG_START_MS = -80 };
/* The wave is strong in early systole, and the match is centred on AO itself. */
enum { SCG_ACTIVE_MS = 256, SCG_MATCH_CENTRE_MS = 0 };

/* ---- AO, aortic opening ---- */

static const wave_figure SCG_AO_FIGURE = {
    .sign = 1,
    /* From mitral closing into the isovolumic trough. Its lack tells MC itself from AO. */
    .lead_in = {0.27f, 1.75f},
    /* Out of that trough, and down to the greatest acceleration. A notch has neither. */
    .onset = {0.6f, 1.5f},
    .decay = {0.7f, 1},
    /* Little, since MC or rapid ejection is often taller. */
    .height_weight = 0.3f,
    /* Between Sorensen's 60 ms and the 90 ms of most sensors at rest. Weissler's slope would be
     * twice this, but PEP recovers from exercise long before the rate does. */
    .usual_ms = 73,
    .ms_per_bpm = 0.22f,
    /* Rapid ejection makes the same figure some 60 ms later, so lateness costs more. */
    .early_spread = 0.55f,
    .late_spread = 0.24f,
    .degrees = 6};
/* Where AO may be tracked to. That is wider, so that a changing PEP keeps its template. */
enum { SCG_TRACK_FROM_MS = 20, SCG_TRACK_TO_MS = 200 };

/* ---- AC, aortic closing ---- */

/* Its usual time is Weissler's regression of Q to the second heart sound on rate, less Q to R,
 * and 16 ms earlier: systole stays short for minutes after exercise, and the peak after AC rings as
 * sharply as AC does. */
static const float SCG_AC_INTERCEPT_MS = 490;
static const float SCG_AC_SLOPE_MS_PER_BPM = 2.1f;
/* That line falls too far at fast rates. So the time is at least this fraction of RR, where a
 * longer RR counts as the limit. */
static const float SCG_AC_FLOOR_RR_FRACTION = 0.5f;
static const float SCG_AC_FLOOR_RR_LIMIT_MS = 400;
/* Of people around the usual time, generously. This far from it, a peak's score is halved. */
static const float SCG_AC_HALF_WEIGHT_MS = 50;
/* Ejection lasts at least this fraction of the longest. Just after exercise it is very short. */
static const float SCG_AC_SHORTEST_EJECTION_FRACTION = 0.4f;
/* The score is the second difference over this step, which is short to favour a sharp peak. */
enum { SCG_AC_CURVATURE_STEP_TICKS = TICKS(8) };

/* ---- The other landmarks, in windows after the published ones ---- */

/* MC, mitral closing: before AO, and no earlier than just before R. */
enum { SCG_MC_MAX_BEFORE_AO_MS = 150, SCG_MC_MIN_BEFORE_AO_MS = 20, SCG_MC_MAX_BEFORE_R_MS = 20 };
/* MA, greatest acceleration: the trough after AO. */
enum { SCG_MA_MIN_AFTER_AO_MS = 12, SCG_MA_MAX_AFTER_AO_MS = 64 };
/* RE, rapid ejection: after MA, and within this fraction of the longest ejection from AO, so that
 * the window shrinks as the heart speeds up. */
static const float SCG_RE_EJECTION_FRACTION = 0.4f;
/* MO, mitral opening: the trough after AC. */
enum { SCG_MO_MIN_AFTER_AC_MS = 16, SCG_MO_MAX_AFTER_AC_MS = 64 };
/* Of the greatest magnitude: a smaller wave is the filter's ringing or the template's noise. */
static const float SCG_VISIBLE_FRACTION = 0.03f;
/* A beat's own landmark lies this near to the template's, as in the published template method. */
enum { SCG_BEAT_RADIUS_MS = 20 };

#endif
