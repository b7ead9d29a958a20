#include "calibration.h"

#include "json.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FORMAT_VERSION = 1, LARGEST_FILE = 65536 };

static const char FORMAT[] = "pep pressure calibration";

const char PRESSURE_NOTICE[] = "Research estimate: not a measurement of blood pressure.";

calibration calibration_fit(const cuff_readings *readings, const char *path) {
    if (readings->count < 2) {
        fail(EXIT_NO_RESULT, "%s has %zu reading%s, and A and B need two or more", path,
             readings->count, plural(readings->count));
    }
    calibration person = {.readings = readings->count};
    for (int kind = 0; kind < PRESSURE_KINDS; kind++) {
        if (pep_pressure_fit(readings->rj_ms, readings->mmhg[kind], readings->count,
                             &person.curves[kind]) != PEP_OK) {
            fail(EXIT_NO_RESULT,
                 "%s: RJ differs by under %d ms between the readings, which gives no slope; take "
                 "them at different pressures, as at rest and after exercise",
                 path, PEP_PRESSURE_MIN_SPAN_MS);
        }
    }
    if (person.curves[SYSTOLIC].a_mmhg_ms <= 0) {
        fail(EXIT_NO_RESULT,
             "%s: systolic pressure does not rise as RJ shortens, so the model does not hold for "
             "these readings",
             path);
    }
    if (person.curves[DIASTOLIC].a_mmhg_ms <= 0) {
        warn("diastolic pressure does not rise as RJ shortens, against what the model expects");
    }
    return person;
}

void calibration_add_to_json(const calibration *person, cJSON *object) {
    json_text(object, "notice", PRESSURE_NOTICE);
    json_number(object, "readings", (double)person->readings);
    /* With all their digits, so that a reading's own RJ stays within the range. */
    cJSON_AddNumberToObject(object, "min_rj_ms", person->curves->min_rj_ms);
    cJSON_AddNumberToObject(object, "max_rj_ms", person->curves->max_rj_ms);
    for (int kind = 0; kind < PRESSURE_KINDS; kind++) {
        cJSON *curve = cJSON_AddObjectToObject(object, PRESSURE_NAMES[kind]);
        json_number(curve, "a_mmhg_ms", person->curves[kind].a_mmhg_ms);
        json_number(curve, "b_mmhg", person->curves[kind].b_mmhg);
        json_number(curve, "residual_mmhg", person->curves[kind].residual_mmhg);
    }
}

void calibration_save(const calibration *person, FILE *stream) {
    cJSON *root = cJSON_CreateObject();
    json_text(root, "format", FORMAT);
    json_number(root, "format_version", FORMAT_VERSION);
    calibration_add_to_json(person, root);
    char *text = cJSON_Print(root);
    require(text ? PEP_OK : PEP_ERROR_MEMORY);
    fprintf(stream, "%s\n", text ? text : "");
    cJSON_free(text);
    cJSON_Delete(root);
}

static cJSON *parse_file(const char *path) {
    FILE *stream = strcmp(path, "-") != 0 ? fopen(path, "rb") : stdin;
    char *text = allocate(LARGEST_FILE + 1, 1);
    const size_t size = stream ? fread(text, 1, LARGEST_FILE, stream) : 0;
    if (!stream || ferror(stream)) {
        fail(EXIT_NO_RESULT, "%s: %s", path, strerror(errno));
    }
    fclose(stream);
    if (size == LARGEST_FILE || strlen(text) < size) {
        fail(EXIT_NO_RESULT, "%s is not a calibration, which is a short JSON file in UTF-8", path);
    }
    const char *end = text;
    cJSON *root = cJSON_ParseWithOpts(text, &end, true);
    if (!root) {
        size_t line = 1;
        for (const char *at = text; at < end; at++) {
            line += *at == '\n';
        }
        fail(EXIT_NO_RESULT, "%s: line %zu: this is not JSON, so it is not a calibration", path,
             line);
    }
    free(text);
    return root;
}

static double number_in(const cJSON *object, const char *key, const char *path) {
    const double value = cJSON_GetNumberValue(cJSON_GetObjectItem(object, key));
    if (!isfinite(value)) {
        const char *owner = object && object->string ? object->string : "the calibration";
        fail(EXIT_NO_RESULT, "%s: %s has no number %s", path, owner, key);
    }
    return value;
}

static void require_known_format(const cJSON *root, const char *path) {
    const char *format = cJSON_GetStringValue(cJSON_GetObjectItem(root, "format"));
    if (!format || strcmp(format, FORMAT) != 0) {
        fail(EXIT_NO_RESULT, "%s is not a calibration: 'pep pressure --save' writes one", path);
    }
    const double version = number_in(root, "format_version", path);
    if (version != FORMAT_VERSION) {
        fail(EXIT_NO_RESULT, "%s: format_version is %g, but pep %s reads only %d%s", path, version,
             pep_version(), FORMAT_VERSION, version > FORMAT_VERSION ? "; use a newer pep" : "");
    }
}

calibration calibration_load(const char *path) {
    cJSON *root = parse_file(path);
    require_known_format(root, path);
    const double readings = number_in(root, "readings", path);
    const double min_rj_ms = number_in(root, "min_rj_ms", path);
    const double max_rj_ms = number_in(root, "max_rj_ms", path);
    if (readings < 2 || readings > UINT32_MAX || min_rj_ms < LEAST_RJ_MS ||
        max_rj_ms > GREATEST_RJ_MS || min_rj_ms >= max_rj_ms) {
        fail(EXIT_NO_RESULT, "%s: no fit gives these readings, min_rj_ms and max_rj_ms", path);
    }
    calibration person = {.readings = (size_t)readings};
    for (int kind = 0; kind < PRESSURE_KINDS; kind++) {
        const cJSON *curve = cJSON_GetObjectItem(root, PRESSURE_NAMES[kind]);
        person.curves[kind] = (pep_pressure_curve){
            .a_mmhg_ms = number_in(curve, "a_mmhg_ms", path),
            .b_mmhg = number_in(curve, "b_mmhg", path),
            .min_rj_ms = min_rj_ms,
            .max_rj_ms = max_rj_ms,
            .residual_mmhg = cJSON_GetNumberValue(cJSON_GetObjectItem(curve, "residual_mmhg"))};
    }
    cJSON_Delete(root);
    return person;
}

pressure_estimate calibration_apply(const calibration *person, double rj_ms) {
    const double systolic = pep_pressure_estimate(&person->curves[SYSTOLIC], rj_ms);
    const double diastolic = pep_pressure_estimate(&person->curves[DIASTOLIC], rj_ms);
    if (diastolic >= LEAST_MMHG && systolic > diastolic && systolic <= GREATEST_MMHG) {
        const bool covered = pep_pressure_covers(person->curves, rj_ms);
        return (pressure_estimate){covered ? ESTIMATE_OK : ESTIMATE_OUTSIDE_RANGE,
                                   {systolic, diastolic}};
    }
    return (pressure_estimate){isnan(rj_ms) ? ESTIMATE_NO_RJ : ESTIMATE_IMPLAUSIBLE,
                               {(double)NAN, (double)NAN}};
}

pressure_summary calibration_summarize(const calibration *person, const rj_beats *beats) {
    pressure_summary summary = {{0}, {0}};
    for (size_t i = 0; i < beats->count; i++) {
        const pressure_estimate estimate = calibration_apply(person, beats->rj_ms[i]);
        summary.counts[estimate.status]++;
        for (int kind = 0; estimate.status == ESTIMATE_OK && kind < PRESSURE_KINDS; kind++) {
            summary.mean_mmhg[kind] += estimate.mmhg[kind];
        }
    }
    const size_t within = summary.counts[ESTIMATE_OK];
    for (int kind = 0; kind < PRESSURE_KINDS; kind++) {
        summary.mean_mmhg[kind] /= within ? (double)within : (double)NAN;
    }
    return summary;
}
