/* Finds the baseline and the columns that the sweep covers. */
#include "doppler/scene.h"

#include <math.h>
#include <stdlib.h>

enum {
    SAME_LEVEL = 8, /* of 255: what JPEG leaves of an even colour */
    OTHER_LEVEL = 12,
    LEAST_CLOUD = 10 /* mean level around the baseline, in a picture with a spectrum */
};

static const float BAND_SHARE = 0.04f;    /* of the height: slow flow lies this near the baseline */
static const float UNDRAWN_SHARE = 0.05f; /* credit for a row that has no line in it */
static const float BREAK_SHARE = 0.08f;   /* of the width: letters may hide this much of the line */

static int colour_distance(const uint8_t *a, const uint8_t *b) {
    return max_int(abs(a[0] - b[0]), max_int(abs(a[1] - b[1]), abs(a[2] - b[2])));
}

/* No pixel of the cloud is brighter than the pixels a pen's width to both sides of it. */
static void remove_lines(scene *self) {
    const plane *grey = &self->grey;
    for (int y = 0; y < self->height; y++) {
        for (int x = 0; x < self->width; x++) {
            const int upright =
                max_int(plane_at(grey, x, y - self->pen), plane_at(grey, x, y + self->pen));
            const int across =
                max_int(plane_at(grey, x - self->pen, y), plane_at(grey, x + self->pen, y));
            *plane_cell(&self->cloud, x, y) =
                (uint8_t)min_int(plane_at(grey, x, y), min_int(upright, across));
        }
    }
}

/* Even along the row, and unlike what is above and below. */
static bool is_ruled(const scene *self, int x, int y) {
    const uint8_t *here = pixel_at(self->image, x, y);
    if (colour_distance(here, pixel_at(self->image, x + self->pen, y)) > SAME_LEVEL ||
        colour_distance(here, pixel_at(self->image, x - self->pen, y)) > SAME_LEVEL) {
        return false;
    }
    for (int reach = self->pen; reach <= 3 * self->pen; reach += self->pen) {
        if (colour_distance(here, pixel_at(self->image, x, y - reach)) > OTHER_LEVEL &&
            colour_distance(here, pixel_at(self->image, x, y + reach)) > OTHER_LEVEL) {
            return true;
        }
    }
    return false;
}

/* For each row, the share that is ruled and the cloud's mean level. */
static void profile_rows(const scene *self, float *ruled, float *level) {
    const float count = (float)(self->columns.last - self->columns.first + 1);
    for (int y = 0; y < self->height; y++) {
        ruled[y] = level[y] = 0;
        for (int x = self->columns.first; x <= self->columns.last; x++) {
            ruled[y] += (float)is_ruled(self, x, y) / count;
            level[y] += (float)plane_at(&self->cloud, x, y) / count;
        }
    }
}

static int band_reach(const scene *self) {
    return max_int(round_int(BAND_SHARE * (float)self->height), 3 * self->pen);
}

static float level_around(const scene *self, const float *level, int row) {
    float sum = 0;
    for (int y = row - band_reach(self); y <= row + band_reach(self); y++) {
        sum += y >= 0 && y < self->height ? level[y] : 0;
    }
    return sum / (float)(2 * band_reach(self) + 1);
}

/* The baseline is the ruled line that has the most spectrum around it. */
static int best_row(const scene *self, const float *ruled, const float *level) {
    int best = self->flow_area.first;
    float best_score = 0;
    for (int y = self->flow_area.first; y <= self->flow_area.last; y++) {
        const float score = (ruled[y] + UNDRAWN_SHARE) * level_around(self, level, y);
        best = score > best_score ? y : best;
        best_score = max_f(score, best_score);
    }
    return best;
}

static int last_ruled_row(const scene *self, const float *ruled, int row, int direction) {
    int last = row;
    while (abs(last - row) < 3 * self->pen && last + direction >= 0 &&
           last + direction < self->height && ruled[last + direction] > 0.7f * ruled[row]) {
        last += direction;
    }
    return last;
}

static bool has_spectrum_near(const scene *self, int x, int row) {
    int sum = 0;
    for (int y = row - band_reach(self); y <= row + band_reach(self); y++) {
        sum += plane_at(&self->cloud, x, y);
    }
    return sum > LEAST_CLOUD * (2 * band_reach(self) + 1);
}

/* The longest run of marked columns, through short breaks. Lone marks, as letters give, start none.
 */
static pixel_range longest_run(const scene *self, const float *marks) {
    const int longest_break = round_int(BREAK_SHARE * (float)self->width);
    pixel_range best = {0, -1};
    pixel_range run = {0, -longest_break - 2};
    for (int x = self->columns.first, solid = 0; x <= self->columns.last; x++) {
        solid = marks[x] > 0 ? solid + 1 : 0;
        if (solid >= 4 * self->pen) {
            run =
                (pixel_range){x - solid - run.last > longest_break ? x - solid + 1 : run.first, x};
            best = run.last - run.first > best.last - best.first ? run : best;
        }
    }
    return best;
}

static pixel_range find_columns(const scene *self, int row) {
    float *marks = self->line;
    for (int x = 0; x < self->width; x++) {
        const bool drawn = plane_at(&self->grey, x, row) > 2 * OTHER_LEVEL &&
                           colour_distance(pixel_at(self->image, x, row),
                                           pixel_at(self->image, x + 1, row)) <= SAME_LEVEL;
        marks[x] = (float)(drawn || has_spectrum_near(self, x, row));
    }
    return longest_run(self, marks);
}

const char *pep_scene_find_sweep(scene *self) {
    float *ruled = self->line;
    float *level = self->other_line;
    pep_picture_mask_grey(self->image, 0, self->grey.values);
    remove_lines(self);
    profile_rows(self, ruled, level);
    const bool given = !isnan(self->config->baseline_row);
    const int row = given ? round_int(self->config->baseline_row) : best_row(self, ruled, level);
    if (level_around(self, level, row) < LEAST_CLOUD / 2.0f) {
        return "there is no Doppler spectrum in the picture";
    }
    const int top = last_ruled_row(self, ruled, row, -1);
    const int bottom = last_ruled_row(self, ruled, row, 1);
    self->baseline_row = given ? self->config->baseline_row : (float)(top + bottom) / 2;
    self->baseline_reach = (bottom - top) / 2 + self->pen;
    if (!self->config->columns.last) {
        self->columns = find_columns(self, row);
    }
    return self->columns.last - self->columns.first < 16 * self->pen
               ? "there is no Doppler spectrum in the picture"
               : NULL;
}
