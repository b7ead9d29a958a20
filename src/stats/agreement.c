#include "pep/agreement.h"

#include "numeric.h"
#include "stats/student.h"

#include <math.h>

static const double ROUNDING_SHARE = 1e-12; /* of a sum of squares, after a subtraction from it */

typedef struct {
    const double *a, *b;
    const uint32_t *subjects;
    size_t count;
} pairs;

/* Sums over complete pairs, of x (the pair's mean) and y (its difference), each less a centre. */
typedef struct {
    double n, x, y, xx, xy, yy;
} sums;

typedef struct {
    double x, y;
} centre;

static sums sum_over(const pairs *data, size_t first, size_t end, centre about) {
    sums total = {0};
    for (size_t i = first; i < end; i++) {
        const double x = (data->a[i] + data->b[i]) / 2 - about.x;
        const double y = data->a[i] - data->b[i] - about.y;
        if (isfinite(y)) {
            total = (sums){total.n + 1,      total.x + x,      total.y + y,
                           total.xx + x * x, total.xy + x * y, total.yy + y * y};
        }
    }
    return total;
}

static size_t end_of_subject(const pairs *data, size_t first) {
    size_t end = first + 1;
    while (end < data->count && (!data->subjects || data->subjects[end] == data->subjects[first])) {
        end++;
    }
    return end;
}

/* Sums over people, of each person's own sums. */
typedef struct {
    double people;
    double squared_counts;
    double between_squares;
    double squared_slope_shifts; /* from leaving out one person at a time */
} by_subject;

/* `all` is taken about its own means. NaN if the other pairs have only one mean between them. */
static double slope_without(sums all, sums own) {
    const double others = all.n - own.n;
    const double xx = all.xx - own.xx - own.x * own.x / others;
    const double xy = all.xy - own.xy - own.x * own.y / others;
    return xx > ROUNDING_SHARE * all.xx ? xy / xx : (double)NAN;
}

static by_subject sum_subjects(const pairs *data, centre about, sums all, double slope) {
    by_subject total = {0};
    for (size_t first = 0, end = 0; first < data->count; first = end) {
        end = end_of_subject(data, first);
        const sums own = sum_over(data, first, end, about);
        if (own.n > 0) {
            total.people++;
            total.squared_counts += square(own.n);
            total.between_squares += square(own.y) / own.n;
            total.squared_slope_shifts += square(slope_without(all, own) - slope);
        }
    }
    return total;
}

/* The SD of a difference, and the sampling variances that the intervals are made from. */
typedef struct {
    double sd;
    double bias_variance, sd_variance, freedom;
    double slope_variance, slope_freedom;
} spread;

static spread spread_of_independent(sums all, double slope) {
    const double variance = all.yy / (all.n - 1);
    return (spread){.sd = sqrt(variance),
                    .bias_variance = variance / all.n,
                    .sd_variance = variance / (2 * (all.n - 1)),
                    .freedom = all.n - 1,
                    .slope_variance = fmax(all.yy - slope * all.xy, 0) / (all.n - 2) / all.xx,
                    .slope_freedom = all.n - 2};
}

/* One-way analysis of variance, for a true value that varies within each person. The slope's
 * variance is the jackknife's over people: the sandwich estimate is too small with a dozen. */
static spread spread_of_repeated(sums all, by_subject groups) {
    const double between_freedom = groups.people - 1;
    const double within_freedom = all.n - groups.people;
    const double between_square = groups.between_squares / between_freedom;
    const double within = fmax(all.yy - groups.between_squares, 0) / within_freedom;
    const double per_person = (all.n - groups.squared_counts / all.n) / between_freedom;
    const double between = fmax((between_square - within) / per_person, 0);
    const double variance = between + within;
    const double variance_variance = 2 * square(between_square / per_person) / between_freedom +
                                     2 * square((1 - 1 / per_person) * within) / within_freedom;
    return (spread){.sd = sqrt(variance),
                    .bias_variance =
                        between * groups.squared_counts / square(all.n) + within / all.n,
                    .sd_variance = variance > 0 ? variance_variance / (4 * variance) : 0,
                    .freedom = between_freedom,
                    .slope_variance = groups.squared_slope_shifts * between_freedom / groups.people,
                    .slope_freedom = between_freedom};
}

static void set_limits_and_intervals(pep_agreement *result, const spread *of) {
    const double limit_error = sqrt(of->bias_variance + square(Z_95) * of->sd_variance);
    const double slope_error = sqrt(of->slope_variance);
    result->sd = of->sd;
    result->lower = result->bias - Z_95 * of->sd;
    result->upper = result->bias + Z_95 * of->sd;
    result->bias_ci95 = pep_student_ci95(result->bias, sqrt(of->bias_variance), of->freedom);
    result->lower_ci95 = pep_student_ci95(result->lower, limit_error, of->freedom);
    result->upper_ci95 = pep_student_ci95(result->upper, limit_error, of->freedom);
    result->slope_ci95 = pep_student_ci95(result->slope, slope_error, of->slope_freedom);
    result->slope_p = pep_student_two_sided_p(result->slope / slope_error, of->slope_freedom);
}

static bool never_decreases(const uint32_t *subjects, size_t count) {
    for (size_t i = 1; subjects && i < count; i++) {
        if (subjects[i] < subjects[i - 1]) {
            return false;
        }
    }
    return true;
}

pep_status pep_bland_altman(const double *a, const double *b, const uint32_t *subjects,
                            size_t count, pep_agreement *agreement) {
    if ((count && (!a || !b)) || !agreement || !never_decreases(subjects, count)) {
        return PEP_ERROR_ARGUMENT;
    }
    const pairs data = {a, b, subjects, count};
    const sums raw = sum_over(&data, 0, count, (centre){0, 0});
    if (raw.n < 2) {
        return PEP_ERROR_NO_RESULT;
    }
    const centre means = {raw.x / raw.n, raw.y / raw.n};
    const sums all = sum_over(&data, 0, count, means);
    const double slope = all.xx > 0 ? all.xy / all.xx : (double)NAN;
    const by_subject groups = sum_subjects(&data, means, all, slope);
    const bool repeated = groups.people > 1 && groups.people < all.n;
    const spread of =
        repeated ? spread_of_repeated(all, groups) : spread_of_independent(all, slope);
    *agreement = (pep_agreement){.count = (size_t)all.n,
                                 .subject_count = (size_t)groups.people,
                                 .bias = means.y,
                                 .slope = slope,
                                 .intercept = means.y - slope * means.x};
    set_limits_and_intervals(agreement, &of);
    return PEP_OK;
}

pep_status pep_error_bar_overlap(const double *a, const double *a_error, const double *b,
                                 const double *b_error, size_t count, pep_overlap *overlap) {
    if ((count && (!a || !a_error || !b || !b_error)) || !overlap) {
        return PEP_ERROR_ARGUMENT;
    }
    pep_overlap total = {0};
    for (size_t i = 0; i < count; i++) {
        if (a_error[i] < 0 || b_error[i] < 0) {
            return PEP_ERROR_ARGUMENT;
        }
        const double reach = a_error[i] + b_error[i] - fabs(a[i] - b[i]);
        const double shorter = 2 * fmin(a_error[i], b_error[i]);
        total.count += isfinite(reach) != 0;
        if (isfinite(reach) && reach >= 0) {
            total.overlapping++;
            total.mean_length += fmin(reach, shorter);
            total.mean_share += reach < shorter ? reach / shorter : 1;
        }
    }
    const double divisor = total.overlapping ? (double)total.overlapping : (double)NAN;
    total.mean_length /= divisor;
    total.mean_share /= divisor;
    *overlap = total;
    return total.count ? PEP_OK : PEP_ERROR_NO_RESULT;
}
