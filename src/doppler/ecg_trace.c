/* Follows the ECG's line across the picture, whatever its colour and whatever lies behind it.
 *
 * Speckle and letters have thin bright bits too, but only the trace has one in every column, joined
 * to the next. So the trace is the path from left to right that gathers most of them. */
#include "doppler/scene.h"

#include <math.h>
#include <stdlib.h>

enum {
    FULL_CONTRAST = 64, /* levels of 255 by which a drawn line stands out, at least */
    MOST_RULES = 4      /* straight lines, as of a frame, that may be passed over */
};

/* A column on the line earns 1. Moving by a row costs this much, along the line and off it. */
static const float CLIMB_ON_INK = 0.004f;
static const float CLIMB_OFF_INK = 0.35f;
static const float LEAST_INKED_SHARE = 0.6f; /* of the columns, for a path to be a trace */

/* How much `here` stands out from `other`: by being brighter, or by its colour. */
static int prominence(const uint8_t *here, const uint8_t *other) {
    const int brighter = grey_of(here) - grey_of(other);
    const int redder = (here[0] - here[1]) - (other[0] - other[1]);
    const int bluer = (here[2] - here[1]) - (other[2] - other[1]);
    const bool coloured =
        max_int(abs(here[0] - here[1]), abs(here[2] - here[1])) > FULL_CONTRAST / 2;
    return coloured ? max_int(brighter, max_int(abs(redder), abs(bluer))) : brighter;
}

static int ridge(const scene *self, int x, int y, int dx, int dy) {
    const uint8_t *here = pixel_at(self->image, x, y);
    return max_int(min_int(prominence(here, pixel_at(self->image, x - dx, y - dy)),
                           prominence(here, pixel_at(self->image, x + dx, y + dy))),
                   0);
}

/* The two flanks of a narrow QRS lie a pen's width from each other, so it looks past both too. */
static int upright_ridge(const scene *self, int x, int y) {
    return max_int(ridge(self, x, y, self->pen, 0), ridge(self, x, y, 2 * self->pen, 0));
}

/* `ink` marks lines in any direction. `level_ink` leaves out upright ones, as speckle is upright.
 */
static void mark_lines(const scene *self, const plane *ink, const plane *level_ink) {
    const int pen = self->pen;
    const bool by_colour = self->config->ecg_colour.max_value > 0;
    if (by_colour) {
        pep_picture_mask_hsv(self->image, &self->config->ecg_colour, ink->values);
    }
    for (int y = self->ecg_area.first; y <= self->ecg_area.last; y++) {
        const bool on_baseline =
            fabsf((float)y - self->baseline_row) <= (float)self->baseline_reach;
        for (int x = self->columns.first; x <= self->columns.last; x++) {
            const int level = by_colour ? *plane_cell(ink, x, y) : ridge(self, x, y, 0, pen);
            const int any = by_colour ? level : max_int(level, upright_ridge(self, x, y));
            *plane_cell(ink, x, y) = (uint8_t)any;
            *plane_cell(level_ink, x, y) = (uint8_t)(on_baseline ? 0 : max_int(level, any / 3));
        }
    }
}

static float strength(const plane *ink, int x, int y) {
    return min_f((float)plane_at(ink, x, y) / FULL_CONTRAST, 1);
}

static uint16_t *origins_of(const scene *self, int x) {
    return (uint16_t *)self->scratch + (size_t)x * (size_t)self->height;
}

/* Lets each row of column `x` be reached from the row before it in `direction`, if that is better.
 */
static void climb(const scene *self, const plane *ink, int x, int direction, float *scores) {
    uint16_t *origins = origins_of(self, x);
    const pixel_range area = self->ecg_area;
    for (int y = (direction > 0 ? area.first : area.last) + direction;
         y >= area.first && y <= area.last; y += direction) {
        const float inked = max_f(strength(ink, x, y), strength(ink, x - 1, y));
        const float score =
            scores[y - direction] - (CLIMB_OFF_INK + inked * (CLIMB_ON_INK - CLIMB_OFF_INK));
        if (score > scores[y]) {
            scores[y] = score;
            origins[y] = origins[y - direction];
        }
    }
}

/* Writes the best path's row in each column to `path`. */
static void find_path(const scene *self, const plane *ink, const plane *level_ink, float *path) {
    float *scores = self->other_line;
    const pixel_range area = self->ecg_area;
    int row = area.first;
    for (int x = self->columns.first; x <= self->columns.last; x++) {
        for (int y = area.first; y <= area.last; y++) {
            scores[y] = x > self->columns.first ? scores[y] : 0;
            origins_of(self, x)[y] = (uint16_t)y;
        }
        climb(self, ink, x, 1, scores);
        climb(self, ink, x, -1, scores);
        for (int y = area.first; y <= area.last; y++) {
            scores[y] +=
                strength(level_ink, x, y) + (float)plane_at(level_ink, x, y) / (4 * UINT8_MAX);
            row = y == area.first || scores[y] > scores[row] ? y : row;
        }
    }
    for (int x = self->columns.last; x >= self->columns.first; x--) {
        path[x] = (float)row;
        row = origins_of(self, x)[row];
    }
}

/* The middle of the ink between the rows of the path's neighbours; NaN without ink. */
static float centre_of_line(const scene *self, const plane *ink, const float *path, int x) {
    const int row = (int)path[x];
    const int before = (int)path[max_int(x - 1, self->columns.first)];
    const int after = (int)path[min_int(x + 1, self->columns.last)];
    const int first =
        max_int(min_int(row, min_int(before, after)) - self->pen + 1, self->ecg_area.first);
    const int last =
        min_int(max_int(row, max_int(before, after)) + self->pen - 1, self->ecg_area.last);
    float weight = 0;
    float moment = 0;
    for (int y = first; y <= last; y++) {
        const float own = (float)max_int(plane_at(ink, x, y) - FULL_CONTRAST / 4, 0);
        weight += own;
        moment += own * (float)(y - row);
    }
    return weight > FULL_CONTRAST / 4.0f ? (float)row + moment / weight : NAN;
}

/* Fills `ecg_rows`, and narrows the sweep to where there is ink. Returns the share that has ink. */
static float read_rows(scene *self, const plane *ink, const float *path) {
    pixel_range inked = {self->width, -1};
    float count = 0;
    for (int x = self->columns.first; x <= self->columns.last; x++) {
        const float centre = centre_of_line(self, ink, path, x);
        self->ecg_rows[x] = isnan(centre) ? path[x] : centre;
        if (!isnan(centre)) {
            inked = (pixel_range){min_int(inked.first, x), x};
            count += strength(&self->other_spare, x, (int)path[x]);
        }
    }
    const float share = count / (float)(self->columns.last - self->columns.first + 1);
    self->columns = share >= LEAST_INKED_SHARE ? inked : self->columns;
    return share;
}

static bool is_straight(const scene *self, const float *path) {
    return pep_scene_quantile(self, path, self->columns, 0.995) -
               pep_scene_quantile(self, path, self->columns, 0.005) <
           2;
}

static void erase(const scene *self, const plane *level_ink, const float *path) {
    for (int x = self->columns.first; x <= self->columns.last; x++) {
        for (int y = (int)path[x] - self->pen; y <= (int)path[x] + self->pen; y++) {
            *plane_cell(level_ink, x, clamp_int(y, 0, self->height - 1)) = 0;
        }
    }
}

const char *pep_scene_trace_ecg(scene *self) {
    const plane *ink = &self->spare;
    const plane *level_ink = &self->other_spare;
    float *path = self->line;
    mark_lines(self, ink, level_ink);
    find_path(self, ink, level_ink, path);
    for (int rules = 0; rules < MOST_RULES && is_straight(self, path); rules++) {
        erase(self, level_ink, path);
        find_path(self, ink, level_ink, path);
    }
    if (read_rows(self, ink, path) < LEAST_INKED_SHARE) {
        return "there is no ECG trace in the picture";
    }
    for (int x = 0; x < self->width; x++) {
        self->ecg_rows[x] =
            x >= self->columns.first && x <= self->columns.last ? self->ecg_rows[x] : NAN;
    }
    return NULL;
}
