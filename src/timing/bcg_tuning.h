/* Every tuning number of the ballistocardiogram: landmarks_bcg.c. Times are after R, unless they
 * are said to be after another point. */
#ifndef PEP_TIMING_BCG_TUNING_H
#define PEP_TIMING_BCG_TUNING_H

/* ---- Template ---- */

/* Above breathing and sway, and below mains. A lower edge keeps more of J, and more motion. */
enum { BCG_LOW_HZ = 9, BCG_HIGH_HZ = 45 };
/* It starts before R, so that the matched part fits around an early I. */
enum { BCG_START_MS = -80 };
/* The wave is strong in early systole, and the match is centred on I itself. */
enum { BCG_ACTIVE_MS = 256, BCG_MATCH_CENTRE_MS = 0 };

/* ---- I ---- */

/* Where it is chosen: the published range of 40 to 120 ms, with room on each side. */
enum { BCG_I_FROM_MS = 30, BCG_I_TO_MS = 180 };
/* Of the deepest minimum there. Less would take a ripple before I, and more a later wave. */
static const float BCG_I_DEPTH_FRACTION = 0.5f;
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
/* Of the greatest magnitude. K must lie this far above J, so a near tie is not flagged. */
static const float BCG_UPSIDE_DOWN_FRACTION = 0.15f;

#endif
