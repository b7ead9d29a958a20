/* PLUX OpenSignals text: a JSON object in comment lines describes each device and its columns. */
#include "io/export.h"
#include "io/formats/formats.h"
#include "io/placing.h"
#include "switches.h"

#include <math.h>
#include <stdlib.h>

bool pep_opensignals_recognise(const text_file *file) {
    return pep_span_starts_with(pep_text_head(file), "# OpenSignals");
}

#if PEP_WITH_CJSON

#include <cjson/cJSON.h>

/* nSeq counts the samples, and starts again from 0 here. */
enum { BITALINO_WRAP = 16, PLUX_WRAP = 65536 };

/* Joins the lines between the first and "# EndOfHeader", which `cursor` is left after. */
static cJSON *parse_header(const text_file *file, text_cursor *cursor) {
    char *text = malloc(span_length(pep_text_head(file)) + 1);
    size_t length = 0;
    span line = pep_export_line(file, 0, cursor);
    while (text && pep_text_peek(file, cursor, &line) &&
           !pep_span_starts_with(line, "# EndOfHeader")) {
        line.start += pep_span_starts_with(line, "#");
        memcpy(text + length, line.start, span_length(line));
        length += span_length(line);
    }
    cJSON *devices = text ? cJSON_ParseWithLength(text, length) : NULL;
    free(text);
    return devices;
}

static const char *text_at(const cJSON *device, const char *key, int index) {
    const char *text =
        cJSON_GetStringValue(cJSON_GetArrayItem(cJSON_GetObjectItem(device, key), index));
    return text ? text : "";
}

/* The analogue channels are a device's last columns, in the order of its list of sensors. */
static pep_status add_device(table_source *self, const cJSON *device, size_t *column,
                             pep_io_error *error) {
    const int count = cJSON_GetArraySize(cJSON_GetObjectItem(device, "column"));
    const int first_sensor = count - cJSON_GetArraySize(cJSON_GetObjectItem(device, "sensor"));
    pep_status status = PEP_OK;
    for (int i = 0; status == PEP_OK && i < count; i++, ++*column) {
        if (*column >= self->base.column_count) {
            return MALFORMED(error,
                             "%s: the OpenSignals header names more columns than the rows' %zu",
                             self->base.path, self->base.column_count);
        }
        const char *name = text_at(device, "column", i);
        status = pep_table_rename(self->table, *column, span_of(name), span_of(""), error);
        if (status == PEP_OK && strcmp(name, "nSeq") != 0) {
            status = pep_table_source_add(
                self, *column, span_of(text_at(device, "sensor", i - first_sensor)), error);
        }
    }
    return status;
}

static pep_status count_by_sequence(table_source *self, const cJSON *device, pep_io_error *error) {
    const char *kind = cJSON_GetStringValue(cJSON_GetObjectItem(device, "device"));
    const double period_s = 1 / self->rate_hz;
    const pep_status status =
        pep_time_column_survey(self->table, 0, period_s, NO_COLUMN, &self->time, error);
    self->time.unit_s = period_s;
    self->time.clock = (stamp_clock){period_s, 1.5 * period_s};
    self->time.wrap =
        kind && pep_span_starts_with(span_of(kind), "bitalino") ? BITALINO_WRAP : PLUX_WRAP;
    self->time.counts_samples = true;
    self->time.packets.cycle = 0;
    (void)snprintf(self->base.clock, sizeof self->base.clock, "the counter 'nSeq'");
    return status;
}

/* The header has "2024-3-27" and "11:53:1.964". */
static source_start start_of(const cJSON *device) {
    const char *date = cJSON_GetStringValue(cJSON_GetObjectItem(device, "date"));
    const char *time = cJSON_GetStringValue(cJSON_GetObjectItem(device, "time"));
    return pep_stated_start(span_of(date ? date : ""), span_of(time ? time : ""), COMPUTER_START_S);
}

static pep_status describe(table_source *self, const cJSON *devices, const pep_io_config *config,
                           pep_io_error *error) {
    const cJSON *first = devices->child;
    const double rate_hz = cJSON_GetNumberValue(cJSON_GetObjectItem(first, "sampling rate"));
    self->rate_hz = pep_source_rate(&self->base, rate_hz > 0 ? rate_hz : (double)NAN);
    self->base.start = start_of(first);
    pep_status status = PEP_OK;
    if (!strcmp(text_at(first, "column", 0), "nSeq") && !config->time_column) {
        status = count_by_sequence(self, first, error);
    }
    size_t column = 0;
    for (const cJSON *device = first; status == PEP_OK && device; device = device->next) {
        status = add_device(self, device, &column, error);
    }
    return status;
}

pep_status pep_opensignals_open(source **opened, text_file *file, const pep_io_config *config,
                                pep_io_error *error) {
    text_cursor start;
    cJSON *devices = parse_header(file, &start);
    pep_status status = PEP_OK;
    if (!cJSON_IsObject(devices) || !cJSON_IsObject(devices->child)) {
        status = MALFORMED(error,
                           "%s: line 2: the OpenSignals header is not JSON that describes a device",
                           pep_text_name(file));
        pep_text_close(file);
    } else {
        status = pep_table_source_open(opened, "OpenSignals", file, start, config, error);
        status =
            status == PEP_OK ? describe((table_source *)*opened, devices, config, error) : status;
    }
    cJSON_Delete(devices);
    return status;
}

#endif
