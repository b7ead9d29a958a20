/* Connected components of a mask, and their shapes. */
#include "arena.h"
#include "doppler/pixels.h"

#include <math.h>
#include <string.h>

static const double PUBLISHED_PX_PER_SECOND = 1000 / 3.5;

/* The eight neighbours, clockwise from the east. */
static const int STEP_X[] = {1, 1, 0, -1, -1, -1, 0, 1};
static const int STEP_Y[] = {0, 1, 1, 1, 0, -1, -1, -1};

typedef struct {
    plane mask;
    uint8_t *seen;
    uint32_t *members; /* of the current component */
} labelling;

pep_components_config pep_components_config_defaults(double px_per_second) {
    const double scale = square(px_per_second / PUBLISHED_PX_PER_SECOND);
    return (pep_components_config){.large_area_px = 5000 * scale,
                                   .small_area_px = 1500 * scale,
                                   .min_circularity = 0.6,
                                   .min_aspect = 0.5};
}

const char *pep_components_config_problem(const pep_components_config *config) {
    if (!config) {
        return "there are no settings";
    }
    if (!(config->large_area_px >= 0 && config->small_area_px >= 0)) {
        return "each area must be 0 or more";
    }
    if (!(config->min_circularity >= 0 && config->min_aspect >= 0)) {
        return "the least circularity and aspect must be 0 or more";
    }
    return NULL;
}

static labelling lay_out_labelling(arena *memory, size_t width, size_t height) {
    labelling job = {.mask = {NULL, (int)width, (int)height},
                     .seen = ARENA_ARRAY(memory, uint8_t, width * height)};
    job.members = ARENA_ARRAY(memory, uint32_t, width * height);
    return job;
}

size_t pep_picture_keep_components_size(size_t width, size_t height) {
    arena counted = arena_counting();
    lay_out_labelling(&counted, width, height);
    return sizes_are_allowed(width, height) ? arena_size(&counted) : 0;
}

static bool is_set(const plane *mask, int x, int y) {
    return x >= 0 && y >= 0 && x < mask->width && y < mask->height && *plane_cell(mask, x, y);
}

/* Walks around the outside from the component's first pixel, until its first step comes again. */
static double perimeter_from(const plane *mask, int start_x, int start_y) {
    double length = 0;
    int first_direction = -1;
    for (int x = start_x, y = start_y, direction = 7;;) {
        int turns = 0;
        for (direction = (direction + 6) % 8;
             turns < 8 && !is_set(mask, x + STEP_X[direction], y + STEP_Y[direction]); turns++) {
            direction = (direction + 1) % 8;
        }
        if (turns == 8 || (x == start_x && y == start_y && direction == first_direction)) {
            return length;
        }
        first_direction = first_direction < 0 ? direction : first_direction;
        length += direction % 2 ? sqrt(2) : 1;
        x += STEP_X[direction];
        y += STEP_Y[direction];
    }
}

static pep_component flood(const labelling *job, uint32_t first) {
    const int width = job->mask.width;
    const int top = (int)first / width;
    int left = (int)first % width;
    int right = left;
    int bottom = top;
    size_t count = 1;
    job->members[0] = first;
    job->seen[first] = true;
    for (size_t i = 0; i < count; i++) {
        const int x = (int)job->members[i] % width;
        const int y = (int)job->members[i] / width;
        left = min_int(left, x);
        right = max_int(right, x);
        bottom = max_int(bottom, y);
        for (size_t k = 0; k < COUNT_OF(STEP_X); k++) {
            const uint32_t neighbour = (uint32_t)((y + STEP_Y[k]) * width + x + STEP_X[k]);
            if (is_set(&job->mask, x + STEP_X[k], y + STEP_Y[k]) && !job->seen[neighbour]) {
                job->seen[neighbour] = true;
                job->members[count++] = neighbour;
            }
        }
    }
    return (pep_component){count,
                           perimeter_from(&job->mask, (int)first % width, top),
                           (size_t)left,
                           (size_t)top,
                           (size_t)(right - left) + 1,
                           (size_t)(bottom - top) + 1};
}

static bool is_kept(const pep_components_config *config, const pep_component *shape) {
    const double area = (double)shape->area_px;
    const double aspect = (double)min_size(shape->width, shape->height) /
                          (double)max_size(shape->width, shape->height);
    return area > config->large_area_px ||
           (area >= config->small_area_px && aspect > config->min_aspect &&
            4 * PI * area > config->min_circularity * square(shape->perimeter_px));
}

pep_status pep_picture_keep_components(const pep_components_config *config, uint8_t *mask,
                                       size_t width, size_t height, pep_component *kept,
                                       size_t capacity, size_t *found, void *memory, size_t size) {
    if (pep_components_config_problem(config) || !mask || (capacity && !kept) || !found ||
        !memory || !sizes_are_allowed(width, height)) {
        return PEP_ERROR_ARGUMENT;
    }
    if (size < pep_picture_keep_components_size(width, height)) {
        return PEP_ERROR_MEMORY;
    }
    arena room = arena_in(memory);
    labelling job = lay_out_labelling(&room, width, height);
    job.mask.values = mask;
    memset(job.seen, 0, width * height);
    *found = 0;
    for (uint32_t first = 0; first < width * height; first++) {
        if (!mask[first] || job.seen[first]) {
            continue;
        }
        const pep_component shape = flood(&job, first);
        if (!is_kept(config, &shape)) {
            for (size_t i = 0; i < shape.area_px; i++) {
                mask[job.members[i]] = 0;
            }
        } else if ((*found)++ < capacity) {
            kept[*found - 1] = shape;
        }
    }
    return kept && *found > capacity ? PEP_ERROR_CAPACITY : PEP_OK;
}
