/** @file
 * A simulated person: ECG, BCG, SCG, ICG and two pulses, with the true time of every landmark.
 *
 * Each beat is a sum of Gaussian waves, and the true times are located on that sum before noise is
 * added. R and each channel's main wave are about 1 high; levels below are in that unit.
 */
#ifndef PEP_SIMULATOR_H
#define PEP_SIMULATOR_H

#include "pep/beat.h"

PEP_BEGIN_DECLS

/** Settings, with their defaults. */
typedef struct pep_simulator_config {
    float rate_hz;            /**< 20 to #PEP_MAX_RATE_HZ. */
    float heart_rate_bpm;     /**< 70; 20 to 220. */
    float end_heart_rate_bpm; /**< After the ramp; NaN (the default) for no change. */
    float pep_ms;             /**< From R to I, AO and B: 80; 30 to 160. */
    float end_pep_ms;         /**< After the ramp; NaN (the default) for no change. */
    float ramp_start_s;       /**< When heart rate and PEP start to change: 20. */
    float ramp_s;             /**< How long they take: 60. */
    float rr_jitter_ms;       /**< SD of the random part of RR: 10. */
    float rr_breathing_ms;    /**< Amplitude of RR's swing with breathing: 25. */
    float rr_slow_ms;         /**< Amplitude of RR's swing at 0.1 Hz: 15. */
    float pep_jitter_ms;      /**< SD of the random part of PEP: 1; at most 10. */
    float pep_breathing_ms;   /**< Amplitude of PEP's swing with breathing: 2; at most 20. */
    float breathing_hz;       /**< 0.25. */
    float breathing_level;    /**< Swing of the baselines and of the waves' heights: 0.1. */
    float ectopic_share;      /**< Share of beats that are early and ventricular: 0; at most 0.5. */
    float transit_ms;         /**< From ejection to the near pulse's bend: 100; 20 to 300. */
    float far_delay_ms;       /**< How much later the far pulse comes: 60; at most 200. */
    float ecg_noise_level;    /**< RMS: 0.01. */
    float wave_noise_level;   /**< RMS on every other channel: 0.05. */
    float noise_corner_hz;    /**< Noise falls off above this: 40. Infinity makes it white. */
    float mains_hz;           /**< 50. */
    float mains_level;        /**< Amplitude: 0. */
    float comb_hz;            /**< Fundamental of the radio's comb: 10. */
    float comb_level;         /**< Its amplitude, and over k that of harmonics 2 to 4: 0. */
    uint32_t adc_bits; /**< 4 to 24 gives codes, full scale being -2 to 2. Default 0: none. */
    uint32_t seed;     /**< The same seed gives the same recording: 1. */
    /** When heart rate and PEP start to go back, by a ramp as long as the first, which must have
     * ended. Default 0: never. */
    float recovery_start_s;
    float z0_ohm;         /**< The mean impedance of the chest: 25; at most 1000. */
    uint64_t reserved[7]; /**< Zero. */
} pep_simulator_config;

/** Where to write samples. Null channels are skipped, which changes none of the others. */
typedef struct pep_simulator_output {
    float *ecg;     /**< A lead II. */
    float *bcg;     /**< See #PEP_SENSOR_BCG. */
    float *scg;     /**< See #PEP_SENSOR_SCG. */
    float *icg;     /**< See #PEP_SENSOR_ICG. */
    float *ppg;     /**< The near pulse, whose times are reported. */
    float *far_ppg; /**< The same pulse, `far_delay_ms` later. */
    /** The chest's impedance Z, in ohms even with an ADC. Each beat lowers it at the rate of the
     * ICG's wave, in ohm/s, and it comes back evenly until the next R. */
    float *impedance;
    float *reserved[3]; /**< Null. */
} pep_simulator_output;

/** A resting adult, sampled at @p rate_hz. */
PEP_API pep_simulator_config pep_simulator_config_defaults(float rate_hz);

/** Null if @p config is valid, otherwise a static sentence that says what is wrong. */
PEP_API const char *pep_simulator_config_problem(const pep_simulator_config *config);

/** The simulator's state. Its output does not depend on how it is cut into blocks. */
typedef struct pep_simulator pep_simulator;

/** Bytes for these settings. */
PEP_API size_t pep_simulator_size(const pep_simulator_config *config);

/** Starts a recording in @p memory. */
PEP_API pep_status pep_simulator_init(pep_simulator **simulator, void *memory, size_t size,
                                      const pep_simulator_config *config);

/** Writes the next @p count samples. @p on_truth, which may be null, gets the true times of each
 * beat whose R is among them; an ectopic beat has that status and no PEP. */
PEP_API pep_status pep_simulator_pull(pep_simulator *simulator, const pep_simulator_output *output,
                                      size_t count, pep_beat_callback on_truth, void *context);

/** Starts the same recording again. */
PEP_API pep_status pep_simulator_reset(pep_simulator *simulator);

PEP_END_DECLS

#endif
