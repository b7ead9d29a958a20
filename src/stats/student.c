#include "stats/student.h"

#include "numeric.h"

#include <math.h>

enum { MOST_TERMS = 10000, MOST_NEWTON_STEPS = 20 };

/* Beyond this the quantile changes by less than rounding would spoil it. */
static const double MOST_FREEDOM = 1e7;

/* Stirling's series, since lgamma writes to a global. */
static double log_gamma(double x) {
    double product = 1;
    while (x < 16) {
        product *= x++;
    }
    const double inverse_square = 1 / square(x);
    const double tail = (1.0 / 12 - inverse_square * (1.0 / 360 - inverse_square / 1260)) / x;
    return (x - 0.5) * log(x) - x + 0.5 * log(2 * PI) + tail - log(product);
}

static double fraction_numerator(double a, double b, double x, int term) {
    const double m = floor(term / 2.0);
    return term % 2 ? -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
                    : m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m));
}

/* The regularised incomplete beta function by its continued fraction, evaluated front to back
 * (Lentz). It converges quickly for x < (a + 1) / (a + b + 2). */
static double incomplete_beta(double a, double b, double x) {
    double fraction = 1;
    double upper_ratio = 1;
    double lower_ratio = 0;
    for (int term = 1; term < MOST_TERMS; term++) {
        const double numerator = fraction_numerator(a, b, x, term);
        upper_ratio = 1 + numerator / upper_ratio;
        lower_ratio = 1 / (1 + numerator * lower_ratio);
        fraction *= upper_ratio * lower_ratio;
        if (fabs(upper_ratio * lower_ratio - 1) < 1e-14) {
            break;
        }
    }
    const double log_beta = log_gamma(a) + log_gamma(b) - log_gamma(a + b);
    return exp(a * log(x) + b * log1p(-x) - log_beta) / (a * fraction);
}

double pep_student_two_sided_p(double t, double freedom) {
    if (isnan(t) || !(freedom > 0)) {
        return (double)NAN;
    }
    const double a = freedom / 2;
    const double x = freedom / (freedom + square(t));
    return x < (a + 1) / (a + 2.5) ? incomplete_beta(a, 0.5, x)
                                   : 1 - incomplete_beta(0.5, a, 1 - x);
}

static double student_density(double t, double freedom) {
    return exp(log_gamma((freedom + 1) / 2) - log_gamma(freedom / 2) -
               (freedom + 1) / 2 * log1p(square(t) / freedom)) /
           sqrt(PI * freedom);
}

/* It falls from 12.7 at one degree of freedom to 1.96. The tail is convex, so Newton's method
 * climbs to it from below, and a step that does not climb is rounding. */
static double quantile_975(double freedom) {
    double t = 1.9;
    double step = 1;
    for (int i = 0; i < MOST_NEWTON_STEPS && step > 1e-9; i++) {
        step = (pep_student_two_sided_p(t, freedom) - 0.05) / (2 * student_density(t, freedom));
        t += step;
    }
    return t;
}

pep_confidence_interval pep_student_ci95(double estimate, double standard_error, double freedom) {
    if (!(freedom >= 1)) {
        return (pep_confidence_interval){(double)NAN, (double)NAN};
    }
    const double half = quantile_975(fmin(freedom, MOST_FREEDOM)) * standard_error;
    return (pep_confidence_interval){estimate - half, estimate + half};
}
