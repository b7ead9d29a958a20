/* Which way the jets point, and the outline of the spectrum on that side. */
#include "doppler/scene.h"

#include <math.h>

/* After R: when any heart ejects, and when none does. */
enum { EJECTING_FROM_MS = 100, EJECTING_TO_MS = 220, RESTING_FROM_MS = -120, RESTING_TO_MS = -20 };

enum { LEAST_JET_LEVEL = 6 }; /* of 255, over the same rows before the beat */

static const float FADED_SHARE = 0.12f; /* of the jets' brightness: they end here */
static const float EDGE_SHARE = 0.35f;  /* between the background and the jets */
/* A pulsed spectrum is hollow, so dark pixels count less against the outline than bright ones for
 * it. */
static const float DARK_WEIGHT = 0.5f;

static float mean_around_beats(const scene *self, int y, float from_ms, float to_ms) {
    float sum = 0;
    float count = 0;
    for (const pep_doppler_beat *beat = self->beats; beat < self->beats + self->beat_count;
         beat++) {
        const pixel_range columns = scene_columns(self, beat->x_r_px, from_ms, to_ms);
        for (int x = columns.first; x <= columns.last; x++) {
            sum += (float)plane_at(&self->cloud, x, y);
            count++;
        }
    }
    return count > 0 ? sum / count : 0;
}

/* The side that lights up furthest in systole. */
static int choose_side(const scene *self, const float *gains) {
    if (self->config->flow != PEP_DIRECTION_AUTO) {
        return self->config->flow == PEP_DIRECTION_DOWN ? 1 : -1;
    }
    float moment = 0;
    for (int y = self->flow_area.first; y <= self->flow_area.last; y++) {
        moment += gains[y] * ((float)y - self->baseline_row);
    }
    return moment >= 0 ? 1 : -1;
}

static bool in_flow_area(const scene *self, int depth) {
    return scene_row(self, depth) >= self->flow_area.first &&
           scene_row(self, depth) <= self->flow_area.last;
}

typedef struct {
    int brightest, faded; /* depths */
} jet_span;

static jet_span span_of_jets(const scene *self, const float *gains) {
    jet_span span = {0, 0};
    for (int depth = 1; in_flow_area(self, depth); depth++) {
        span.brightest = gains[scene_row(self, depth)] > gains[scene_row(self, span.brightest)]
                             ? depth
                             : span.brightest;
    }
    span.faded = span.brightest;
    while (in_flow_area(self, span.faded + 1) &&
           gains[scene_row(self, span.faded + 1)] >
               FADED_SHARE * gains[scene_row(self, span.brightest)]) {
        span.faded++;
    }
    return span;
}

/* The level between jet and background, from the outer part of the jets, where they are faintest.
 */
static float edge_level(const scene *self, jet_span span) {
    const int depth = (span.brightest + span.faded) / 2;
    float background = 0;
    float jet = 0;
    for (int y = scene_row(self, depth) - self->pen; y <= scene_row(self, depth) + self->pen; y++) {
        background += mean_around_beats(self, y, RESTING_FROM_MS, RESTING_TO_MS);
        jet += mean_around_beats(self, y, EJECTING_FROM_MS, EJECTING_TO_MS);
    }
    return (background + EDGE_SHARE * (jet - background)) / (float)(2 * self->pen + 1) +
           LEAST_JET_LEVEL;
}

/* The depth that best parts a column into bright and dark. */
static int outline_depth(const scene *self, int x, int deepest, float level) {
    int best = self->baseline_reach;
    float sum = 0;
    float best_sum = 0;
    for (int depth = self->baseline_reach + 1; depth <= deepest && in_flow_area(self, depth);
         depth++) {
        const int y = scene_row(self, depth);
        const int own = plane_at(&self->cloud, x - 1, y) + 2 * plane_at(&self->cloud, x, y) +
                        plane_at(&self->cloud, x + 1, y);
        const float excess = min_f((float)own / 4 - level, level);
        sum = max_f(sum + (excess > 0 ? excess : DARK_WEIGHT * excess),
                    best_sum - (float)deepest * level);
        best = sum > best_sum ? depth : best;
        best_sum = max_f(sum, best_sum);
    }
    return best;
}

const char *pep_scene_trace_flow(scene *self) {
    float *gains = self->line;
    for (int y = 0; y < self->height; y++) {
        gains[y] = max_f(mean_around_beats(self, y, EJECTING_FROM_MS, EJECTING_TO_MS) -
                             mean_around_beats(self, y, RESTING_FROM_MS, RESTING_TO_MS),
                         0);
    }
    self->flow_sign = choose_side(self, gains);
    const jet_span span = span_of_jets(self, gains);
    if (gains[scene_row(self, span.brightest)] < LEAST_JET_LEVEL) {
        return "the spectrum shows no flow after the R peaks";
    }
    const float level = edge_level(self, span);
    for (int x = self->columns.first; x <= self->columns.last; x++) {
        self->flow_rows[x] =
            (float)scene_row(self, outline_depth(self, x, span.faded + span.faded / 4, level));
    }
    return NULL;
}
