/* Every tuning number of the classic method: classic*.c. */
#ifndef PEP_TIMING_CLASSIC_TUNING_H
#define PEP_TIMING_CLASSIC_TUNING_H

#include "pep/classic.h"

/* ---- What a caller can change ---- */

static const pep_classic_config CLASSIC_DEFAULTS = {
    /* The published low-pass, which both channels share so that neither shifts. */
    .cutoff_hz = 40,
    .filter_s = 0.5f,
    .window = PEP_WINDOW_RECTANGULAR,
    /* The published peak search: 20 to 220 a minute, and peaks narrower than a T wave. */
    .min_rr_s = 0.27f,
    .max_rr_s = 3,
    .min_width_s = 0.008f,
    .max_width_s = 0.06f,
    .prominence = 0.5f,
    /* About one beat at rest, so that the moving mean follows the baseline and not the waves. */
    .baseline_s = 1,
    /* Without a limit, a beat that has no S borrows one from seconds later. */
    .max_delay_s = 0.2f,
    /* Longer steadies the mean magnitude, and costs memory and latency. */
    .segment_s = 300,
    .has_wave = true,
};

/* ---- What is fixed ---- */

/* Beats this near to a cut are left to the segment that sees both sides of them. It covers the
 * longest filter, baseline and delays that the settings allow. */
static const float CLASSIC_MARGIN_S = 4;
/* A hole this near to R or I distorts them through the filter's main lobes. */
static const float CLASSIC_GAP_GUARD_S = 0.05f;
/* At a fast rate, T waves taller than R crowd out every R and then fail the width themselves. Where
 * no beat is left, the search is repeated with a baseline short enough to flatten them. */
static const float CLASSIC_RETRY_BASELINE_S = 0.1f;
/* Float rounding in the filters is about this fraction of the raw signal's range. */
static const float CLASSIC_ROUNDING_FRACTION = 1e-5f;
/* Noise is measured between these times before R, where the heart is quiet. */
static const float CLASSIC_QUIET_START_S = 0.25f;
static const float CLASSIC_QUIET_END_S = 0.05f;

#endif
