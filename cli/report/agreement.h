/* The report of `pep compare`: the Bland-Altman plot, and the pairs with their error bars. */
#ifndef CLI_REPORT_AGREEMENT_H
#define CLI_REPORT_AGREEMENT_H

#include "pairs.h"

void report_agreement(FILE *stream, const arguments *args, const pairs *data,
                      const pep_agreement *result, const pep_overlap *bars);

#endif
