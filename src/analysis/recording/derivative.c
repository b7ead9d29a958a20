#include "derivative.h"

#include "numeric.h"

#include <math.h>
#include <string.h>

/* The filter is the slope of a cubic, fitted this far to each side. It keeps the height of C, and
 * smooths the steps of an ADC, of which Z's whole pulse may span only a few dozen. */
static const double REACH_S = 0.02;

enum { LEAST_REACH = 2, MOST_AT_ONCE = 4096 };

struct pep_derivative {
    size_t channel_count, place;
    size_t reach; /* in samples; the output waits for so many more */
    float *taps;  /* for the distances 1 to `reach`; the other side has the opposite sign */
    float *lines[MOST_SELECTED]; /* the last 2 * `reach` samples, and then `fresh` new ones */
    size_t fresh;
    float *slopes;
    const float *output[MOST_SELECTED];
    pep_block input;
    size_t taken;        /* of its samples */
    int64_t first, next; /* of the unbroken stretch that is in the lines */
    bool in_stretch, ended;
};

/* Weights that fade towards the ends leave far less noise above the wave's band than even ones. */
static double weight_at(double x) {
    return square(1 - x * x);
}

static void design(const pep_derivative *self, double rate_hz) {
    const double span = (double)self->reach + 1;
    double moments[3] = {0, 0, 0}; /* the second, fourth and sixth */
    for (size_t k = 1; k <= self->reach; k++) {
        const double x = (double)k / span;
        for (size_t i = 0; i < COUNT_OF(moments); i++) {
            moments[i] += 2 * weight_at(x) * pow(x, 2 * (double)(i + 1));
        }
    }
    const double scale = rate_hz / span / (moments[0] * moments[2] - square(moments[1]));
    for (size_t k = 1; k <= self->reach; k++) {
        const double x = (double)k / span;
        self->taps[k - 1] = (float)(scale * weight_at(x) * x * (moments[2] - moments[1] * x * x));
    }
}

pep_derivative *pep_derivative_create(pep_job *job, double rate_hz, size_t channel_count,
                                      size_t place) {
    pep_derivative *self = pep_allocate(job, 1, sizeof *self);
    if (!self) {
        return NULL;
    }
    const size_t reach = max_size((size_t)lround(REACH_S * rate_hz), LEAST_REACH);
    *self = (pep_derivative){.channel_count = channel_count,
                             .place = place,
                             .reach = reach,
                             .taps = pep_allocate(job, reach, sizeof(float)),
                             .slopes = pep_allocate(job, MOST_AT_ONCE, sizeof(float))};
    for (size_t i = 0; i < channel_count; i++) {
        self->lines[i] = pep_allocate(job, 2 * reach + MOST_AT_ONCE, sizeof(float));
    }
    if (!pep_ok(job)) {
        return NULL;
    }
    design(self, rate_hz);
    return self;
}

static void fill_with_nan(float *samples, size_t count) {
    for (size_t i = 0; i < count; i++) {
        samples[i] = NAN;
    }
}

static void begin_stretch(pep_derivative *self) {
    for (size_t i = 0; i < self->channel_count; i++) {
        fill_with_nan(self->lines[i], 2 * self->reach);
    }
    self->fresh = 0;
    self->first = self->next = self->input.first_sample;
    self->in_stretch = true;
}

/* Takes the input's next samples, or missing ones to push out the end of a stretch. */
static void advance(pep_derivative *self, size_t count, bool missing) {
    const size_t kept = 2 * self->reach;
    for (size_t i = 0; i < self->channel_count; i++) {
        float *line = self->lines[i];
        memmove(line, line + self->fresh, kept * sizeof *line);
        if (missing) {
            fill_with_nan(line + kept, count);
        } else {
            memcpy(line + kept, self->input.samples[i] + self->taken, count * sizeof *line);
        }
    }
    self->taken += missing ? 0 : count;
    self->fresh = count;
    self->next += (int64_t)count;
}

/* In differences, since Z0 is hundreds of times the pulse and would swamp a float's sum. */
static void differentiate(const pep_derivative *self) {
    const float *z = self->lines[self->place] + self->reach;
    float *restrict slopes = self->slopes;
    for (size_t i = 0; i < self->fresh; i++) {
        slopes[i] = 0 * z[i]; /* NaN where Z is missing */
    }
    for (size_t k = 1; k <= self->reach; k++) {
        const float tap = self->taps[k - 1];
        const float *before = z - k;
        for (size_t i = 0; i < self->fresh; i++) {
            slopes[i] += tap * (before[i] - z[i + k]);
        }
    }
}

/* False while the stretch is too short to give anything. */
static bool give(pep_derivative *self, pep_block *block) {
    const int64_t first = self->next - (int64_t)(self->fresh + self->reach);
    const size_t early = first < self->first ? (size_t)(self->first - first) : 0;
    if (early >= self->fresh) {
        return false;
    }
    differentiate(self);
    for (size_t i = 0; i < self->channel_count; i++) {
        self->output[i] = (i == self->place ? self->slopes : self->lines[i] + self->reach) + early;
    }
    *block = (pep_block){.first_sample = first + (int64_t)early,
                         .count = self->fresh - early,
                         .samples = self->output,
                         .progress = self->input.progress};
    return true;
}

bool pep_derivative_read(pep_derivative *self, pep_block_source source, void *context,
                         pep_block *block) {
    do {
        pep_block read;
        if (!self->ended && self->taken == self->input.count) {
            self->ended = !source(context, &read);
            self->input = self->ended ? self->input : read;
            self->taken = 0;
        }
        const bool jumps = self->input.first_sample + (int64_t)self->taken != self->next;
        if (self->in_stretch && (self->ended || jumps)) {
            advance(self, self->reach, true);
            self->in_stretch = false;
        } else if (self->ended) {
            return false;
        } else {
            if (!self->in_stretch) {
                begin_stretch(self);
            }
            advance(self, min_size(self->input.count - self->taken, MOST_AT_ONCE), false);
        }
    } while (!give(self, block));
    return true;
}
