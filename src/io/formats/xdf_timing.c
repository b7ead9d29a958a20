/* The even clock behind a stream's stamps. A program stamps each chunk when it gets it from its
 * device, so the stamps jitter by milliseconds, and only a line through very many does better. */
#include "switches.h"

#if PEP_WITH_EXPAT

#include "io/formats/xdf.h"

#include "numeric.h"

#include <stdlib.h>

enum {
    MOST_AHEAD = 1 << 17, /* stamps: two minutes at 1000 Hz */
    PARTS_OF_RUN = 8
};

/* No link holds samples back for longer, so a longer step is a pause. */
static const double GREATEST_JITTER_S = 1;

typedef struct {
    uint64_t count;
    double first_s;
    double period_s; /* the mean of the steps that were no longer than `longest_step` */
    double jitter_s;
    xdf_cursor end;
} step_tally;

/* Stamps that were late catch up with the `supposed` clock, and lost samples never do, so the most
 * that they catch up is their jitter. */
static step_tally tally_steps(const xdf_stream *stream, stamp_clock supposed) {
    step_tally tally = {.end = pep_xdf_first_cursor()};
    double caught_up_s = 0, running_s = 0, steps = 0;
    for (double before_s = 0; pep_xdf_next_sample(stream, &tally.end); tally.count++) {
        const double time_s = pep_xdf_time(stream, &tally.end);
        const double step_s = time_s - before_s;
        if (tally.count && fabs(step_s - supposed.period) < GREATEST_JITTER_S) {
            caught_up_s = fmax(caught_up_s + (1 - RATE_TOLERANCE) * supposed.period - step_s, 0);
            tally.jitter_s = fmax(tally.jitter_s, caught_up_s);
            running_s += step_s <= supposed.longest_step ? step_s : 0;
            steps += step_s <= supposed.longest_step;
        }
        tally.first_s = tally.count ? tally.first_s : time_s;
        before_s = time_s;
    }
    tally.period_s = running_s > 1e-9 * steps ? running_s / steps : supposed.period;
    return tally;
}

static stamp_clock clock_with(double period_s, double jitter_s) {
    return (stamp_clock){period_s, 1.5 * period_s + fmin(1.5 * jitter_s, GREATEST_JITTER_S)};
}

/* If the steps come at the stated rate but for the long ones, those are losses. Else that rate is
 * wrong, and tells nothing of the jitter either. */
pep_status pep_xdf_survey_stamps(xdf_stream *stream, pep_io_error *error) {
    const double stated_s = 1 / stream->stated_hz;
    const step_tally all = tally_steps(stream, (stamp_clock){stated_s, HUGE_VAL});
    const step_tally usual = tally_steps(
        stream, (stamp_clock){all.period_s, clock_with(stated_s, all.jitter_s).longest_step});
    const bool is_as_stated = fabs(usual.period_s / stated_s - 1) <= RATE_TOLERANCE;
    stream->count = all.count;
    stream->first_s = all.first_s;
    stream->timing = (xdf_timing){.even = is_as_stated ? clock_with(usual.period_s, all.jitter_s)
                                                       : clock_with(all.period_s, usual.jitter_s),
                                  .ahead = pep_xdf_first_cursor(),
                                  .left = all.count,
                                  .latest_s = -HUGE_VAL,
                                  .uneven_at_s = (double)NAN};
    return pep_xdf_check_walk(stream, &all.end, error);
}

/* The stamps' mean distance from their line in each part of a run is about the line's own error,
 * whether that comes of jitter or of a loss that the jitter hides. */
static double doubt_of_run(const double *stamps, const double *times_s, size_t count) {
    double doubt_s = 0;
    for (size_t part = 0, i = 0; part < PARTS_OF_RUN; part++) {
        const size_t first = i;
        double sum_s = 0;
        for (; i < count * (part + 1) / PARTS_OF_RUN; i++) {
            sum_s += stamps[i] - times_s[i];
        }
        doubt_s = i > first ? fmax(doubt_s, fabs(sum_s) / (double)(i - first)) : doubt_s;
    }
    return doubt_s;
}

static void straighten(xdf_timing *timing, const double *stamps) {
    double *times_s = timing->times_s;
    memcpy(times_s, stamps, timing->count * sizeof *stamps);
    if (!pep_stamps_straighten(&timing->even, &timing->tail, times_s, timing->count)) {
        timing->uneven_at_s = fmin(timing->uneven_at_s, stamps[0]);
    }
    for (size_t first = 0, end = 1; end <= timing->count; end++) {
        if (end == timing->count || times_s[end] - times_s[end - 1] > 1.5 * timing->even.period) {
            timing->doubt_s =
                fmax(timing->doubt_s, doubt_of_run(stamps + first, times_s + first, end - first));
            first = end;
        }
    }
    for (size_t i = 0; i < timing->count; i++) {
        times_s[i] = fmax(times_s[i], timing->latest_s + timing->even.period / 16);
        timing->latest_s = times_s[i];
    }
}

/* The stretches are of one length, as a short last one would get a poor line. */
static pep_status look_ahead(xdf_stream *stream, double epoch_s, const char *name,
                             pep_io_error *error) {
    xdf_timing *timing = &stream->timing;
    const size_t room = stream->count < MOST_AHEAD ? (size_t)stream->count : MOST_AHEAD;
    timing->times_s = timing->times_s ? timing->times_s : malloc(2 * room * sizeof(double));
    if (!timing->times_s) {
        return OUT_OF_MEMORY(error);
    }
    double *stamps = timing->times_s + room;
    const size_t wanted = (size_t)(timing->left / ((timing->left + MOST_AHEAD - 1) / MOST_AHEAD));
    double before_s = timing->tail.exists ? timing->tail.stamp : -HUGE_VAL;
    timing->left -= wanted;
    timing->next = timing->count = 0;
    while (timing->count < wanted && pep_xdf_next_sample(stream, &timing->ahead)) {
        const double stamp_s = pep_xdf_time(stream, &timing->ahead) - epoch_s;
        if (stamp_s < before_s - GREATEST_JITTER_S) {
            return MALFORMED(error,
                             "%s: the time of '%s' runs backward by %.6g s, and no clock offset "
                             "explains that",
                             pep_bytes_name(stream->file), name, before_s - stamp_s);
        }
        before_s = stamps[timing->count++] = stamp_s;
    }
    straighten(timing, stamps);
    return PEP_OK;
}

pep_status pep_xdf_time_rows(xdf_stream *stream, double epoch_s, const char *name,
                             source_rows *rows, pep_io_error *error) {
    xdf_timing *timing = &stream->timing;
    pep_status status = PEP_OK;
    for (rows->count = 0; status == PEP_OK && rows->count < SOURCE_ROWS;) {
        if (timing->next < timing->count) {
            rows->times_s[rows->count++] = timing->times_s[timing->next++];
        } else if (timing->left) {
            status = look_ahead(stream, epoch_s, name, error);
        } else {
            break;
        }
    }
    return status;
}

#endif
