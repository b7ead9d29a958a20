#include "timing/sensor.h"
const sensor_rules pep_ppg_rules = {0};
void pep_ppg_landmarks(const wave_view *template, const wave_view *beat, float place,
                       float *landmark_ms) {
    (void)template;
    (void)beat;
    (void)place;
    (void)landmark_ms;
}
