/* What the estimator must know about the wearable's circuit and radio. */
#include "device.h"

static const float BCG_DELAY_MS = 1.30f; /* in the analogue front end */
static const float ECG_DELAY_MS = 1.36f;
/* A scan reads the ECG this long after the BCG, so its events seem that much earlier. */
static const float SCAN_MS = 0.012f;

/* The range of pep_config::comb_hz. A faster comb lies above the signals' band. */
static const float LOWEST_COMB_HZ = 4;
static const float HIGHEST_COMB_HZ = 60;

pep_config pep_device_config(pep_device_settings settings, float true_rate_hz) {
    const bool both = settings.channels == PEP_CHANNELS_BOTH;
    pep_config config = pep_config_defaults(both ? settings.sensor : PEP_SENSOR_NONE, true_rate_hz);
    config.origin = settings.origin;
    config.invert_wave = settings.invert_wave;
    config.skew_ms = BCG_DELAY_MS - (ECG_DELAY_MS - SCAN_MS);
    config.ecg_step = config.wave_step = 1;

    const float packet_hz = true_rate_hz * (both ? 2.0f : 1.0f) / PEP_PACKET_CODES;
    if ((settings.output & PEP_OUTPUT_SAMPLES) && packet_hz >= LOWEST_COMB_HZ &&
        packet_hz <= HIGHEST_COMB_HZ) {
        config.comb_hz = packet_hz;
    }
    return config;
}
