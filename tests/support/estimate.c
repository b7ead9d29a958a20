#include "estimate.h"

#include "guarded.h"

static const double SAME_BEAT_S = 0.05;
static const double CUT_SHORT_S = 0.6;
static const double R_TOLERANCE_MS = 1.5;

const char *sensor_name(pep_sensor sensor) {
    static const char *const NAMES[] = {"ECG", "BCG", "SCG", "ICG", "PPG"};
    return NAMES[sensor];
}

const char *mode_name(mode how) {
    return how == PRIMED ? "primed" : "live";
}

pep_simulator_config quiet_config(float rate_hz) {
    pep_simulator_config config = pep_simulator_config_defaults(rate_hz);
    config.ecg_noise_level = 0.005f;
    config.wave_noise_level = 0.01f;
    return config;
}

recording quiet_recording(float rate_hz, double seconds) {
    const pep_simulator_config config = quiet_config(rate_hz);
    return recording_simulate(&config, seconds);
}

size_t sample_at(const recording *of, double time_s) {
    return (size_t)(time_s * (double)of->rate_hz);
}

stream stream_open(const pep_config *config) {
    const size_t size = pep_estimator_size(config);
    stream open = {.sensor = config->sensor, .memory = guarded_new(size)};
    assert_ok(pep_estimator_init(&open.estimator, open.memory, size, config));
    assert_ok(pep_estimator_enable_landmarks(open.estimator));
    return open;
}

void stream_push(stream *into, const recording *from, size_t first, size_t end) {
    assert_ok(pep_estimator_push(into->estimator, from->ecg + first,
                                 recording_wave(from, into->sensor) + first, end - first,
                                 beats_collect, &into->beats));
}

beat_list stream_close(stream *open) {
    assert_ok(pep_estimator_flush(open->estimator, beats_collect, &open->beats));
    guarded_free(open->memory);
    return open->beats;
}

beat_list estimate(const pep_config *config, const recording *of, mode how) {
    if (how == LIVE) {
        stream live = stream_open(config);
        stream_push(&live, of, 0, of->count);
        return stream_close(&live);
    }
    const size_t size = pep_estimator_size(config);
    void *memory = guarded_new(size);
    beat_list beats = {0};
    assert_ok(pep_analyze(config, of->ecg, recording_wave(of, config->sensor), of->count,
                          beats_collect, &beats, memory, size));
    guarded_free(memory);
    return beats;
}

beat_list estimate_default(pep_sensor sensor, const recording *of, mode how) {
    const pep_config config = pep_config_defaults(sensor, of->rate_hz);
    return estimate(&config, of, how);
}

/* The beat of `list` that is the same heartbeat as `beat`, or null. */
static const pep_beat *partner(const beat_list *list, const pep_beat *beat, double rate_hz) {
    const pep_beat *nearest = list->count ? beats_nearest(list, beat_position(beat)) : NULL;
    return nearest && fabs(beat_position(nearest) - beat_position(beat)) < SAME_BEAT_S * rate_hz
               ? nearest
               : NULL;
}

/* Unlike fmax(), keeps NaN. */
static double worse(double worst, double error) {
    return is_unknown(error) || fabs(error) > worst ? fabs(error) : worst;
}

static void add_pair(score *sum, const pep_beat *found, const pep_beat *truth, double rate_hz) {
    const double error_ms = (double)(found->pep_ms - truth->pep_ms);
    sum->worst_r_ms =
        worse(sum->worst_r_ms, (beat_position(found) - beat_position(truth)) * 1000 / rate_hz);
    if (!is_unknown(error_ms)) {
        sum->timed++;
        sum->covered += fabs(error_ms) <= (double)found->u95_ms;
        sum->worst_ms = worse(sum->worst_ms, error_ms);
        sum->bias_ms += error_ms;
        sum->rms_ms += error_ms * error_ms;
    }
}

static bool lies_in(const pep_beat *beat, double first, double end) {
    return beat_position(beat) >= first && beat_position(beat) < end;
}

score score_between(const beat_list *beats, const recording *of, double first_s, double end_s) {
    const double rate_hz = (double)of->rate_hz;
    const double first = first_s * rate_hz;
    const double end = fmin(end_s * rate_hz, (double)of->count - CUT_SHORT_S * rate_hz);
    score sum = {0};
    for (size_t i = 0; i < of->truth.count; i++) {
        const pep_beat *truth = &of->truth.items[i];
        if (lies_in(truth, first, end)) {
            const pep_beat *found = partner(beats, truth, rate_hz);
            sum.missed += !found;
            sum.normal += truth->status == PEP_BEAT_OK;
            if (found && truth->status == PEP_BEAT_OK) {
                add_pair(&sum, found, truth, rate_hz);
            }
        }
    }
    for (size_t i = 0; i < beats->count; i++) {
        const pep_beat *beat = &beats->items[i];
        sum.invented += lies_in(beat, first, end) && !partner(&of->truth, beat, rate_hz);
        assert_true(beat->status == PEP_BEAT_OK || is_unknown((double)beat->pep_ms));
    }
    sum.bias_ms /= (double)sum.timed;
    sum.rms_ms = sqrt(sum.rms_ms / (double)sum.timed);
    return sum;
}

score score_from(const beat_list *beats, const recording *of, double first_s) {
    return score_between(beats, of, first_s, (double)INFINITY);
}

double tolerance_ms(pep_sensor sensor) {
    return sensor == PEP_SENSOR_ICG ? 6 : 2;
}

void expect_nothing_wrong(score result, pep_sensor sensor) {
    assert_true(result.normal > 0);
    expect_equal(result.missed, 0);
    expect_equal(result.invented, 0);
    expect_between(result.worst_r_ms, 0, R_TOLERANCE_MS);
    expect_between(result.worst_ms, 0, tolerance_ms(sensor));
}

void expect_all_timed(score result, pep_sensor sensor) {
    expect_nothing_wrong(result, sensor);
    expect_equal(result.timed, result.normal - result.missed);
}

void expect_same_beats(const beat_list *changed, const beat_list *plain, double later_ms,
                       double within_ms) {
    size_t other_statuses = 0;
    double worst_r_samples = 0;
    double worst_change_ms = 0;
    expect_equal(changed->count, plain->count);
    expect_between(beats_with_status(plain, PEP_BEAT_OK), 1, plain->count);
    for (size_t i = 0; changed->count == plain->count && i < plain->count; i++) {
        const pep_beat *before = &plain->items[i];
        const pep_beat *after = &changed->items[i];
        other_statuses += after->status != before->status;
        worst_r_samples = worse(worst_r_samples, beat_position(after) - beat_position(before));
        if (after->status == PEP_BEAT_OK && before->status == PEP_BEAT_OK) {
            worst_change_ms =
                worse(worst_change_ms, (double)(after->pep_ms - before->pep_ms) - later_ms);
        }
    }
    expect_equal(other_statuses, 0);
    expect_between(worst_r_samples, 0, 0.5);
    expect_between(worst_change_ms, 0, within_ms);
}

size_t beats_with_flag(const beat_list *list, pep_beat_flag flag) {
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++) {
        count += (list->items[i].flags & (uint32_t)flag) != 0;
    }
    return count;
}
