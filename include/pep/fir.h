/** @file
 * FIR filters: windowed-sinc design, and filtering with the group delay removed.
 *
 * Taps are in natural order. Output sample i is `sum(taps[k] * x[i + (N - 1) / 2 - k])` for N taps,
 * as in SciPy's `convolve(x, taps, "same")`. Symmetric taps therefore shift nothing if N is odd,
 * and leave half a sample of delay if N is even. A NaN spoils only the N outputs that it touches.
 */
#ifndef PEP_FIR_H
#define PEP_FIR_H

#include "pep/base.h"

PEP_BEGIN_DECLS

#define PEP_FIR_MAX_TAPS 1000001 /**< The longest filter. */

/** Which frequencies pass. */
typedef enum pep_fir_kind {
    PEP_FIR_LOW_PASS,  /**< Below `cutoff_hz`; unit gain at 0 Hz. */
    PEP_FIR_HIGH_PASS, /**< Above `cutoff_hz`; unit gain at half the rate. Needs odd taps. */
    PEP_FIR_BAND_PASS, /**< From `cutoff_hz` to `upper_hz`; unit gain midway. */
    PEP_FIR_BAND_STOP  /**< All but that band; unit gain at 0 Hz. Needs odd taps. */
} pep_fir_kind;

/** The taper of the sinc, with the stop-band attenuation that it gives. */
typedef enum pep_window {
    PEP_WINDOW_RECTANGULAR, /**< 21 dB, and the steepest edge. */
    PEP_WINDOW_HANN,        /**< 44 dB. */
    PEP_WINDOW_HAMMING,     /**< 53 dB. */
    PEP_WINDOW_BLACKMAN,    /**< 74 dB. */
    PEP_WINDOW_KAISER       /**< About 8.7 + 9.07 `kaiser_beta` dB. */
} pep_window;

/** What the signal is taken to be beyond its ends. */
typedef enum pep_edge {
    PEP_EDGE_ZERO,   /**< `0 0 | a b c | 0 0` */
    PEP_EDGE_HOLD,   /**< `a a | a b c | c c` */
    PEP_EDGE_REFLECT /**< `b a | a b c | c b` */
} pep_edge;

/** A filter to design. */
typedef struct pep_fir_config {
    pep_fir_kind kind;    /**< Which frequencies pass. */
    pep_window window;    /**< Default Hamming. */
    size_t tap_count;     /**< 1 to #PEP_FIR_MAX_TAPS. Default: half a second, made odd. */
    double rate_hz;       /**< Sampling rate. */
    double cutoff_hz;     /**< The half-gain point, or the band's lower one; under half the rate. */
    double upper_hz;      /**< The band's upper edge; unused by low-pass and high-pass. */
    double kaiser_beta;   /**< 0 to 100, for the Kaiser window. Default 8.6. */
    uint64_t reserved[8]; /**< Zero. */
} pep_fir_config;

/** Settings for a filter of @p kind. A band also needs `upper_hz`. Where half a second is too many
 * taps, `tap_count` is 0 and must be set. */
PEP_API pep_fir_config pep_fir_config_defaults(pep_fir_kind kind, double rate_hz, double cutoff_hz);

/** Null if @p config is valid, otherwise a static sentence that says what is wrong. */
PEP_API const char *pep_fir_config_problem(const pep_fir_config *config);

/** Writes `config->tap_count` taps: those of SciPy's `firwin`. Gives #PEP_ERROR_NO_RESULT if the
 * window leaves no gain to normalise, as a Hann window of two taps does. */
PEP_API pep_status pep_fir_design(const pep_fir_config *config, float *taps);

/** pep_fir_design() without the rounding to float. */
PEP_API pep_status pep_fir_design_double(const pep_fir_config *config, double *taps);

/** The gain (a plain ratio) and phase of @p taps at one frequency, the filter's delay included.
 * @p phase_rad may be null. */
PEP_API pep_status pep_fir_response(const float *taps, size_t tap_count, double rate_hz,
                                    double frequency_hz, double *gain, double *phase_rad);

/** Bytes of scratch memory for pep_fir_apply(), whatever the signal's length. */
PEP_API size_t pep_fir_apply_size(size_t tap_count);

/** Filters @p count samples into @p output, which must not overlap @p input. Long filters of
 * long signals go through the FFT where the build has one; the result then differs from the
 * stream's by float rounding. */
PEP_API pep_status pep_fir_apply(const float *taps, size_t tap_count, pep_edge edge,
                                 const float *input, size_t count, float *output, void *memory,
                                 size_t size);

/** A streaming filter. Its output does not depend on how the input is cut into blocks. */
typedef struct pep_fir pep_fir;

/** Bytes for a streaming filter of @p tap_count taps. */
PEP_API size_t pep_fir_size(size_t tap_count);

/** Makes a streaming filter in @p memory. The taps are copied. */
PEP_API pep_status pep_fir_init(pep_fir **fir, void *memory, size_t size, const float *taps,
                                size_t tap_count, pep_edge edge);

/** Takes @p count samples and writes the outputs that are now known: at most @p count, and
 * pep_fir_latency() fewer in all. @p output may be @p input. */
PEP_API pep_status pep_fir_push(pep_fir *fir, const float *input, size_t count, float *output,
                                size_t *written);

/** Ends the signal: writes the last outputs, at most pep_fir_latency(), and resets the filter. */
PEP_API pep_status pep_fir_flush(pep_fir *fir, float *output, size_t *written);

/** Forgets the signal so far. */
PEP_API pep_status pep_fir_reset(pep_fir *fir);

/** The samples by which the output trails the input; 0 for a null filter. */
PEP_API size_t pep_fir_latency(const pep_fir *fir);

PEP_END_DECLS

#endif
