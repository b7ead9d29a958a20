/* A screenshot while it is being read. The stages are listed in the order that they run. */
#ifndef PEP_DOPPLER_SCENE_H
#define PEP_DOPPLER_SCENE_H

#include "doppler/pixels.h"
#include "pep/doppler.h"

typedef struct {
    int first, last; /* both included */
} pixel_range;

typedef struct {
    const pep_doppler_config *config;
    const pep_image *image;
    int width, height;
    int pen; /* pixels: lines and the strokes of letters are thinner than this */

    plane grey;
    plane cloud; /* the grey levels without lines and letters */
    plane spare, other_spare;
    void *scratch; /* for pep_picture_keep_components(), and no less than two bytes a pixel */
    size_t scratch_size;
    float *line, *other_line; /* as long as the longer side */
    double *values;           /* the same */

    pixel_range columns, ecg_area, flow_area;
    float baseline_row;
    int baseline_reach; /* rows each way that the baseline itself covers */
    float *ecg_rows;
    float px_per_second;
    int r_sign; /* 1 if R points up */
    pep_doppler_beat *beats;
    size_t beat_count, beat_capacity;
    int flow_sign; /* 1 if the jets point down, towards higher rows */
    float *flow_rows;
} scene;

/* A stage that can fail returns null, or what is wrong with the picture. */
const char *pep_scene_find_sweep(scene *self);
const char *pep_scene_trace_ecg(scene *self);
const char *pep_scene_find_r(scene *self);
const char *pep_scene_trace_flow(scene *self);
void pep_scene_time_by_tangent(scene *self);
void pep_scene_time_by_elbow(scene *self);

static inline int scene_px(const scene *self, float ms) {
    return max_int(round_int(ms * self->px_per_second / MS_PER_S), 1);
}

static inline float scene_ms(const scene *self, float px) {
    return px * MS_PER_S / self->px_per_second;
}

/* The row that lies `depth` from the baseline, on the side of the jets. */
static inline int scene_row(const scene *self, int depth) {
    return round_int(self->baseline_row) + self->flow_sign * depth;
}

/* The columns from `from_ms` to `to_ms` after `x`, as far as they are in the sweep. */
static inline pixel_range scene_columns(const scene *self, float x, float from_ms, float to_ms) {
    const float px_per_ms = self->px_per_second / MS_PER_S;
    return (pixel_range){max_int(round_int(x + from_ms * px_per_ms), self->columns.first),
                         min_int(round_int(x + to_ms * px_per_ms), self->columns.last)};
}

/* A quantile of `curve` over `columns`; NaN if there are none. */
float pep_scene_quantile(const scene *self, const float *curve, pixel_range columns, double share);

#endif
