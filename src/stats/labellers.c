#include "pep/labellers.h"

#include "numeric.h"

#include <math.h>

static const double PUBLISHED_COVERAGE_FACTOR = 1.15; /* covers 75 % of a normal distribution */

static pep_consensus consensus_of(const double *marks, size_t labeller_count) {
    pep_consensus event = {.count = 0};
    double squares = 0;
    for (size_t i = 0; i < labeller_count; i++) {
        if (isfinite(marks[i])) {
            const double step = marks[i] - event.mean;
            event.mean += step / (double)++event.count;
            squares += step * (marks[i] - event.mean);
        }
    }
    event.mean = event.count ? event.mean : (double)NAN;
    event.sd = event.count > 1 ? sqrt(squares / (double)event.count) : (double)NAN;
    return event;
}

static double root_mean(double squares, size_t count) {
    return count ? sqrt(squares / (double)count) : (double)NAN;
}

pep_status pep_labellers_merge(const double *marks, size_t event_count, size_t labeller_count,
                               pep_consensus *events, pep_labellers_spread *spread) {
    if (!marks || !spread || (labeller_count && event_count > SIZE_MAX / labeller_count)) {
        return PEP_ERROR_ARGUMENT;
    }
    *spread = (pep_labellers_spread){.count = 0};
    double variances = 0;
    double squares = 0;
    size_t freedom = 0;
    bool any_mark = false;
    for (size_t i = 0; i < event_count; i++) {
        const pep_consensus event = consensus_of(marks + i * labeller_count, labeller_count);
        if (events) {
            events[i] = event;
        }
        any_mark = any_mark || event.count > 0;
        if (event.count > 1) {
            spread->count++;
            variances += square(event.sd);
            squares += square(event.sd) * (double)event.count;
            freedom += event.count - 1;
        }
    }
    spread->sd = root_mean(variances, spread->count);
    spread->uncertainty = PUBLISHED_COVERAGE_FACTOR * spread->sd;
    spread->pooled_sd = root_mean(squares, freedom);
    return any_mark ? PEP_OK : PEP_ERROR_NO_RESULT;
}
