/* Every tuning number of the ballistocardiogram: landmarks_bcg.c. Times are after R, unless they
 * are said to be after another point. */
#ifndef PEP_TIMING_BCG_TUNING_H
#define PEP_TIMING_BCG_TUNING_H

#include "timing/sensor.h"

/* ---- Template ---- */

/* Above breathing and sway, and below mains. A lower edge keeps more of J, and more motion. */
enum { BCG_LOW_HZ = 9, BCG_HIGH_HZ = 45 };
/* It starts before R, so that the matched part fits around an early I. */
enum { BCG_START_MS = -80 };
/* The wave is strong in early systole, and the match is centred on I itself. */
enum { BCG_ACTIVE_MS = 256, BCG_MATCH_CENTRE_MS = 0 };

/* ---- I ---- */

static const wave_figure BCG_I_FIGURE = {
    .sign = -1,
    /* H may be the first wave of the beat, so nothing need lead into it. */
    .lead_in = {0, 0},
    /* From H down to I, and from I up to J: both are among the beat's largest. */
    .onset = {0.45f, 1.5f},
    .decay = {0.45f, 1.3f},
    .height_weight = 1.5f,
    /* Weissler's PEP less Q to R, with his slope. */
    .usual_ms = 70,
    .ms_per_bpm = 0.4f,
    /* Of two deep troughs the later is more often an echo of the first, so lateness costs more. */
    .early_spread = 0.7f,
    .late_spread = 0.3f,
    .degrees = 5};
/* Where it may be tracked to. That is wider, so that a changing PEP keeps its template. */
enum { BCG_TRACK_FROM_MS = 15, BCG_TRACK_TO_MS = 220 };

/* ---- J ---- */

/* It is the highest peak within this long after I. Longer would reach the waves after K. */
enum { BCG_J_AFTER_I_MS = 140 };
/* A beat's own J is sought this near to the template's, so that it is the same wave. */
enum { BCG_BEAT_RADIUS_MS = 20 };

/* ---- Polarity ---- */

/* Where the slow J and K waves usually are. Each is averaged, which takes the faster waves out. */
enum { BCG_USUAL_J_MS = 160, BCG_USUAL_K_MS = 240, BCG_SLOW_WAVE_MS = 56 };
/* Of the greatest magnitude. K must lie this far above J. An upright wave with an unusual PEP puts
 * its own I or K there, and reaches 0.4. */
static const float BCG_UPSIDE_DOWN_FRACTION = 0.5f;
/* This is enough if H and I look mirrored too: I comes by its latest usual time, and nothing before
 * H reaches the last fraction of H. */
static const float BCG_MIRRORED_FRACTION = 0.18f;
enum { BCG_LATEST_USUAL_I_MS = 120 };
static const float BCG_BEFORE_H_FRACTION = 0.35f;

#endif
