/* Student's t distribution. Degrees of freedom need not be whole. */
#ifndef PEP_STATS_STUDENT_H
#define PEP_STATS_STUDENT_H

#include "pep/summary.h"

/* The probability of a value further from zero than `t`. */
double pep_student_two_sided_p(double t, double freedom);

#endif
