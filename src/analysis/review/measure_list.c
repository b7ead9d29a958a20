/* The measures' names, which a report needs too. */
#include "measures.h"

#define KEYS(name, unit)                                                                           \
    name unit, {                                                                                   \
        name "_change" unit, name "_change_low" unit, name "_change_high" unit                     \
    }

static const pep_measure MEASURES[MEASURE_COUNT] = {
    {KEYS("heart_rate", "_bpm"), "Heart rate", "bpm", 1},
    {KEYS("pep_r", "_ms"), "PEP from R", "ms", 1},
    {KEYS("pep_q", "_ms"), "PEP from Q", "ms", 1},
    {KEYS("lvet", "_ms"), "LVET", "ms", 1},
    {KEYS("dzdt_max", "_ohm_s"), "dZ/dt max", "\u03A9/s", 3},
    {KEYS("z0", "_ohm"), "Z0", "\u03A9", 2},
    {KEYS("stroke_volume", "_ml"), "Stroke volume", "ml", 1},
    {KEYS("cardiac_output", "_l_min"), "Cardiac output", "l/min", 2},
    {KEYS("heather", "_ohm_s2"), "Heather index", "\u03A9/s\u00B2", 2},
    {KEYS("sdnn", "_ms"), "SDNN", "ms", 1},
    {KEYS("rmssd", "_ms"), "RMSSD", "ms", 1},
    {KEYS("rsa", "_ln_ms2"), "RSA", "ln ms\u00B2", 2}};

const pep_measure *pep_measure_at(size_t index) {
    return index < MEASURE_COUNT ? &MEASURES[index] : NULL;
}
