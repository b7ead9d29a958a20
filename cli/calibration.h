/* One person's pressure curves: fitted, saved, read back and applied. */
#ifndef CLI_CALIBRATION_H
#define CLI_CALIBRATION_H

#include "pep/pressure.h"
#include "rj_table.h"

struct cJSON;

/* Every output carries this. */
extern const char PRESSURE_NOTICE[];

typedef struct {
    pep_pressure_curve curves[PRESSURE_KINDS]; /* both have the same range of RJ */
    size_t readings;
} calibration;

/* `path` names the readings in messages. */
calibration calibration_fit(const cuff_readings *readings, const char *path);

calibration calibration_load(const char *path);
void calibration_save(const calibration *person, FILE *stream);
void calibration_add_to_json(const calibration *person, struct cJSON *object);

typedef enum {
    ESTIMATE_OK,
    ESTIMATE_OUTSIDE_RANGE,
    ESTIMATE_IMPLAUSIBLE, /* so far outside that the curves give no possible pressure */
    ESTIMATE_NO_RJ,
    ESTIMATE_STATUSES
} estimate_status;

typedef struct {
    estimate_status status;
    double mmhg[PRESSURE_KINDS]; /* NaN for the last two statuses */
} pressure_estimate;

pressure_estimate calibration_apply(const calibration *person, double rj_ms);

typedef struct {
    size_t counts[ESTIMATE_STATUSES];
    double mean_mmhg[PRESSURE_KINDS]; /* of the beats within the range */
} pressure_summary;

pressure_summary calibration_summarize(const calibration *person, const rj_beats *beats);

#endif
