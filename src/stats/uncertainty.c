#include "pep/uncertainty.h"

#include "numeric.h"

#include <math.h>

static const float PUBLISHED_NOISE_FACTOR = 1.15f; /* covers 75 % of a normal distribution */

pep_uncertainty pep_uncertainty_of_extremum(float rate_hz, float curvature, float step,
                                            float noise_slope) {
    pep_uncertainty terms = {NAN, NAN, NAN};
    if (!(rate_hz > 0 && step >= 0 && noise_slope >= 0)) {
        return terms;
    }
    terms.sampling_ms = MS_PER_S / rate_hz;
    if (curvature > 0) {
        terms.quantisation_ms = MS_PER_S * sqrtf(2 * step / curvature);
        terms.noise_ms = MS_PER_S * PUBLISHED_NOISE_FACTOR * noise_slope / curvature;
    } else if (curvature == 0) {
        terms.quantisation_ms = terms.sampling_ms;
        terms.noise_ms = noise_slope == 0 ? 0 : NAN;
    }
    return terms;
}

float pep_uncertainty_total_ms(const pep_uncertainty *events, size_t count,
                               pep_propagation propagation) {
    if (!events || (unsigned)propagation > PEP_PROPAGATION_RSS) {
        return NAN;
    }
    float sum = 0;
    float squares = 0;
    for (const pep_uncertainty *event = events; event < events + count; event++) {
        sum += event->sampling_ms + event->quantisation_ms + event->noise_ms;
        squares += square_f(event->sampling_ms) + square_f(event->quantisation_ms) +
                   square_f(event->noise_ms);
    }
    return propagation == PEP_PROPAGATION_LINEAR ? sum : sqrtf(squares);
}
