/* What an impedance cardiogram has beside its wave: Z0, and the size of both in ohms. */
#ifndef PEP_ANALYSIS_IMPEDANCE_H
#define PEP_ANALYSIS_IMPEDANCE_H

#include "analysis/job/spool.h"
#include "feed.h"

/* Of Z, from the start of the recording up to the sample `end`. */
typedef struct {
    double end, sum, count;
} pep_z_total;

typedef struct {
    bool differentiated;  /* the wave's channel holds Z */
    const pep_channel *z; /* whose mean is Z0; or null */
    size_t z_place;       /* in a block as it is read */
    double given_ohm;     /* Z0 as a number; or NaN */

    pep_spool *totals; /* one for every fraction of a second */
    size_t total_count;
    pep_z_total total;
    double wave_squares, wave_count;

    /* Known once the recording has been read. */
    double ohm_per_unit;          /* of `z`; NaN if it gives no Z0 */
    bool z_assumed, wave_assumed; /* to be in ohms and ohm/s, for their size */
} pep_impedance;

/* By the setting "z0". Returns the channel that must be read for it, or NO_CHANNEL. */
size_t pep_impedance_plan(pep_impedance *self, const pep_feed *feed, const pep_channel *wave,
                          bool differentiated);

/* The first takes each block as it was recorded, and the second its dZ/dt. */
void pep_impedance_add_z(pep_impedance *self, const pep_feed *feed, const pep_block *block);
void pep_impedance_add_wave(pep_impedance *self, const float *wave, size_t count);

/* After the last block. Returns the ohm/s in one unit of the wave, or NaN. */
double pep_impedance_settle(pep_impedance *self, pep_job *job, const pep_channel *wave);

/* The mean Z between two samples, in ohms; NaN if that is unknown. */
double pep_impedance_z0(const pep_impedance *self, double first, double end);

#endif
