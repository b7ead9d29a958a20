/* The unit of an impedance or of its derivative, as a file spells it. */
#ifndef PEP_ANALYSIS_OHMS_H
#define PEP_ANALYSIS_OHMS_H

#include "feed.h"

typedef enum { UNIT_UNSTATED, UNIT_OTHER, UNIT_OHM, UNIT_OHM_PER_S } pep_unit_kind;

typedef struct {
    pep_unit_kind kind;
    double ohms; /* in one of the unit: 0.001 for a milliohm */
} pep_ohm_unit;

/* From the channel's unit, or else from the ending of its name: "Z (Ohm)", "dzdt_ohm_s". */
pep_ohm_unit pep_ohm_unit_of(const pep_channel *channel);

#endif
