#include "calibration.h"

#include "analysis/job/job.h"
#include "switches.h"

#include <math.h>

static const double POOR_FIT_MMHG = 15; /* about twice the scatter that a cuff is allowed */

static const pep_stored_format FORMAT = {"calibration", "pep pressure calibration",
                                         "pep pressure --save", 1, 0};

pep_calibration pep_calibration_fit(pep_job *job, const pep_cuff_readings *readings,
                                    const char *path) {
    if (readings->count < 2) {
        pep_fail(job, "%s has %zu reading%s, and A and B need two or more", path, readings->count,
                 plural(readings->count));
    }
    pep_calibration person = {.readings = readings->count};
    for (int kind = 0; kind < PRESSURE_KINDS; kind++) {
        if (pep_pressure_fit(readings->rj_ms, readings->mmhg[kind], readings->count,
                             &person.curves[kind]) != PEP_OK) {
            pep_fail(
                job,
                "%s: RJ differs by under %d ms between the readings, which gives no slope; take "
                "them at different pressures, as at rest and after exercise",
                path, PEP_PRESSURE_MIN_SPAN_MS);
        }
    }
    if (person.curves[SYSTOLIC].a_mmhg_ms <= 0) {
        pep_fail(
            job,
            "%s: systolic pressure does not rise as RJ shortens, so the model does not hold for "
            "these readings",
            path);
    }
    if (person.curves[DIASTOLIC].a_mmhg_ms <= 0) {
        pep_warn(job, "falling_diastolic",
                 "diastolic pressure does not rise as RJ shortens, against what the model expects");
    }
    const double residual_mmhg =
        fmax(person.curves[SYSTOLIC].residual_mmhg, person.curves[DIASTOLIC].residual_mmhg);
    if (residual_mmhg > POOR_FIT_MMHG) {
        pep_warn(job, "poor_fit",
                 "the readings lie %.0f mmHg about the curve, so RJ tells little of this pressure",
                 residual_mmhg);
    }
    return person;
}

void pep_calibration_describe(const pep_calibration *person, pep_fact *object) {
    pep_put_text(object, "notice", PRESSURE_NOTICE);
    pep_put_number(object, "readings", (double)person->readings);
    /* With all their digits, so that a reading's own RJ stays within the range. */
    pep_put_exact(object, "min_rj_ms", person->curves->min_rj_ms);
    pep_put_exact(object, "max_rj_ms", person->curves->max_rj_ms);
    for (int kind = 0; kind < PRESSURE_KINDS; kind++) {
        pep_fact *curve = pep_put_record(object, PRESSURE_NAMES[kind]);
        pep_put_number(curve, "a_mmhg_ms", person->curves[kind].a_mmhg_ms);
        pep_put_number(curve, "b_mmhg", person->curves[kind].b_mmhg);
        pep_put_number(curve, "residual_mmhg", person->curves[kind].residual_mmhg);
    }
}

void pep_calibration_publish(pep_job *job, const pep_calibration *person) {
    pep_calibration_describe(person, pep_stored_begin(job, &FORMAT));
}

#if PEP_WITH_CJSON

#include "analysis/job/json_file.h"

pep_calibration pep_calibration_load(pep_job *job, const char *path) {
    pep_json_file file = pep_json_file_open(job, path, &FORMAT);
    const cJSON *root = file.root;
    const double readings = pep_json_file_number(&file, root, "readings");
    const double min_rj_ms = pep_json_file_number(&file, root, "min_rj_ms");
    const double max_rj_ms = pep_json_file_number(&file, root, "max_rj_ms");
    if (readings < 2 || readings > UINT32_MAX || min_rj_ms < LEAST_RJ_MS ||
        max_rj_ms > GREATEST_RJ_MS || min_rj_ms >= max_rj_ms) {
        pep_fail(job, "%s: no fit gives these readings, min_rj_ms and max_rj_ms", path);
    }
    pep_calibration person = {.readings = pep_ok(job) ? (size_t)readings : 0};
    for (int kind = 0; kind < PRESSURE_KINDS; kind++) {
        const cJSON *curve = cJSON_GetObjectItem(root, PRESSURE_NAMES[kind]);
        person.curves[kind] = (pep_pressure_curve){
            .a_mmhg_ms = pep_json_file_number(&file, curve, "a_mmhg_ms"),
            .b_mmhg = pep_json_file_number(&file, curve, "b_mmhg"),
            .min_rj_ms = min_rj_ms,
            .max_rj_ms = max_rj_ms,
            .residual_mmhg = cJSON_GetNumberValue(cJSON_GetObjectItem(curve, "residual_mmhg"))};
    }
    pep_json_file_close(&file);
    return person;
}

#endif
