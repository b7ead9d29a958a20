#include "stats/student.h"

#include "numeric.h"

#include <math.h>

enum { MOST_TERMS = 10000, BISECTIONS = 60 };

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

pep_confidence_interval pep_student_ci95(double estimate, double standard_error, double freedom) {
    if (!(freedom >= 1)) {
        return (pep_confidence_interval){(double)NAN, (double)NAN};
    }
    double low = 1.9; /* the quantile falls from 12.7 at one degree of freedom to 1.96 */
    double high = 13;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        *(pep_student_two_sided_p(middle, freedom) > 0.05 ? &low : &high) = middle;
    }
    return (pep_confidence_interval){estimate - low * standard_error,
                                     estimate + low * standard_error};
}
