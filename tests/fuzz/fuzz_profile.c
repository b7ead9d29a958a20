/* The input is a byte that sets a simulated heart's PEP, then a profile. Its checksum is renewed,
 * since no search would find one, and an estimator then times that heart with it. */
#include "bytes.h"
#include "crc32.h"
#include "fuzz.h"
#include "pep/profile.h"
#include "pep/simulator.h"

#include <math.h>
#include <stdlib.h>

enum { RATE_HZ = 125, SAMPLES = 8 * RATE_HZ, LEAST_PEP_MS = 30, PEP_CHOICES = 131 };

typedef struct {
    float ecg[SAMPLES], waves[PEP_SENSOR_ICG + 1][SAMPLES];
    bool is_made;
} heart;

static void simulate(heart *made, unsigned pep_ms) {
    pep_simulator_config config = pep_simulator_config_defaults(RATE_HZ);
    config.heart_rate_bpm = 100;
    config.pep_ms = (float)pep_ms;
    const size_t size = pep_simulator_size(&config);
    void *memory = malloc(size);
    pep_simulator *simulator = NULL;
    const pep_simulator_output output = {.ecg = made->ecg,
                                         .bcg = made->waves[PEP_SENSOR_BCG],
                                         .scg = made->waves[PEP_SENSOR_SCG],
                                         .icg = made->waves[PEP_SENSOR_ICG]};
    PROMISE(pep_simulator_init(&simulator, memory, size, &config) == PEP_OK);
    PROMISE(pep_simulator_pull(simulator, &output, SAMPLES, NULL, NULL) == PEP_OK);
    made->is_made = true;
    free(memory);
}

/* Simulating takes far longer than timing, so each heart is kept. */
static const heart *heart_of(uint8_t choice) {
    static heart hearts[PEP_CHOICES];
    heart *chosen = &hearts[choice % PEP_CHOICES];
    if (!chosen->is_made) {
        simulate(chosen, LEAST_PEP_MS + choice % (unsigned)PEP_CHOICES);
    }
    return chosen;
}

static void check_beat(const pep_beat *beat, void *context) {
    (void)context;
    const bool timed = beat->status == PEP_BEAT_OK;
    PROMISE(timed ? isfinite(beat->pep_ms + beat->u95_ms) : isnan(beat->pep_ms));
    PROMISE(!(beat->flags & PEP_FLAG_AMBIGUOUS) == !isfinite(beat->rival_ms));
}

static void time_beats(const heart *of, pep_sensor sensor, const uint8_t *profile, size_t size) {
    const pep_config config = pep_config_defaults(sensor, RATE_HZ);
    const size_t room = pep_estimator_size(&config);
    void *memory = malloc(room);
    pep_estimator *estimator = NULL;
    PROMISE(pep_estimator_init(&estimator, memory, room, &config) == PEP_OK);
    PROMISE(pep_estimator_enable_landmarks(estimator) == PEP_OK);
    PROMISE(pep_estimator_use_profile(estimator, profile, size) == PEP_OK);
    PROMISE(pep_estimator_push(estimator, of->ecg, of->waves[sensor], SAMPLES, check_beat, NULL) ==
            PEP_OK);
    uint8_t next[PEP_PROFILE_MAX_BYTES];
    size_t next_size = 0;
    if (pep_estimator_profile(estimator, next, &next_size) == PEP_OK) {
        PROMISE(!pep_profile_problem(next, next_size));
    }
    PROMISE(pep_estimator_flush(estimator, check_beat, NULL) == PEP_OK);
    free(memory);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    input rest = {data, size};
    const uint8_t choice = take_byte(&rest);
    uint8_t *profile = exact_copy(rest);
    if (rest.size >= sizeof(uint32_t)) {
        uint8_t *checksum = profile + rest.size - sizeof(uint32_t);
        put_u32(&checksum, pep_crc32(0, profile, rest.size - sizeof(uint32_t)));
    }
    pep_profile_info info;
    const bool whole = pep_profile_describe(profile, rest.size, &info) == PEP_OK;
    PROMISE(whole == !pep_profile_problem(profile, rest.size));
    for (size_t i = 0; whole && i < info.template_count; i++) {
        pep_template shape;
        PROMISE(pep_profile_template(profile, rest.size, i, &shape) == PEP_OK);
        PROMISE(isfinite(shape.landmark_ms) && shape.rr_ms > 0);
    }
    if (whole) {
        PROMISE(rest.size <= PEP_PROFILE_MAX_BYTES);
        time_beats(heart_of(choice), info.sensor, profile, rest.size);
    }
    free(profile);
    return 0;
}
