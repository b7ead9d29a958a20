#include "dsp/logarithm.h"

#include <stdint.h>
#include <string.h>

float pep_log(float value) {
    enum { MANTISSA_BITS = 23, BIAS = 127 };
    static const float LOG_2 = 0.69314718f;
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    const int exponent = (int)(bits >> MANTISSA_BITS) - BIAS;
    bits = (bits & ((1UL << MANTISSA_BITS) - 1)) | (uint32_t)BIAS << MANTISSA_BITS;
    float mantissa; /* 1 up to 2, where the series of the inverse hyperbolic tangent is short */
    memcpy(&mantissa, &bits, sizeof mantissa);
    const float z = (mantissa - 1) / (mantissa + 1);
    const float z2 = z * z;
    return (float)exponent * LOG_2 +
           2 * z * (1 + z2 * (1.0f / 3 + z2 * (1.0f / 5 + z2 * (1.0f / 7 + z2 / 9))));
}
