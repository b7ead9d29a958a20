/* The simulated rhythm, and what the sensors and their electronics add to it. */
#include "pep/simulator.h"

#include "arena.h"
#include "beat/blank.h"
#include "sim/anatomy.h"
#include "sim/random.h"

enum {
    CHANNELS = SIM_SHAPES + 1, /* the far pulse repeats the near one's shape */
    IMPEDANCE = CHANNELS + 1,  /* its noise's stream comes after the rhythm's */
    LIVE_BEATS = 10,           /* those that can reach one sample, at the fastest rhythm */
    COMB_HARMONICS = 4
};

static const double FIRST_R_S = 0.5;
static const double REACH_BEFORE_R_S = 0.4;
static const double REACH_AFTER_R_S = 1.6;
static const double LEAST_RR_MS = 250;
static const double ECTOPIC_COUPLING = 0.65; /* share of RR after which an ectopic beat comes */
static const double SLOW_SWING_HZ = 0.1;     /* Mayer waves */
static const double ADC_SPAN = 4;
static const double BREATH_OHM = 3;     /* Z's swing, at a breathing level of 1 */
static const double DRIFT_MEMORY_S = 1; /* of the noise in Z, which would wander off without it */

typedef struct {
    double r_s;
    double strength;
    sim_wave waves[SIM_SHAPES];
    pep_beat truth;
} sim_beat;

struct pep_simulator {
    pep_simulator_config config;
    int64_t sample;
    sim_beat beats[LIVE_BEATS]; /* beat n is at n % LIVE_BEATS */
    uint64_t begun, reported, ended;
    double sinus_s; /* the latest beat of the underlying rhythm, whether or not it was pre-empted */
    random_stream rhythm;
    random_stream noise_source[IMPEDANCE + 1];
    double noise[IMPEDANCE + 1];
    double drift_ohm; /* what noise and hum have added up to in Z */
};

size_t pep_simulator_size(const pep_simulator_config *config) {
    arena counted = arena_counting();
    ARENA_ARRAY(&counted, pep_simulator, 1);
    return pep_simulator_config_problem(config) ? 0 : arena_size(&counted);
}

static double swing(double frequency_hz, double time_s) {
    return sin(2 * PI * frequency_hz * time_s);
}

static double share_of_ramp(const pep_simulator_config *config, float start_s, double time_s) {
    const double since_s = time_s - (double)start_s;
    if (since_s <= 0) {
        return 0;
    }
    return since_s < (double)config->ramp_s ? since_s / (double)config->ramp_s : 1;
}

static double on_ramp(const pep_simulator_config *config, float start, float end, double time_s) {
    if (isnan(end)) {
        return (double)start;
    }
    const double there = share_of_ramp(config, config->ramp_start_s, time_s);
    const double back =
        config->recovery_start_s > 0 ? share_of_ramp(config, config->recovery_start_s, time_s) : 0;
    return (double)start + (there - back) * (double)(end - start);
}

static double mean_rr_ms(const pep_simulator_config *config, double time_s) {
    return 60000 / on_ramp(config, config->heart_rate_bpm, config->end_heart_rate_bpm, time_s);
}

static double draw_rr_s(pep_simulator *simulator) {
    const pep_simulator_config *config = &simulator->config;
    const double now_s = simulator->sinus_s;
    const double rr_ms =
        mean_rr_ms(config, now_s) + (double)config->rr_slow_ms * swing(SLOW_SWING_HZ, now_s) +
        (double)config->rr_breathing_ms * swing((double)config->breathing_hz, now_s) +
        (double)config->rr_jitter_ms * random_normal(&simulator->rhythm);
    return fmax(rr_ms, LEAST_RR_MS) / 1000;
}

static void shape_beat(pep_simulator *simulator, sim_beat *beat, bool ectopic) {
    const pep_simulator_config *config = &simulator->config;
    const double breath = swing((double)config->breathing_hz, beat->r_s);
    const sim_physiology body = {
        .rr_ms = mean_rr_ms(config, beat->r_s),
        .pep_ms = on_ramp(config, config->pep_ms, config->end_pep_ms, beat->r_s) +
                  (double)config->pep_breathing_ms * breath +
                  (double)config->pep_jitter_ms * random_normal(&simulator->rhythm),
        .transit_ms = (double)config->transit_ms,
        .ectopic = ectopic};
    const double r = beat->r_s * (double)config->rate_hz;
    beat->strength = 1 + (double)config->breathing_level * breath;
    pep_beat_blank(&beat->truth);
    beat->truth.r = (pep_time){(int64_t)r, min_f((float)(r - floor(r)), 0.999999f)};
    pep_sim_shape_beat(&body, beat->waves, &beat->truth);
}

static sim_beat *beat_number(pep_simulator *simulator, uint64_t number) {
    return &simulator->beats[number % LIVE_BEATS];
}

/* An ectopic beat leaves the sinus node's rhythm alone, so a full pause follows it. */
static void begin_next_beat(pep_simulator *simulator) {
    const sim_beat *last = beat_number(simulator, simulator->begun - 1);
    sim_beat *beat = beat_number(simulator, simulator->begun++);
    const double rr_s = draw_rr_s(simulator);
    const double share = (double)simulator->config.ectopic_share;
    const bool ectopic = random_uniform(&simulator->rhythm) < share / (1 - share) &&
                         last->truth.status != PEP_BEAT_ECTOPIC;
    const double coupling_s = fmax(ECTOPIC_COUPLING * rr_s, LEAST_RR_MS / 1000);
    beat->r_s = simulator->sinus_s + (ectopic ? coupling_s : rr_s);
    simulator->sinus_s += rr_s;
    shape_beat(simulator, beat, ectopic);
    beat->truth.rr_ms = (float)((beat->r_s - last->r_s) * 1000);
}

pep_status pep_simulator_reset(pep_simulator *simulator) {
    if (!simulator) {
        return PEP_ERROR_ARGUMENT;
    }
    simulator->sample = 0;
    simulator->drift_ohm = 0;
    simulator->begun = 1;
    simulator->reported = simulator->ended = 0;
    simulator->rhythm = random_stream_of(simulator->config.seed, CHANNELS);
    for (uint32_t channel = 0; channel <= IMPEDANCE; channel++) {
        simulator->noise_source[channel] = random_stream_of(simulator->config.seed, channel);
        simulator->noise[channel] = random_normal(&simulator->noise_source[channel]);
    }
    simulator->beats[0].r_s = simulator->sinus_s = FIRST_R_S;
    shape_beat(simulator, &simulator->beats[0], false);
    return PEP_OK;
}

pep_status pep_simulator_init(pep_simulator **simulator, void *memory, size_t size,
                              const pep_simulator_config *config) {
    const size_t needed = pep_simulator_size(config);
    if (!simulator || !memory || !needed) {
        return PEP_ERROR_ARGUMENT;
    }
    if (size < needed) {
        return PEP_ERROR_MEMORY;
    }
    arena room = arena_in(memory);
    *simulator = ARENA_ARRAY(&room, pep_simulator, 1);
    (*simulator)->config = *config;
    return pep_simulator_reset(*simulator);
}

static void advance_rhythm(pep_simulator *simulator, double time_s, pep_beat_callback on_truth,
                           void *context) {
    while (simulator->ended + 1 < simulator->begun &&
           beat_number(simulator, simulator->ended)->r_s + REACH_AFTER_R_S < time_s) {
        simulator->ended++;
    }
    while (beat_number(simulator, simulator->begun - 1)->r_s - REACH_BEFORE_R_S < time_s) {
        begin_next_beat(simulator);
    }
    const sim_beat *next = beat_number(simulator, simulator->reported);
    if (next->truth.r.sample <= simulator->sample) {
        simulator->reported++;
        if (on_truth) {
            on_truth(&next->truth, context);
        }
    }
}

static double heart_at(pep_simulator *simulator, int channel, double time_s) {
    const double delay_ms = channel == SIM_SHAPES ? (double)simulator->config.far_delay_ms : 0;
    double sum = 0;
    for (uint64_t number = simulator->ended; number < simulator->begun; number++) {
        const sim_beat *beat = beat_number(simulator, number);
        sum += beat->strength * pep_sim_wave_at(&beat->waves[min_int(channel, SIM_PPG)],
                                                (time_s - beat->r_s) * 1000 - delay_ms);
    }
    return sum;
}

static double chest_at(const pep_simulator_config *config, double time_s) {
    return (double)config->breathing_level * swing((double)config->breathing_hz, time_s + 1);
}

/* What every channel picks up alike: the chest's movement, the mains and the radio. */
static double pickup_at(const pep_simulator_config *config, double time_s) {
    double sum = chest_at(config, time_s);
    if (config->mains_level > 0) {
        sum += (double)config->mains_level * swing((double)config->mains_hz, time_s);
    }
    for (int k = 1; config->comb_level > 0 && k <= COMB_HARMONICS; k++) {
        sum += (double)config->comb_level / k * swing(k * (double)config->comb_hz, time_s);
    }
    return sum;
}

static double draw_noise(pep_simulator *simulator, int channel, double memory) {
    const pep_simulator_config *config = &simulator->config;
    const float level = channel == SIM_ECG ? config->ecg_noise_level : config->wave_noise_level;
    simulator->noise[channel] =
        memory * simulator->noise[channel] +
        sqrt(1 - square(memory)) * random_normal(&simulator->noise_source[channel]);
    return (double)level * simulator->noise[channel];
}

/* What the beats have taken from Z and not yet given back. They give it back at an even rate, which
 * moves no landmark of its derivative. */
static double ejected_ohm(pep_simulator *simulator, double time_s) {
    double sum = 0;
    for (uint64_t number = simulator->ended; number + 1 < simulator->begun; number++) {
        const sim_beat *beat = beat_number(simulator, number);
        const sim_wave *wave = &beat->waves[SIM_ICG];
        const double since_s = time_s - beat->r_s;
        const double lasts_s =
            fmin(beat_number(simulator, number + 1)->r_s - beat->r_s, REACH_AFTER_R_S);
        const double returned = fmin(fmax(since_s / lasts_s, 0), 1);
        sum += beat->strength * (pep_sim_wave_area(wave, since_s * 1000) -
                                 returned * pep_sim_wave_area(wave, HUGE_VAL));
    }
    return sum / 1000;
}

/* Noise and hum are added up, so that dZ/dt has as much of them as the ICG. */
static double impedance_at(pep_simulator *simulator, double time_s, double pickup, double noise) {
    const pep_simulator_config *config = &simulator->config;
    const double chest = chest_at(config, time_s);
    simulator->drift_ohm +=
        (pickup - chest + noise - simulator->drift_ohm / DRIFT_MEMORY_S) / (double)config->rate_hz;
    return (double)config->z0_ohm + BREATH_OHM * chest - ejected_ohm(simulator, time_s) -
           simulator->drift_ohm;
}

static float digitise(double value, uint32_t bits) {
    if (bits == 0) {
        return (float)value;
    }
    const double codes = ldexp(1, (int)bits);
    return (float)fmin(fmax(round((value / ADC_SPAN + 0.5) * codes), 0), codes - 1);
}

pep_status pep_simulator_pull(pep_simulator *simulator, const pep_simulator_output *output,
                              size_t count, pep_beat_callback on_truth, void *context) {
    if (!simulator || !output) {
        return PEP_ERROR_ARGUMENT;
    }
    const pep_simulator_config *config = &simulator->config;
    float *const channels[CHANNELS] = {output->ecg, output->bcg, output->scg,
                                       output->icg, output->ppg, output->far_ppg};
    const double noise_memory =
        exp(-2 * PI * (double)config->noise_corner_hz / (double)config->rate_hz);
    for (size_t i = 0; i < count; i++, simulator->sample++) {
        const double time_s = (double)simulator->sample / (double)config->rate_hz;
        const double pickup = pickup_at(config, time_s);
        advance_rhythm(simulator, time_s, on_truth, context);
        for (int channel = 0; channel < CHANNELS; channel++) {
            if (channels[channel]) {
                const double value = heart_at(simulator, channel, time_s) + pickup +
                                     draw_noise(simulator, channel, noise_memory);
                channels[channel][i] = digitise(value, config->adc_bits);
            }
        }
        if (output->impedance) {
            const double noise = draw_noise(simulator, IMPEDANCE, noise_memory);
            output->impedance[i] = (float)impedance_at(simulator, time_s, pickup, noise);
        }
    }
    return PEP_OK;
}
