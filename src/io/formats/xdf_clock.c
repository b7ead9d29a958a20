/* Turns a stream's stamps into the recorder's time. Each offset was measured across a network, so a
 * few are far off, and the lines through them rest on medians. */
#include "io/formats/xdf.h"

#include "numeric.h"
#include "pep/summary.h"

/* About five minutes of them, in which a crystal's drift does not change. */
enum { MOST_IN_PIECE = 64 };

/* An offset that leaps by more is a clock that was set anew, as after a restart. */
static const double GREATEST_STEP_S = 0.5;
static const double GREATEST_DRIFT = 0.01;

static xdf_piece fit_piece(const xdf_offset *offsets, size_t count) {
    double values[MOST_IN_PIECE];
    const size_t half = (count + 1) / 2;
    for (size_t i = 0; i + half < count; i++) {
        values[i] = (offsets[i + half].offset_s - offsets[i].offset_s) /
                    fmax(offsets[i + half].time_s - offsets[i].time_s, 1e-3);
    }
    double drift = count > 1 ? pep_quantile(values, count - half, 0.5) : 0;
    drift = fabs(drift) < GREATEST_DRIFT ? drift : 0;
    for (size_t i = 0; i < count; i++) {
        values[i] = offsets[i].offset_s - drift * (offsets[i].time_s - offsets[0].time_s);
    }
    return (xdf_piece){offsets[0].at, offsets[0].time_s, offsets[count - 1].time_s,
                       pep_quantile(values, count, 0.5), drift};
}

static bool follows(const xdf_offset *before, const xdf_offset *after) {
    return after->time_s >= before->time_s &&
           fabs(after->offset_s - before->offset_s) < GREATEST_STEP_S;
}

/* One wild offset is no reset, as the next follows on from those before it. */
static size_t end_of_run(const xdf_clock *clock, size_t first) {
    const xdf_offset *offsets = clock->offsets;
    size_t last = first;
    for (size_t i = first + 1; i < clock->offset_count && i <= last + 2; i++) {
        last = follows(&offsets[last], &offsets[i]) ? i : last;
    }
    return last + 1;
}

bool pep_xdf_fit_clock(xdf_clock *clock) {
    for (size_t first = 0, end = 0; first < clock->offset_count;) {
        end = first < end ? end : end_of_run(clock, first);
        const size_t pieces_left = (end - first + MOST_IN_PIECE - 1) / MOST_IN_PIECE;
        const size_t count = (end - first) / pieces_left;
        if (!pep_make_room(&clock->pieces, clock->piece_count, sizeof *clock->pieces)) {
            return false;
        }
        clock->pieces[clock->piece_count++] = fit_piece(clock->offsets + first, count);
        first += count;
    }
    return true;
}

static double distance_s(const xdf_piece *piece, double stamp_s) {
    return fmax(piece->first_s - stamp_s, stamp_s - piece->last_s);
}

/* The last piece in that direction that brings the stamp nearer. */
static const xdf_piece *nearest_towards(const xdf_piece *from, const xdf_piece *last,
                                        double stamp_s) {
    const int step = last < from ? -1 : 1;
    while (from != last && distance_s(from, stamp_s) > 0 &&
           distance_s(from + step, stamp_s) < distance_s(from, stamp_s)) {
        from += step;
    }
    return from;
}

/* The place in the file tells the piece roughly, and the stamp tells which of its neighbours. */
double pep_xdf_recorder_time(const xdf_clock *clock, uint64_t at, double stamp_s) {
    if (!clock->piece_count) {
        return stamp_s;
    }
    size_t placed = 0;
    for (size_t end = clock->piece_count; placed + 1 < end;) {
        const size_t middle = (placed + end) / 2;
        placed = clock->pieces[middle].first_at < at ? middle : placed;
        end = placed == middle ? end : middle;
    }
    const xdf_piece *pieces = clock->pieces;
    const xdf_piece *earlier = nearest_towards(pieces + placed, pieces, stamp_s);
    const xdf_piece *later =
        nearest_towards(pieces + placed, pieces + clock->piece_count - 1, stamp_s);
    const xdf_piece *best =
        distance_s(earlier, stamp_s) < distance_s(later, stamp_s) ? earlier : later;
    return stamp_s + best->offset_s + best->drift * (stamp_s - best->first_s);
}
