#include "other_places.h"

#include <math.h>

/* Nearer than this, a person would not tell two places apart. */
static const double LEAST_APART_MS = 4;
/* Two waves of an accelerometer to each side. */
enum { FARTHEST_PEAK_MS = 100 };
/* Each derivative is taken over twice this, which keeps a notch and loses the noise. */
enum { SLOPE_REACH = 6 / ENSEMBLE_STEP_MS };
/* The bend into the steepest rise lies no further before it. */
enum { LONGEST_BEND_MS = 60 };
/* The rise has begun where its slope passes this fraction of its steepest. */
static const float FOOT_SLOPE_FRACTION = 0.1f;

static double time_of(int point) {
    return ENSEMBLE_START_MS + ENSEMBLE_STEP_MS * point;
}

void pep_places_add(pep_places *places, double ms) {
    bool is_new = places->count < MOST_CANDIDATES && fabs(ms - places->mark_ms) >= LEAST_APART_MS;
    for (size_t i = 0; i < places->count; i++) {
        is_new = is_new && fabs(ms - places->ms[i]) >= LEAST_APART_MS;
    }
    if (!is_new) {
        return;
    }
    size_t at = places->count++;
    for (; at > 0 && places->ms[at - 1] > ms; at--) {
        places->ms[at] = places->ms[at - 1];
    }
    places->ms[at] = ms;
}

/* Whether no point within reach is higher; with a `sign` of -1, lower. */
static bool is_peak(const float *values, int point, int sign) {
    bool is = point >= SLOPE_REACH && point < ENSEMBLE_POINTS - SLOPE_REACH;
    for (int i = 1; is && i <= SLOPE_REACH; i++) {
        is = (float)sign * (values[point] - values[point - i]) > 0 &&
             (float)sign * (values[point] - values[point + i]) >= 0;
    }
    return is;
}

static float mean_around(const float *values, double ms) {
    const int first = pep_point_at(ms - FARTHEST_PEAK_MS);
    const int last = pep_point_at(ms + FARTHEST_PEAK_MS);
    float sum = 0;
    for (int i = first; i <= last; i++) {
        sum += values[i];
    }
    return sum / (float)(last - first + 1);
}

/* A peak under the mean is a ripple in a trough. */
void pep_places_add_peaks(pep_places *places, const pep_ensemble *ensemble, int sign) {
    const int mark = pep_point_at(places->mark_ms);
    const float mean = mean_around(ensemble->wave, places->mark_ms);
    for (int away = SLOPE_REACH + 1; away <= FARTHEST_PEAK_MS / ENSEMBLE_STEP_MS; away++) {
        for (int point = mark - away; point <= mark + away; point += 2 * away) {
            if (time_of(point) > 0 && is_peak(ensemble->wave, point, sign) &&
                (float)sign * (ensemble->wave[point] - mean) > 0) {
                pep_places_add(places, time_of(point));
            }
        }
    }
}

/* The slope of a line fitted around each point, in no particular unit; 0 at the ends. */
static void differentiate(const float *values, float *slopes) {
    for (int i = 0; i < ENSEMBLE_POINTS; i++) {
        slopes[i] = 0;
        for (int k = 1; k <= SLOPE_REACH && i >= SLOPE_REACH && i < ENSEMBLE_POINTS - SLOPE_REACH;
             k++) {
            slopes[i] += (float)k * (values[i + k] - values[i - k]);
        }
    }
}

static int extreme_between(const float *values, int sign, int first, int last) {
    int best = last;
    for (int i = first; i < last; i++) {
        best = (float)sign * (values[i] - values[best]) > 0 ? i : best;
    }
    return best;
}

/* Further back, the third derivative would find the wave before. */
static int start_of_bend(const float *second, int sharpest) {
    int start = sharpest;
    while (start > 0 && second[start] > 0 && second[start - 1] < second[start]) {
        start--;
    }
    return start;
}

/* Where the values pass `level` on their way up, the latest first. */
static void add_crossings(pep_places *places, const float *values, float level, int first,
                          int last) {
    for (int i = last; i > first; i--) {
        if (values[i - 1] < level && values[i] >= level) {
            const float back = (values[i] - level) / (values[i] - values[i - 1]);
            pep_places_add(places, time_of(i) - ENSEMBLE_STEP_MS * (double)back);
        }
    }
}

/* Where the rise slackens without stopping. */
static void add_notches(pep_places *places, const float *slope, int first, int steepest) {
    for (int i = steepest; i > first; i--) {
        if (slope[i] >= FOOT_SLOPE_FRACTION * slope[steepest] && is_peak(slope, i, -1)) {
            pep_places_add(places, time_of(i));
        }
    }
}

pep_rise pep_rise_survey(const pep_ensemble *ensemble, pep_places *places) {
    const float *wave = ensemble->wave;
    float slope[ENSEMBLE_POINTS];
    float second[ENSEMBLE_POINTS];
    float third[ENSEMBLE_POINTS];
    differentiate(wave, slope);
    differentiate(slope, second);
    differentiate(second, third);

    const double c_ms = ensemble->marks_ms[MARK_C];
    const int c = pep_point_at(c_ms);
    const int b = pep_point_at(places->mark_ms);
    const int first = pep_point_at(fmax(c_ms - LONGEST_RISE_MS, 0));
    const int steepest = extreme_between(slope, 1, b, c);
    const int bend = pep_point_at(time_of(steepest) - LONGEST_BEND_MS);
    const float floor = wave[extreme_between(wave, -1, bend < b ? bend : b, c)];
    const int sharpest = extreme_between(second, 1, bend, steepest);
    const pep_rise rise = {
        .height = (double)(wave[c] - floor),
        .height_of_b = wave[c] > floor ? (double)((wave[b] - floor) / (wave[c] - floor)) : 1,
        .second_derivative_ms = time_of(sharpest),
        .third_derivative_ms =
            time_of(extreme_between(third, 1, start_of_bend(second, sharpest), sharpest))};

    add_crossings(places, slope, FOOT_SLOPE_FRACTION * slope[steepest], first, steepest);
    add_notches(places, slope, first, steepest);
    pep_places_add(places, rise.third_derivative_ms);
    pep_places_add(places, rise.second_derivative_ms);
    add_crossings(places, wave, 0, bend, c);
    return rise;
}
