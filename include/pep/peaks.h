/** @file
 * Peak search with the meaning of SciPy's `find_peaks`, in n log n time on any input.
 *
 * The conditions apply in SciPy's order: plateau, height, threshold, distance, prominence, width.
 * Where two peaks of equal height are closer than `distance`, SciPy's choice is undefined; here the
 * later one stays. A NaN is never a peak or a peak's neighbour, and ends the search for a base.
 * This part knows no sampling rate: positions and widths are in samples.
 */
#ifndef PEP_PEAKS_H
#define PEP_PEAKS_H

#include "pep/base.h"

PEP_BEGIN_DECLS

/** A closed interval. An infinite end is no limit. */
typedef struct pep_range {
    double min; /**< The least value allowed. */
    double max; /**< The greatest value allowed. */
} pep_range;

/** Which peaks to keep. By default, all. */
typedef struct pep_peaks_config {
    pep_range plateau;      /**< Length of the flat top. */
    pep_range height;       /**< Value at the peak. */
    pep_range threshold;    /**< Drop to each of the two neighbouring samples. */
    pep_range prominence;   /**< Height over the higher of the two bases. */
    pep_range width;        /**< Width at `relative_height`. */
    double distance;        /**< Least spacing, 1 or more; lower peaks give way. */
    double window_length;   /**< Span searched for the bases (`wlen`): over 1, or 0 for all. */
    double relative_height; /**< Share of the prominence below the top; default 0.5. */
    uint64_t reserved[8];   /**< Zero. */
} pep_peaks_config;

/** A peak and its properties. */
typedef struct pep_peak {
    size_t index;          /**< The top; on a plateau its middle, rounded down. */
    size_t left_edge;      /**< First sample of the plateau. */
    size_t right_edge;     /**< Last sample of the plateau. */
    size_t left_base;      /**< The lowest sample before higher ground on the left. */
    size_t right_base;     /**< The same on the right. */
    double height;         /**< Value at `index`. */
    double left_drop;      /**< Height over the sample before `index`. */
    double right_drop;     /**< Height over the sample after `index`. */
    double prominence;     /**< Height over the higher base. */
    double width;          /**< `right_crossing - left_crossing`. */
    double width_height;   /**< The level at which the width is taken. */
    double left_crossing;  /**< Where the signal rises through that level. */
    double right_crossing; /**< Where it falls through it. */
} pep_peak;

/** Settings that keep every local maximum. */
PEP_API pep_peaks_config pep_peaks_config_defaults(void);

/** Null if @p config is valid, otherwise a static sentence that says what is wrong. */
PEP_API const char *pep_peaks_config_problem(const pep_peaks_config *config);

/** Bytes of scratch memory for a search in @p count samples, at most 2^32 - 1: about 7 a sample. */
PEP_API size_t pep_peaks_find_size(size_t count);

/** Writes the peaks of @p samples in order of position, and their number to @p found. If that is
 * over @p capacity, the first ones are written and the result is #PEP_ERROR_CAPACITY. */
PEP_API pep_status pep_peaks_find(const pep_peaks_config *config, const float *samples,
                                  size_t count, pep_peak *peaks, size_t capacity, size_t *found,
                                  void *memory, size_t size);

/** How far the vertex of the parabola through @p index and its neighbours lies from @p index:
 * -0.5 to 0.5 samples, for a maximum or a minimum. 0 at the signal's ends and on a straight line.
 */
PEP_API float pep_peak_offset(const float *samples, size_t count, size_t index);

PEP_END_DECLS

#endif
