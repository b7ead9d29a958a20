#include "pep/beat.h"

#include "beat/blank.h"

#include <math.h>

void pep_beat_blank(pep_beat *beat) {
    *beat = (pep_beat){.status = PEP_BEAT_OK,
                       .rr_ms = NAN,
                       .qrs_onset_ms = NAN,
                       .qrs_end_ms = NAN,
                       .s_ms = NAN,
                       .pep_ms = NAN,
                       .ensemble_ms = NAN,
                       .u95_ms = NAN,
                       .bound_ms = NAN,
                       .quality = NAN,
                       .rival_ms = NAN};
    for (int i = 0; i < PEP_LANDMARK_SLOTS; i++) {
        beat->landmark_ms[i] = NAN;
    }
}

const char *pep_beat_status_string(pep_beat_status status) {
    switch (status) {
    case PEP_BEAT_OK:
        return "ok";
    case PEP_BEAT_LEARNING:
        return "learning";
    case PEP_BEAT_NOISY:
        return "noisy";
    case PEP_BEAT_ECTOPIC:
        return "ectopic";
    case PEP_BEAT_GAP:
        return "gap";
    case PEP_BEAT_CLIPPED:
        return "clipped";
    case PEP_BEAT_NO_EVENT:
        return "no_event";
    }
    return "unknown";
}

double pep_time_seconds(pep_time time, double rate_hz) {
    return rate_hz > 0 ? ((double)time.sample + (double)time.fraction) / rate_hz : (double)NAN;
}
