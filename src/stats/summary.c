/* Successive beats are correlated, so sd / sqrt(n) understates the error of their mean. The tally
 * keeps the means of 16 to 32 consecutive batches for it. */
#include "pep/summary.h"

#include "numeric.h"
#include "stats/batch_means.h"
#include "stats/student.h"

#include <math.h>

/* The places in pep_tally::state. */
enum { COUNT, MEAN, SQUARES, LEAST, GREATEST, DOUBLINGS, BATCH_SUMS };

/* n values underestimate their correlation r by about (1 + 3 r) / n. */
static const double CORRELATION_SHORTFALL = 3;

static double batch_length(const double *state) {
    return (double)((uint64_t)1 << (unsigned)state[DOUBLINGS]);
}

static void add_to_batches(double *state, double value) {
    double *sums = state + BATCH_SUMS;
    if (state[COUNT] == MOST_BATCHES * batch_length(state)) {
        for (size_t i = 0; i < MOST_BATCHES; i++) {
            sums[i] = i < MOST_BATCHES / 2 ? sums[2 * i] + sums[2 * i + 1] : 0;
        }
        state[DOUBLINGS]++;
    }
    sums[(size_t)(state[COUNT] / batch_length(state))] += value;
}

pep_status pep_tally_push(pep_tally *tally, double value) {
    if (!tally) {
        return PEP_ERROR_ARGUMENT;
    }
    if (!isfinite(value)) {
        return PEP_OK;
    }
    double *state = tally->state;
    add_to_batches(state, value);
    state[LEAST] = state[COUNT] > 0 ? min_d(state[LEAST], value) : value;
    state[GREATEST] = state[COUNT] > 0 ? max_d(state[GREATEST], value) : value;
    state[COUNT]++;
    const double surprise = value - state[MEAN];
    state[MEAN] += surprise / state[COUNT];
    state[SQUARES] += surprise * (value - state[MEAN]);
    return PEP_OK;
}

static pep_confidence_interval correlated_interval(const double *state) {
    const double length = batch_length(state);
    batch_series batches = {0};
    for (size_t i = 0; i < (size_t)(state[COUNT] / length); i++) {
        add_batch(&batches, state[BATCH_SUMS + i] / length - state[MEAN]);
    }
    const batch_error error = error_of_batches(batches, CORRELATION_SHORTFALL, 0);
    return pep_student_ci95(state[MEAN], sqrt(error.variance * length / state[COUNT]),
                            error.freedom);
}

pep_status pep_tally_summary(const pep_tally *tally, pep_summary *summary) {
    if (!tally || !summary) {
        return PEP_ERROR_ARGUMENT;
    }
    const double *state = tally->state;
    const double count = state[COUNT];
    const double unknown = (double)NAN;
    *summary = (pep_summary){.count = (uint64_t)count,
                             .mean = count > 0 ? state[MEAN] : unknown,
                             .sd = count > 1 ? sqrt(state[SQUARES] / (count - 1)) : unknown,
                             .min = count > 0 ? state[LEAST] : unknown,
                             .max = count > 0 ? state[GREATEST] : unknown,
                             .mean_ci95 = {unknown, unknown}};
    if (count > 1) {
        const pep_confidence_interval plain =
            pep_student_ci95(summary->mean, summary->sd / sqrt(count), count - 1);
        const pep_confidence_interval correlated = correlated_interval(state);
        /* However slowly the series drifts, its mean is known no worse than one value tells it. */
        const double most = Z_95 * summary->sd;
        const double half =
            fmax(fmin(correlated.high - summary->mean, most), plain.high - summary->mean);
        summary->mean_ci95 = (pep_confidence_interval){summary->mean - half, summary->mean + half};
    }
    return count > 0 ? PEP_OK : PEP_ERROR_NO_RESULT;
}

pep_status pep_summarize(const double *values, size_t count, pep_summary *summary) {
    if (count && !values) {
        return PEP_ERROR_ARGUMENT;
    }
    pep_tally tally = {{0}};
    for (size_t i = 0; i < count; i++) {
        pep_tally_push(&tally, values[i]);
    }
    return pep_tally_summary(&tally, summary);
}
