#include "derived/hrv_series.h"
#include "numeric.h"

enum { FEWEST_VALUES = 5 }; /* an SD of fewer is uncertain by more than a third */

static const double MS_PER_MINUTE = 60000;
static const double BLOCK_S = 300;
/* Just over, so that rounding cannot make a difference of exactly 50 ms count. */
static const double NN50_MS = 50.000001;

/* Welford's running mean and sum of squares. */
typedef struct {
    size_t count;
    double mean, squares;
} moments;

static void add(moments *so_far, double value) {
    const double step = value - so_far->mean;
    so_far->mean += step / (double)++so_far->count;
    so_far->squares += step * (value - so_far->mean);
}

static double sd_of(moments all, size_t fewest) {
    return all.count >= fewest ? sqrt(all.squares / (double)(all.count - 1)) : (double)NAN;
}

static double seconds_in(moments intervals) {
    return intervals.mean * (double)intervals.count / (double)MS_PER_S;
}

static void measure_intervals(const double *nn_ms, size_t count, pep_hrv_indices *out) {
    moments all = {0};
    double shortest = (double)NAN;
    double longest = (double)NAN;
    for (size_t i = 0; i < count; i++) {
        if (!isnan(nn_ms[i])) {
            add(&all, nn_ms[i]);
            shortest = fmin(shortest, nn_ms[i]);
            longest = fmax(longest, nn_ms[i]);
        }
    }
    const bool enough = all.count >= FEWEST_VALUES;
    out->intervals = all.count;
    out->normal_s = seconds_in(all);
    out->mean_nn_ms = all.count ? all.mean : (double)NAN;
    out->mean_rate_bpm = MS_PER_MINUTE / out->mean_nn_ms;
    out->min_rate_bpm = enough ? MS_PER_MINUTE / longest : (double)NAN;
    out->max_rate_bpm = enough ? MS_PER_MINUTE / shortest : (double)NAN;
    out->rate_range_bpm = out->max_rate_bpm - out->min_rate_bpm;
    out->rate_ratio = out->max_rate_bpm / out->min_rate_bpm;
    out->sdnn_ms = sd_of(all, FEWEST_VALUES);
    out->cv_percent = 100 * out->sdnn_ms / out->mean_nn_ms;
}

static void measure_pairs(const double *nn_ms, size_t count, pep_hrv_indices *out) {
    moments differences = {0};
    moments sums = {0};
    double squares = 0;
    size_t large = 0;
    for (size_t i = 1; i < count; i++) {
        const double difference = nn_ms[i] - nn_ms[i - 1];
        if (!isnan(difference)) {
            add(&differences, difference);
            add(&sums, nn_ms[i] + nn_ms[i - 1]);
            squares += square(difference);
            large += fabs(difference) > NN50_MS;
        }
    }
    const double pairs = sums.count >= FEWEST_VALUES ? (double)sums.count : (double)NAN;
    out->differences = sums.count;
    out->rmssd_ms = sqrt(squares / pairs);
    out->pnn50_percent = 100 * (double)large / pairs;
    out->sd1_ms = sd_of(differences, FEWEST_VALUES) / sqrt(2);
    out->sd2_ms = sd_of(sums, FEWEST_VALUES) / sqrt(2);
}

/* A block counts if the series runs nearly to its end, and normal intervals fill half of it. */
static void measure_blocks(const double *t_s, const double *nn_ms, size_t count, hrv_extent extent,
                           pep_hrv_indices *out) {
    moments means = {0};
    moments sds = {0};
    size_t at = 0;
    for (size_t number = 0;
         extent.first_s + (double)number * BLOCK_S + NEARLY_FIVE_MINUTES_S <= extent.last_s;
         number++) {
        const double end_s = (double)(number + 1) * BLOCK_S;
        moments block = {0};
        for (; at < count && (isnan(nn_ms[at]) || t_s[at] - extent.first_s < end_s); at++) {
            if (!isnan(nn_ms[at])) {
                add(&block, nn_ms[at]);
            }
        }
        if (seconds_in(block) >= BLOCK_S / 2 && block.count >= FEWEST_VALUES) {
            add(&means, block.mean);
            add(&sds, sd_of(block, FEWEST_VALUES));
        }
        if (at == count) {
            break;
        }
    }
    out->blocks = means.count;
    out->sdann_ms = sd_of(means, 2);
    out->sdnn_index_ms = sds.count >= 2 ? sds.mean : (double)NAN;
}

pep_status pep_hrv_measure(const double *t_s, const double *nn_ms, size_t count,
                           pep_hrv_indices *indices) {
    hrv_extent extent;
    if (!indices || !hrv_survey(t_s, nn_ms, count, &extent)) {
        return PEP_ERROR_ARGUMENT;
    }
    *indices = (pep_hrv_indices){0};
    measure_intervals(nn_ms, count, indices);
    measure_pairs(nn_ms, count, indices);
    measure_blocks(t_s, nn_ms, count, extent, indices);
    return indices->intervals ? PEP_OK : PEP_ERROR_NO_RESULT;
}
