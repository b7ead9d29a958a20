/* Turns a stream's stamps into the recorder's time. Each offset was measured across a network, so a
 * few are far off, and the lines through them rest on medians. */
#include "switches.h"

#if PEP_WITH_EXPAT

#include "io/formats/xdf.h"

#include "numeric.h"
#include "pep/summary.h"

/* About five minutes of them, in which a crystal's drift does not change. */
enum { MOST_IN_PIECE = 64 };
enum { IN_A_ROW = 5 };

/* An offset that leaps by more is a clock that was set anew, as after a restart. */
static const double GREATEST_STEP_S = 0.5;
/* No network makes an offset wrong by more. */
static const double GREATEST_DELAY_S = 5;
static const double GREATEST_DRIFT = 0.01;
static const double USUAL_DRIFT = 2e-4;

/* The median of each offset's median slope to the others: up to half of them may be wild. */
static double drift_of(const xdf_offset *offsets, size_t count) {
    double medians[MOST_IN_PIECE];
    for (size_t i = 0; i < count; i++) {
        double slopes[MOST_IN_PIECE];
        size_t found = 0;
        for (size_t k = 0; k < count; k++) {
            const double apart_s = offsets[k].time_s - offsets[i].time_s;
            if (fabs(apart_s) > 1e-3) {
                slopes[found++] = (offsets[k].offset_s - offsets[i].offset_s) / apart_s;
            }
        }
        medians[i] = found ? pep_quantile(slopes, found, 0.5) : 0;
    }
    const double drift = pep_quantile(medians, count, 0.5);
    return fabs(drift) < GREATEST_DRIFT ? drift : 0;
}

static double off_line_s(const xdf_piece *piece, const xdf_offset *offset) {
    return offset->offset_s - piece->offset_s - piece->drift * (offset->time_s - piece->first_s);
}

static xdf_piece fit_piece(const xdf_offset *offsets, size_t count) {
    xdf_piece piece = {offsets[0].at, offsets[0].time_s, offsets[count - 1].time_s, 0,
                       drift_of(offsets, count)};
    double values[MOST_IN_PIECE];
    for (size_t i = 0; i < count; i++) {
        values[i] = off_line_s(&piece, &offsets[i]);
    }
    piece.offset_s = pep_quantile(values, count, 0.5);
    return piece;
}

/* The standard error at the ends of the line. Of a few offsets, a wild one tilts the line, and
 * shows only in that. */
static double error_of(const xdf_piece *piece, const xdf_offset *offsets, size_t count) {
    double distances[MOST_IN_PIECE];
    for (size_t i = 0; i < count; i++) {
        distances[i] = fabs(off_line_s(piece, &offsets[i]));
    }
    const double tilt_s = (fabs(piece->drift) - USUAL_DRIFT) * (piece->last_s - piece->first_s);
    return fmax(4 * pep_quantile(distances, count, 0.5) / sqrt((double)count),
                count < IN_A_ROW ? tilt_s : 0);
}

/* One offset off the line is a slow network. Most of those in a row are a clock that left it. */
static double doubt_of(const xdf_piece *piece, const xdf_offset *offsets, size_t count) {
    const size_t taken = min_size(count, IN_A_ROW);
    double doubt_s = error_of(piece, offsets, count);
    for (size_t first = 0; first + taken <= count; first++) {
        double values[IN_A_ROW];
        for (size_t i = 0; i < taken; i++) {
            values[i] = off_line_s(piece, &offsets[first + i]);
        }
        doubt_s = fmax(doubt_s, fabs(pep_quantile(values, taken, 0.5)));
    }
    return doubt_s;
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

static bool is_near(const xdf_offset *one, const xdf_offset *other) {
    return fabs(one->offset_s - other->offset_s) < GREATEST_DELAY_S;
}

/* Wild offsets at either end, or two together, look like a run of their own. */
static bool is_wild_run(const xdf_clock *clock, size_t first, size_t end) {
    const xdf_offset *offsets = clock->offsets;
    return end - first <= 2 &&
           ((first > 0 && is_near(&offsets[first - 1], &offsets[first])) ||
            (end < clock->offset_count && is_near(&offsets[end - 1], &offsets[end])));
}

static bool add_pieces(xdf_clock *clock, const xdf_offset *offsets, size_t left) {
    while (left) {
        const size_t count = left / ((left + MOST_IN_PIECE - 1) / MOST_IN_PIECE);
        if (!pep_make_room(&clock->pieces, clock->piece_count, sizeof *clock->pieces)) {
            return false;
        }
        xdf_piece *piece = &clock->pieces[clock->piece_count++];
        *piece = fit_piece(offsets, count);
        clock->doubt_s = fmax(clock->doubt_s, doubt_of(piece, offsets, count));
        offsets += count;
        left -= count;
    }
    return true;
}

bool pep_xdf_fit_clock(xdf_clock *clock) {
    for (size_t first = 0, end = 0; first < clock->offset_count; first = end) {
        end = end_of_run(clock, first);
        if (!is_wild_run(clock, first, end) &&
            !add_pieces(clock, clock->offsets + first, end - first)) {
            return false;
        }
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

#endif
