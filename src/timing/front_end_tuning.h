/* Every tuning number of the front end and of what it is fed: front_end.c, and the gaps and priming
 * of estimator*.c. The resampler, the canceller and the clip watch keep their own in src/dsp/. */
#ifndef PEP_TIMING_FRONT_END_TUNING_H
#define PEP_TIMING_FRONT_END_TUNING_H

/* ---- Tones ---- */

/* Both are cancelled, so that nobody has to say where a recording was made. */
static const float MAINS_HZ[] = {50, 60};
/* Short, since hum changes with every movement of a cable. */
static const float MAINS_MEMORY_S = 1;
/* A harmonic of the comb this near to mains is left out, or one tone would be cancelled twice. */
static const float MAINS_RADIUS_HZ = 0.3f;
/* Long, since the comb lies inside the waves' own band. */
static const float COMB_MEMORY_S = 6;
/* Higher harmonics lie above the band of the QRS and of every wave, and each costs work. */
static const float COMB_HIGHEST_HZ = 62;

/* ---- Gaps ---- */

/* In the caller's unit. A larger sample counts as missing, since its energies would overflow. */
static const float FRONT_END_MAX_MAGNITUDE = 1e14f;
/* This much of a gap fills the history and lets every waiting beat out. */
static const float GAP_DRAIN_S = 2.5f;

/* ---- Priming ---- */

/* Each stage learns from this much of the opening. More would give steadier estimates, which are
 * less like the very start. */
static const float PRIMING_TONES_S = 6;
enum { PRIMING_QRS_BEATS = 12, PRIMING_WAVE_BEATS = 20 };
/* How often that is checked: about once a beat at the fastest rate. */
static const float PRIMING_STEP_S = 0.25f;
/* The gap that ends each pass. It covers the latency, so the last beats are learnt from too. */
static const float PRIMING_DRAIN_S = 1;

#endif
