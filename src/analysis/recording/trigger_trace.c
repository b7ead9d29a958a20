#include "trigger_trace.h"

#include <math.h>
#include <string.h>

enum { RUN_BYTES_IN_MEMORY = 1 << 18, BINS_PER_OCTAVE = 4, LEAST_WINDOW = 4 };

/* It holds whole cycles of mains, and seldom an edge. */
static const double WINDOW_S = 0.1;

pep_trigger_trace *pep_trigger_trace_create(const pep_feed *feed, const pep_channel *channel,
                                            size_t place) {
    pep_trigger_trace *self = pep_allocate(feed->job, 1, sizeof *self);
    if (!self) {
        return NULL;
    }
    /* A slower channel comes interpolated, which spoils its codes but for its own samples. */
    const double ratio = fmax(feed->rate_hz / channel->rate_hz, 1);
    const double stride = fabs(ratio - round(ratio)) < 1e-9 ? round(ratio) : 1;
    *self = (pep_trigger_trace){.job = feed->job,
                                .channel = channel,
                                .place = place,
                                .stride = (int64_t)stride,
                                .rate_hz = feed->rate_hz / stride,
                                .own_steps = stride > 1 ? 1 : ratio,
                                .is_status = !strcmp(channel->format, "BDF") &&
                                             pep_same_word(channel->name, "status"),
                                .runs = pep_spool_create(feed->job, RUN_BYTES_IN_MEMORY),
                                .least = HUGE_VALF,
                                .greatest = -HUGE_VALF};
    return pep_ok(feed->job) ? self : NULL;
}

/* The low 16 bits are the trigger's inputs. Where only eight are wired, the rest stand high. */
static float status_code(float value) {
    if (!(fabsf(value) <= 0x1p24f) || value != floorf(value)) {
        return NAN;
    }
    const uint32_t inputs = (uint32_t)(int32_t)value & 0xFFFFU;
    return (float)(inputs >= 0xFF00U ? inputs & 0xFFU : inputs);
}

static void close_run(pep_trigger_trace *self) {
    if (self->open.count) {
        self->has_fractions |= self->open.count > 2 && self->open.value != floorf(self->open.value);
        pep_spool_append(self->runs, &self->open, sizeof self->open);
        self->run_count++;
        self->open.count = 0;
    }
}

static void add_to_window(pep_trigger_trace *self, float value) {
    const bool is_first = self->window.count++ == 0;
    self->window.least = is_first ? value : fminf(self->window.least, value);
    self->window.greatest = is_first ? value : fmaxf(self->window.greatest, value);
    if ((double)self->window.count >= fmax(WINDOW_S * self->rate_hz, LEAST_WINDOW)) {
        const double spread = (double)self->window.greatest - (double)self->window.least;
        const double bin =
            spread > 0 ? ceil(BINS_PER_OCTAVE * log2(spread)) + SPREAD_BINS / 2.0 : 0;
        self->spreads[(size_t)fmin(fmax(bin, 0), SPREAD_BINS - 1)]++;
        self->window.count = 0;
    }
}

static void add_sample(pep_trigger_trace *self, int64_t at, float value) {
    pep_run *open = &self->open;
    if (value != open->value || at != open->first + open->count || open->count == UINT32_MAX) {
        close_run(self);
        *open = (pep_run){at, 0, value};
    }
    open->count++;
    self->present++;
    self->least = fminf(self->least, value);
    self->greatest = fmaxf(self->greatest, value);
    add_to_window(self, value);
}

void pep_trigger_trace_add(pep_trigger_trace *self, const pep_block *block) {
    const float *samples = block->samples[self->place];
    const int64_t skipped = (self->stride - block->first_sample % self->stride) % self->stride;
    for (int64_t i = skipped; i < (int64_t)block->count; i += self->stride) {
        const float value = self->is_status ? status_code(samples[i]) : samples[i];
        self->end = (block->first_sample + i) / self->stride + 1;
        if (isfinite(value)) {
            add_sample(self, self->end - 1, value);
        }
    }
}

void pep_trigger_trace_finish(pep_trigger_trace *self) {
    close_run(self);
}

pep_run pep_trigger_trace_run(const pep_trigger_trace *self, size_t index) {
    pep_run run;
    pep_spool_read(self->runs, (uint64_t)index * sizeof run, &run, sizeof run);
    return run;
}

double pep_trigger_trace_noise(const pep_trigger_trace *self) {
    uint64_t windows = 0;
    for (size_t bin = 0; bin < SPREAD_BINS; bin++) {
        windows += self->spreads[bin];
    }
    size_t bin = 0;
    for (uint64_t below = self->spreads[0]; 2 * below < windows;) {
        below += self->spreads[++bin];
    }
    return bin ? exp2(((double)bin - SPREAD_BINS / 2.0) / BINS_PER_OCTAVE) : 0;
}
