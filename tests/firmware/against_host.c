#include "against_host.h"

#include "device.h"
#include "playback.h"

enum { MAX_SAMPLES = 1 << 18 };

static const double TOLERANCE_MS = 0.05;

/* Sits between the recording and the ADC, so the host's input owes nothing to the image. */
static struct {
    analog_source source;
    int16_t codes[INPUTS][MAX_SAMPLES];
    size_t counts[INPUTS];
} tap;

static double tapped_level(void *context, analog_input input, double time_s) {
    (void)context;
    const double code = round(tap.source.level(tap.source.context, input, time_s));
    assert_true(tap.counts[input] < MAX_SAMPLES);
    tap.codes[input][tap.counts[input]++] = (int16_t)code;
    return code;
}

static void estimate_on_host(const pep_device_status *status, beat_log *log) {
    static unsigned char memory[PEP_ESTIMATOR_SIZE_MAX];
    const pep_config config = pep_device_config(status->settings, status->true_rate_hz);
    pep_estimator *estimator;
    assert_in_range(status->sample_count, tap.counts[INPUT_ECG] - 60, tap.counts[INPUT_ECG]);
    assert_ok(pep_estimator_init(&estimator, memory, sizeof memory, &config));
    assert_ok(pep_estimator_push_int16(estimator, tap.codes[INPUT_ECG], tap.codes[INPUT_BCG], 1,
                                       (size_t)status->sample_count, log_beat, log));
    assert_ok(pep_estimator_flush(estimator, log_beat, log));
}

static void compare(const pep_beat *image, const pep_beat *host, double rate_hz,
                    comparison *total) {
    const double r_samples =
        (double)(image->r.sample - host->r.sample) + (double)(image->r.fraction - host->r.fraction);
    assert_near(r_samples / rate_hz * 1000, 0, TOLERANCE_MS);
    assert_int_equal(image->status, host->status);
    assert_int_equal(image->flags, host->flags);
    total->beats++;
    if (host->status == PEP_BEAT_OK) {
        assert_near(image->pep_ms, host->pep_ms, TOLERANCE_MS);
        assert_near(image->u95_ms, host->u95_ms, TOLERANCE_MS);
        total->worst_ms = fmax(total->worst_ms, fabs((double)(image->pep_ms - host->pep_ms)));
        total->timed++;
    }
}

void play_against_host(experiment setup, comparison *total) {
    static beat_log host;
    held_recording playback = {0};
    pep_io_error error;
    if (!playback_load(&playback, setup.path, setup.names, &error)) {
        fail_msg("%s", error.message);
    }
    tap.source = playback_source(&playback);
    tap.counts[INPUT_BCG] = tap.counts[INPUT_ECG] = host.count = 0;
    test_rig *rig = rig_open((analog_source){tapped_level, NULL});
    client_record(&rig->client, setup.rate_hz, setup.output, playback_duration_s(&playback));
    rig_run(rig, 0.1);
    assert_int_equal(rig->status.overruns + rig->status.dropped_packets, 0);

    estimate_on_host(&rig->status, &host);
    assert_int_equal(rig->received.count, host.count);
    for (size_t i = 0; i < host.count; i++) {
        compare(&rig->received.beats[i], &host.beats[i], setup.rate_hz, total);
    }
    rig_close(rig);
    playback_free(&playback);
}
