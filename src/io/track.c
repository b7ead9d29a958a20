#include "io/track.h"

#include "numeric.h"

#include <math.h>
#include <stdlib.h>

static const double LEAST_RATE_HZ = 1e-3;
static const double GREATEST_RATE_HZ = 1e7;
/* A row this near to a moment, in periods, is taken as it is: at 100 Hz that moves it by 0.1 ms. */
static const double COINCIDENCE = 0.01;
/* A radio link drops a sample now and then. A line across so short a hole changes no timing. */
static const double LONGEST_BRIDGE_S = 0.0101;
static const double LONGEST_FILLED_GAP_S = 1; /* a longer one ends the block and is jumped over */

pep_status pep_track_check_rate(const pep_channel *channel, pep_io_error *error) {
    if (isnan(channel->rate_hz)) {
        return FAIL(
            PEP_ERROR_NO_RESULT, error,
            "%s: the sampling rate is unknown, as no column tells the time; give it (--fs HZ)",
            channel->path);
    }
    return channel->rate_hz < LEAST_RATE_HZ || channel->rate_hz > GREATEST_RATE_HZ
               ? MALFORMED(error, "%s: a sampling rate of %g Hz is out of range", channel->path,
                           channel->rate_hz)
               : PEP_OK;
}

track *pep_track_create(source *holder, size_t channel) {
    track *self = calloc(1, sizeof *self);
    if (self) {
        self->source = holder;
        self->period_s = 1 / holder->channels[channel].rate_hz;
    }
    return self;
}

void pep_track_free(track *self) {
    for (size_t i = 0; i < self->lane_count; i++) {
        free(self->lanes[i]);
    }
    free(self);
}

const float *pep_track_output(track *self, size_t channel) {
    for (size_t i = 0; i < self->lane_count; i++) {
        if (self->lanes[i]->channel == channel) {
            return self->lanes[i]->output;
        }
    }
    track_lane *lane = calloc(1, sizeof *lane);
    if (!lane) {
        return NULL;
    }
    lane->channel = channel;
    self->lanes[self->lane_count++] = lane;
    return lane->output;
}

static void add_to_tally(track_tally *tally, const float *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!isnan(values[i])) {
            tally->least = tally->count ? min_f(tally->least, values[i]) : values[i];
            tally->greatest = tally->count ? max_f(tally->greatest, values[i]) : values[i];
            tally->sum += (double)values[i];
            tally->count++;
        }
    }
}

static pep_status read_more(track *self, pep_io_error *error) {
    const size_t kept = min_size(self->count, TRACK_KEPT_ROWS);
    const size_t dropped = self->count - kept;
    size_t channels[PEP_IO_MAX_COLUMNS];
    float *values[PEP_IO_MAX_COLUMNS];
    memmove(self->times_s, self->times_s + dropped, kept * sizeof *self->times_s);
    for (size_t i = 0; i < self->lane_count; i++) {
        float *rows = self->lanes[i]->rows;
        memmove(rows, rows + dropped, kept * sizeof *rows);
        channels[i] = self->lanes[i]->channel;
        values[i] = rows + kept;
    }
    source_rows rows = {self->lane_count, channels, self->times_s + kept, values, 0};
    const pep_status status = self->source->kind->read(self->source, &rows, error);
    self->next -= dropped;
    self->count = kept + (status == PEP_OK ? rows.count : 0);
    self->ended = self->count == kept;
    for (size_t i = 0; self->tallies && i < self->lane_count; i++) {
        add_to_tally(&self->lanes[i]->tally, values[i], self->count - kept);
    }
    return status;
}

pep_status pep_track_seek(track *self, double time_s, pep_io_error *error) {
    const double earliest_s = time_s - self->offset_s - COINCIDENCE * self->period_s;
    for (;;) {
        while (self->next < self->count && self->times_s[self->next] < earliest_s) {
            self->next++;
        }
        if (self->next + 1 < self->count || self->ended) {
            return PEP_OK;
        }
        const pep_status status = read_more(self, error);
        if (status != PEP_OK) {
            return status;
        }
    }
}

/* Copies the rows that coincide with consecutive moments, and returns how many did. */
static size_t copy_coinciding(track *self, double time_s, double step_s, size_t at, size_t most) {
    const double *times_s = self->times_s + self->next;
    const double tolerance_s = COINCIDENCE * fmin(self->period_s, step_s);
    most = min_size(most, self->count - self->next);
    size_t count = 0;
    for (; count < most && fabs(times_s[count] - time_s) <= tolerance_s; count++) {
        time_s += step_s;
    }
    for (size_t i = 0; count && i < self->lane_count; i++) {
        memcpy(self->lanes[i]->output + at, self->lanes[i]->rows + self->next,
               count * sizeof(float));
    }
    self->next += count;
    return count;
}

static bool is_even_around(const track *self, size_t after) {
    return after >= 2 && after + 1 < self->count &&
           self->times_s[after + 1] - self->times_s[after - 2] < 3.5 * self->period_s;
}

/* The cubic through four evenly spaced values, at `x` from the second towards the third. It is
 * written in differences, so that a constant stays exactly constant. */
static float cubic(const float *y, float x) {
    const float before = y[0] - y[1];
    const float after = y[2] - y[1];
    const float beyond = y[3] - y[1];
    return y[1] + x * ((x - 1) * ((x + 1) * beyond - (x - 2) * before) / 6 -
                       (x + 1) * (x - 2) * after / 2);
}

static void interpolate(track *self, double time_s, size_t at) {
    const size_t after = self->next;
    const bool inside = after > 0 && after < self->count;
    const double span_s = inside ? self->times_s[after] - self->times_s[after - 1] : HUGE_VAL;
    const bool known = span_s <= self->period_s + fmax(LONGEST_BRIDGE_S, self->period_s / 2);
    const float x = known ? (float)((time_s - self->times_s[after - 1]) / span_s) : 0;
    const bool even = known && is_even_around(self, after);
    for (size_t i = 0; i < self->lane_count; i++) {
        const float *y = self->lanes[i]->rows + after;
        float value = even ? cubic(y - 2, x) : NAN;
        if (known && isnan(value)) {
            value = y[-1] + x * (y[0] - y[-1]);
        }
        self->lanes[i]->output[at] = value;
    }
    self->contributed |= known;
    if (known && span_s > 1.5 * self->period_s &&
        (!self->bridged || self->times_s[after] != self->bridged_until_s)) {
        self->bridged++;
        self->filled += (uint64_t)(span_s / self->period_s - 0.5);
        self->bridged_until_s = self->times_s[after];
    }
}

pep_status pep_track_resample(track *self, int64_t first, double rate_hz, bool leads, size_t *count,
                              pep_io_error *error) {
    for (size_t at = 0; at < *count;) {
        const double base_s = (double)(first + (int64_t)at) / rate_hz;
        const double time_s = base_s - self->offset_s;
        const pep_status status = pep_track_seek(self, base_s, error);
        if (status != PEP_OK) {
            return status;
        }
        if (leads && (self->next == self->count ||
                      self->times_s[self->next] - time_s > LONGEST_FILLED_GAP_S + self->period_s)) {
            *count = at;
            break;
        }
        const size_t copied = copy_coinciding(self, time_s, 1 / rate_hz, at, *count - at);
        self->contributed |= copied > 0;
        at += copied;
        if (!copied) {
            interpolate(self, time_s, at++);
        }
    }
    return PEP_OK;
}

pep_status pep_track_lead(track *self, int64_t *first, double rate_hz, size_t *count,
                          pep_io_error *error) {
    for (;;) {
        *count = SOURCE_ROWS;
        const pep_status status = pep_track_resample(self, *first, rate_hz, true, count, error);
        if (status != PEP_OK || *count || self->next == self->count) {
            return status;
        }
        const double resume = floor((self->times_s[self->next] + self->offset_s) * rate_hz);
        *first = (int64_t)fmax(resume, (double)*first + 1);
    }
}
