#include "recording.h"

#include "check.h"
#include "guarded.h"

pep_simulator_config recording_steady_config(float rate_hz) {
    pep_simulator_config config = pep_simulator_config_defaults(rate_hz);
    config.rr_jitter_ms = config.rr_breathing_ms = config.rr_slow_ms = 0;
    config.pep_jitter_ms = config.pep_breathing_ms = 0;
    config.breathing_level = config.ecg_noise_level = config.wave_noise_level = 0;
    return config;
}

recording recording_simulate(const pep_simulator_config *config, double seconds) {
    const size_t count = (size_t)(seconds * (double)config->rate_hz);
    const size_t bytes = count * sizeof(float);
    recording made = {.rate_hz = config->rate_hz, .count = count};
    const pep_simulator_output output = {.ecg = made.ecg = guarded_new(bytes),
                                         .bcg = made.bcg = guarded_new(bytes),
                                         .scg = made.scg = guarded_new(bytes),
                                         .icg = made.icg = guarded_new(bytes),
                                         .ppg = made.ppg = guarded_new(bytes),
                                         .far_ppg = made.far_ppg = guarded_new(bytes)};
    const size_t size = pep_simulator_size(config);
    void *memory = guarded_new(size);
    pep_simulator *simulator = NULL;
    assert_ok(pep_simulator_init(&simulator, memory, size, config));
    assert_ok(pep_simulator_pull(simulator, &output, count, beats_collect, &made.truth));
    guarded_free(memory);
    return made;
}

float *recording_wave(const recording *of, pep_sensor sensor) {
    float *const waves[] = {[PEP_SENSOR_NONE] = of->ecg,
                            [PEP_SENSOR_BCG] = of->bcg,
                            [PEP_SENSOR_SCG] = of->scg,
                            [PEP_SENSOR_ICG] = of->icg,
                            [PEP_SENSOR_PPG] = of->ppg};
    return waves[sensor];
}

void recording_free(recording *unwanted) {
    for (int sensor = PEP_SENSOR_NONE; sensor <= PEP_SENSOR_PPG; sensor++) {
        guarded_free(recording_wave(unwanted, (pep_sensor)sensor));
    }
    guarded_free(unwanted->far_ppg);
    beats_free(&unwanted->truth);
}

void fill_samples(float *samples, size_t first, size_t end, float value) {
    for (size_t i = first; i < end; i++) {
        samples[i] = value;
    }
}
