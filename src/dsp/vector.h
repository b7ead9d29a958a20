/* Arithmetic on short arrays of ticks. */
#ifndef PEP_DSP_VECTOR_H
#define PEP_DSP_VECTOR_H

#include <stdbool.h>

/* output[i] = input at `position` + i, by cubic interpolation. Reads from one sample before that
 * span to two after it. */
void pep_vector_sample_at(const float *input, float position, float *output, int count);

/* Moves `mean` by `share` of the way to `scale` times `sample`. */
void pep_vector_blend(float *mean, const float *sample, float scale, float share, int count);

/* The place of the greatest of `sign` times the values from `first` to `last`. */
int pep_vector_extreme(const float *values, float sign, int first, int last);

/* Whether `sign` times the values has a local maximum at `index`. */
static inline bool vector_peaks_at(const float *values, float sign, int index) {
    return sign * values[index] > sign * values[index - 1] &&
           sign * values[index] >= sign * values[index + 1];
}

/* `index` refined to the vertex of a parabola. */
float pep_vector_vertex(const float *values, int index);

/* Moves `position` to the nearest local maximum of `sign` times the values. False if there is none
 * within `reach`. */
bool pep_vector_follow(const float *values, int count, float sign, int reach, float *position);

#endif
