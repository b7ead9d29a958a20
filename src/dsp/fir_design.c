/* Windowed-sinc design and frequency response. */
#include "pep/fir.h"

#include "numeric.h"

#include <math.h>

static const double DEFAULT_LENGTH_S = 0.5;
static const double DEFAULT_KAISER_BETA = 8.6; /* close to a Blackman window */
static const double MAX_KAISER_BETA = 100;
static const double LEAST_GAIN = 1e-14; /* below this, the taps are rounding error */

static bool is_band(pep_fir_kind kind) {
    return kind == PEP_FIR_BAND_PASS || kind == PEP_FIR_BAND_STOP;
}

static bool passes_half_rate(pep_fir_kind kind) {
    return kind == PEP_FIR_HIGH_PASS || kind == PEP_FIR_BAND_STOP;
}

pep_fir_config pep_fir_config_defaults(pep_fir_kind kind, double rate_hz, double cutoff_hz) {
    const double length = DEFAULT_LENGTH_S * rate_hz;
    return (pep_fir_config){
        .kind = kind,
        .window = PEP_WINDOW_HAMMING,
        .tap_count = length > 0 && length < PEP_FIR_MAX_TAPS ? (size_t)length | 1U : 0,
        .rate_hz = rate_hz,
        .cutoff_hz = cutoff_hz,
        .kaiser_beta = DEFAULT_KAISER_BETA,
    };
}

const char *pep_fir_config_problem(const pep_fir_config *config) {
    if (!config) {
        return "there are no settings";
    }
    if ((unsigned)config->kind > PEP_FIR_BAND_STOP ||
        (unsigned)config->window > PEP_WINDOW_KAISER) {
        return "the kind of filter or of window is unknown";
    }
    if (!(config->rate_hz > 0 && isfinite(config->rate_hz))) {
        return "the sampling rate must be positive";
    }
    if (config->tap_count < 1 || config->tap_count > PEP_FIR_MAX_TAPS) {
        return "the number of taps must be 1 to 1000001";
    }
    if (!(config->cutoff_hz > 0 && config->cutoff_hz < config->rate_hz / 2)) {
        return "the cut-off must lie between 0 and half the sampling rate";
    }
    if (is_band(config->kind) &&
        !(config->upper_hz > config->cutoff_hz && config->upper_hz < config->rate_hz / 2)) {
        return "the band's upper edge must lie between its lower edge and half the sampling rate";
    }
    if (passes_half_rate(config->kind) && config->tap_count % 2 == 0) {
        return "a high-pass or band-stop needs an odd number of taps: an even number has no gain "
               "at half the sampling rate";
    }
    if (!(config->kaiser_beta >= 0 && config->kaiser_beta <= MAX_KAISER_BETA)) {
        return "Kaiser's beta must be 0 to 100";
    }
    return NULL;
}

static double bessel_i0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > sum * 1e-17; k++) {
        term *= square(x / (2 * k));
        sum += term;
    }
    return sum;
}

/* `position` runs from -1 at the first tap to 1 at the last. */
static double window_at(const pep_fir_config *config, double position) {
    switch (config->window) {
    case PEP_WINDOW_HANN:
        return 0.5 + 0.5 * cos(PI * position);
    case PEP_WINDOW_HAMMING:
        return 0.54 + 0.46 * cos(PI * position);
    case PEP_WINDOW_BLACKMAN:
        return 0.42 + 0.5 * cos(PI * position) + 0.08 * cos(2 * PI * position);
    case PEP_WINDOW_KAISER:
        return bessel_i0(config->kaiser_beta * sqrt(1 - square(position))) /
               bessel_i0(config->kaiser_beta);
    case PEP_WINDOW_RECTANGULAR:
        break;
    }
    return 1;
}

static double ideal_low_pass(double cycles_per_sample, double lag) {
    return lag == 0 ? 2 * cycles_per_sample : sin(2 * PI * cycles_per_sample * lag) / (PI * lag);
}

static double lag_of(const pep_fir_config *config, size_t tap) {
    return (double)tap - (double)(config->tap_count - 1) / 2;
}

static double unscaled_tap(const pep_fir_config *config, size_t tap) {
    const double lag = lag_of(config, tap);
    double ideal = ideal_low_pass(config->cutoff_hz / config->rate_hz, lag);
    if (is_band(config->kind)) {
        ideal = ideal_low_pass(config->upper_hz / config->rate_hz, lag) - ideal;
    }
    if (passes_half_rate(config->kind)) {
        ideal = (lag == 0) - ideal;
    }
    return ideal * window_at(config, lag == 0 ? 0 : lag / -lag_of(config, 0));
}

static double unit_gain_hz(const pep_fir_config *config) {
    if (config->kind == PEP_FIR_BAND_PASS) {
        return (config->cutoff_hz + config->upper_hz) / 2;
    }
    return config->kind == PEP_FIR_HIGH_PASS ? config->rate_hz / 2 : 0;
}

static pep_status unscaled_gain(const pep_fir_config *config, double *gain) {
    if (pep_fir_config_problem(config)) {
        return PEP_ERROR_ARGUMENT;
    }
    const double radians_per_tap = 2 * PI * unit_gain_hz(config) / config->rate_hz;
    *gain = 0;
    for (size_t k = 0; k < config->tap_count; k++) {
        *gain += unscaled_tap(config, k) * cos(radians_per_tap * lag_of(config, k));
    }
    return fabs(*gain) > LEAST_GAIN ? PEP_OK : PEP_ERROR_NO_RESULT;
}

pep_status pep_fir_design(const pep_fir_config *config, float *taps) {
    double gain = 1;
    const pep_status status = taps ? unscaled_gain(config, &gain) : PEP_ERROR_ARGUMENT;
    for (size_t k = 0; status == PEP_OK && k < config->tap_count; k++) {
        taps[k] = (float)(unscaled_tap(config, k) / gain);
    }
    return status;
}

pep_status pep_fir_design_double(const pep_fir_config *config, double *taps) {
    double gain = 1;
    const pep_status status = taps ? unscaled_gain(config, &gain) : PEP_ERROR_ARGUMENT;
    for (size_t k = 0; status == PEP_OK && k < config->tap_count; k++) {
        taps[k] = unscaled_tap(config, k) / gain;
    }
    return status;
}

pep_status pep_fir_response(const float *taps, size_t tap_count, double rate_hz,
                            double frequency_hz, double *gain, double *phase_rad) {
    if (!taps || !tap_count || !gain || !(rate_hz > 0) || !isfinite(frequency_hz)) {
        return PEP_ERROR_ARGUMENT;
    }
    double re = 0;
    double im = 0;
    for (size_t k = 0; k < tap_count; k++) {
        const double angle = -2 * PI * frequency_hz / rate_hz * (double)k;
        re += (double)taps[k] * cos(angle);
        im += (double)taps[k] * sin(angle);
    }
    *gain = hypot(re, im);
    if (phase_rad) {
        *phase_rad = atan2(im, re);
    }
    return PEP_OK;
}
