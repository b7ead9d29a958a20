/** @file
 * From pixels to curves: the steps of the published Doppler method, each usable alone.
 *
 * Columns count from the left and rows from the top, both from 0, and a whole number is the middle
 * of its pixel. A mask has one byte a pixel, row after row without padding; 0 is outside.
 */
#ifndef PEP_PICTURE_H
#define PEP_PICTURE_H

#include "pep/base.h"

PEP_BEGIN_DECLS

#define PEP_IMAGE_MAX_SIDE 8192       /**< The greatest width or height. */
#define PEP_IMAGE_MAX_PIXELS 16777216 /**< The greatest width times height. */

/** A view of pixels that someone else owns. To crop, move `rgb` and shrink the sizes. */
typedef struct pep_image {
    const uint8_t *rgb; /**< Red, green and blue of each pixel. */
    size_t width;       /**< In pixels. */
    size_t height;      /**< In pixels. */
    size_t stride;      /**< Bytes from one row to the next: 3 times the width, or more. */
} pep_image;

/** A range of colours, ends included. */
typedef struct pep_hsv_range {
    float min_hue_deg;    /**< 0 to 360: red is 0, green 120, blue 240. */
    float max_hue_deg;    /**< If under the least, the range passes through red. */
    float min_saturation; /**< 0 to 1. */
    float max_saturation; /**< 0 to 1. */
    float min_value;      /**< 0 to 1. */
    float max_value;      /**< 0 to 1. */
} pep_hsv_range;

/** Sets @p mask to 255 where the colour is in @p range, and to 0 elsewhere. */
PEP_API pep_status pep_picture_mask_hsv(const pep_image *image, const pep_hsv_range *range,
                                        uint8_t *mask);

/** Sets @p mask to the grey level (ITU-R BT.601) where that is over @p level, and to 0 elsewhere.
 */
PEP_API pep_status pep_picture_mask_grey(const pep_image *image, uint8_t level, uint8_t *mask);

/** Which 8-connected components to keep. */
typedef struct pep_components_config {
    double large_area_px;   /**< Those over this area are kept: 5000. */
    double small_area_px;   /**< So are those from this area on, if round enough: 1500. */
    double min_circularity; /**< 4 pi area / perimeter^2 must be over this: 0.6. */
    double min_aspect;      /**< And the bounding box's shorter side over its longer: 0.5. */
    uint64_t reserved[8];   /**< Zero. */
} pep_components_config;

/** The published settings, with the areas scaled from their 3.5 ms a pixel to @p px_per_second. */
PEP_API pep_components_config pep_components_config_defaults(double px_per_second);

/** Null if @p config is valid, otherwise a static sentence that says what is wrong. */
PEP_API const char *pep_components_config_problem(const pep_components_config *config);

/** A component. Its perimeter is the outer outline through the middles of its pixels. */
typedef struct pep_component {
    size_t area_px;      /**< Its pixels. */
    double perimeter_px; /**< Diagonal steps count as the root of 2. */
    size_t left;         /**< Its first column. */
    size_t top;          /**< Its first row. */
    size_t width;        /**< Of its bounding box. */
    size_t height;       /**< Of its bounding box. */
} pep_component;

/** Bytes of scratch memory for pep_picture_keep_components(): 5 a pixel. */
PEP_API size_t pep_picture_keep_components_size(size_t width, size_t height);

/** Clears in @p mask the components that @p config does not keep, and writes the number of those
 * kept to @p found. Unless @p kept is null, it gets the first @p capacity of them, and if there are
 * more the result is #PEP_ERROR_CAPACITY. */
PEP_API pep_status pep_picture_keep_components(const pep_components_config *config, uint8_t *mask,
                                               size_t width, size_t height, pep_component *kept,
                                               size_t capacity, size_t *found, void *memory,
                                               size_t size);

/** Writes for each column the mean row, weighted by @p mask; NaN for an empty column. */
PEP_API pep_status pep_picture_centroids(const uint8_t *mask, size_t width, size_t height,
                                         float *rows);

/** The published slope of a curve, a sample: 0.2 of the backward difference, 0.4 of the central one
 * over one sample each way, and 0.4 of that over two. Beyond its ends the curve is held. */
PEP_API pep_status pep_picture_slope(const float *curve, size_t count, float *slope);

/** The published onset of a rise: the elbow of the summed slope from @p first to @p peak.
 * @param curve          @p count samples that rise to the peak.
 * @param count          Their number.
 * @param first          Start of the window: 250 ms before the peak.
 * @param peak           Its end.
 * @param onset          Gets the elbow's index.
 * @param uncertainty_px Gets one pixel, plus the smallest step near the elbow over the slope there.
 * @return #PEP_ERROR_NO_RESULT if the window is straight or has a NaN. */
PEP_API pep_status pep_picture_onset(const float *curve, size_t count, size_t first, size_t peak,
                                     size_t *onset, float *uncertainty_px);

PEP_END_DECLS

#endif
