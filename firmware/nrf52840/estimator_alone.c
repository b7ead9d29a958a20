/* Never run. Linked, it holds what a streaming program needs of libpep, libc and libm, and no more.
 */
#include "pep/estimator.h"

void estimator_alone(void *memory, const int16_t *codes, pep_beat_callback on_beat);

void estimator_alone(void *memory, const int16_t *codes, pep_beat_callback on_beat) {
    const pep_config config = pep_config_defaults(PEP_SENSOR_BCG, 1000.0f);
    pep_estimator *estimator = NULL;
    pep_estimator_init(&estimator, memory, pep_estimator_size(&config), &config);
    pep_estimator_push_int16(estimator, codes + 1, codes, 2, 1, on_beat, NULL);
    pep_estimator_skip(estimator, 1, on_beat, NULL);
    pep_estimator_disturb(estimator);
    pep_estimator_flush(estimator, on_beat, NULL);
}
