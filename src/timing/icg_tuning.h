/* Every tuning number of the impedance cardiogram: landmarks_icg.c. Times are after R, unless they
 * are said to be from another point. */
#ifndef PEP_TIMING_ICG_TUNING_H
#define PEP_TIMING_ICG_TUNING_H

/* ---- Template ---- */

/* Of the low-pass. Lower blunts B, and higher lets noise into the slopes that find it. */
enum { ICG_HIGH_HZ = 22 };
/* It starts before R, so that the matched part fits around an early B. */
enum { ICG_START_MS = -80 };
/* The wave is strong in early systole. The match is centred after B, towards the steep rise. */
enum { ICG_ACTIVE_MS = 256, ICG_MATCH_CENTRE_MS = 20 };

/* ---- B ---- */

/* It is sought no further than this before C, to keep clear of the waves before ejection. */
enum { ICG_B_MAX_BEFORE_C_MS = 120 };
/* The rise has begun where its slope passes this fraction of its steepest. More puts B later, and
 * less lets it wander on a flat foot. */
static const float ICG_FOOT_SLOPE_FRACTION = 0.1f;
/* A pause is a shelf if another rise leads into it. That one's slope, beyond the foot's, counts in
 * full from this fraction of the steepest; less is the drift of a baseline. */
static const float ICG_SHELF_RISE_FRACTION = 0.3f;
/* It counts less the earlier it is, and from this long before the pause's end it is another wave.
 */
enum { ICG_SHELF_MAX_MS = 80 };
/* A pause that falls at this fraction of the steepest slope is wholly a dip, and no shelf. Like the
 * foot's, it is the least slope that is not flat. */
static const float ICG_SHELF_DIP_FRACTION = 0.1f;
/* A notch in which it only slackens to this fraction is as likely to be B as not. Raters disagree
 * on such a one, so the odds go only in proportion. */
static const float ICG_NOTCH_SLOPE_FRACTION = 0.24f;
/* Above this fraction of its height, a pause in the rise is more and more a shoulder of C. */
static const float ICG_FOOT_HEIGHT_FRACTION = 0.4f;
/* B is a weak feature, so its movement on the template is slew-limited: it never jumps. */
static const float ICG_B_SLEW_TICKS_PER_BEAT = 0.1f;
/* Where it may be tracked to. That is wide, so that a changing PEP keeps its template. */
enum { ICG_TRACK_FROM_MS = -20, ICG_TRACK_TO_MS = 220 };

/* ---- C and X ---- */

/* Where C is sought: the published 100 to 220 ms at rest, with room on each side. */
enum { ICG_C_FROM_MS = 60, ICG_C_TO_MS = 260 };
/* Both are blunt, so a beat's own may lie this far from the template's. */
enum { ICG_C_RADIUS_MS = 40, ICG_X_RADIUS_MS = 32 };

/* ---- Polarity ---- */

/* It is judged within this fraction of RR, or at a fast rate X could pass for an inverted C. */
static const float ICG_POLARITY_RR_FRACTION = 0.5f;

#endif
