/* One person's pressure curves: fitted, described and read back. */
#ifndef PEP_ANALYSIS_CALIBRATION_H
#define PEP_ANALYSIS_CALIBRATION_H

#include "pep/pressure.h"
#include "rj_table.h"

/* Every output carries this. */
#define PRESSURE_NOTICE "Research estimate: not a measurement of blood pressure."

typedef struct {
    pep_pressure_curve curves[PRESSURE_KINDS]; /* both have the same range of RJ */
    size_t readings;
} pep_calibration;

/* `path` names the readings in messages. */
pep_calibration pep_calibration_fit(pep_job *job, const pep_cuff_readings *readings,
                                    const char *path);

pep_calibration pep_calibration_load(pep_job *job, const char *path);

/* Gives the job the record "calibration", which is what the file holds. */
void pep_calibration_publish(pep_job *job, const pep_calibration *person);
void pep_calibration_describe(const pep_calibration *person, pep_fact *object);

#endif
