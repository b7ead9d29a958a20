/* Masks by colour and by brightness, and the curve of a mask's centroids. */
#include "doppler/pixels.h"

#include <math.h>

static float hue_deg_of(const uint8_t *rgb, int greatest, int spread) {
    if (spread == 0) {
        return 0;
    }
    const int sector = greatest == rgb[0] ? 0 : (greatest == rgb[1] ? 1 : 2);
    const int turn = rgb[(sector + 1) % 3] - rgb[(sector + 2) % 3];
    const float hue_deg = 120 * (float)sector + 60 * (float)turn / (float)spread;
    return hue_deg < 0 ? hue_deg + 360 : hue_deg;
}

static bool has_colour(const uint8_t *rgb, const pep_hsv_range *range) {
    const int greatest = max_int(rgb[0], max_int(rgb[1], rgb[2]));
    const int spread = greatest - min_int(rgb[0], min_int(rgb[1], rgb[2]));
    const float hue_deg = hue_deg_of(rgb, greatest, spread);
    const bool hue_fits = range->min_hue_deg <= range->max_hue_deg
                              ? within(hue_deg, range->min_hue_deg, range->max_hue_deg)
                              : hue_deg >= range->min_hue_deg || hue_deg <= range->max_hue_deg;
    return hue_fits && within((float)greatest / UINT8_MAX, range->min_value, range->max_value) &&
           within(greatest ? (float)spread / (float)greatest : 0, range->min_saturation,
                  range->max_saturation);
}

pep_status pep_picture_mask_hsv(const pep_image *image, const pep_hsv_range *range, uint8_t *mask) {
    if (!image_is_valid(image) || !range || !mask) {
        return PEP_ERROR_ARGUMENT;
    }
    for (int y = 0; y < (int)image->height; y++) {
        for (int x = 0; x < (int)image->width; x++) {
            *mask++ = has_colour(pixel_at(image, x, y), range) ? UINT8_MAX : 0;
        }
    }
    return PEP_OK;
}

pep_status pep_picture_mask_grey(const pep_image *image, uint8_t level, uint8_t *mask) {
    if (!image_is_valid(image) || !mask) {
        return PEP_ERROR_ARGUMENT;
    }
    for (int y = 0; y < (int)image->height; y++) {
        for (int x = 0; x < (int)image->width; x++) {
            const int grey = grey_of(pixel_at(image, x, y));
            *mask++ = (uint8_t)(grey > level ? grey : 0);
        }
    }
    return PEP_OK;
}

pep_status pep_picture_centroids(const uint8_t *mask, size_t width, size_t height, float *rows) {
    if (!mask || !rows || !sizes_are_allowed(width, height)) {
        return PEP_ERROR_ARGUMENT;
    }
    for (size_t x = 0; x < width; x++) {
        uint64_t weight = 0;
        uint64_t moment = 0;
        for (size_t y = 0; y < height; y++) {
            weight += mask[y * width + x];
            moment += (uint64_t)y * mask[y * width + x];
        }
        rows[x] = weight ? (float)((double)moment / (double)weight) : NAN;
    }
    return PEP_OK;
}
