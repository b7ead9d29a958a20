#include "io/export.h"

#include <math.h>
#include <stdlib.h>

span pep_export_line(const text_file *file, size_t index, text_cursor *cursor) {
    span line = span_of("");
    *cursor = (text_cursor){0, 0};
    for (size_t i = 0; i <= index; i++) {
        if (!pep_text_peek(file, cursor, &line)) {
            return span_of("");
        }
    }
    return line;
}

double pep_export_number(span text) {
    double value;
    text = pep_span_trim(text);
    return pep_cell_read(text, span_find(text, ',') ? ',' : '.', &value) == CELL_NUMBER
               ? value
               : (double)NAN;
}

double pep_export_rate_hz(span text) {
    span words[2] = {span_of(""), span_of("")};
    pep_cell_split(text, ' ', words, 2);
    const double rate_hz = 1 / (pep_export_number(words[0]) * pep_time_unit_s(words[1]));
    /* A period of 3.90625 ms may be printed as 3.906, but no rate is meant as 256.016 Hz. */
    const double whole_hz = round(rate_hz);
    if (!(rate_hz > 0 && isfinite(rate_hz))) {
        return (double)NAN;
    }
    return fabs(whole_hz / rate_hz - 1) < 1e-4 ? whole_hz : rate_hz;
}

/* The channels are the last columns, but for any notes that follow them. The first is the time. */
static size_t end_of_channels(const dialect *table, size_t columns, size_t channel_count) {
    while (columns > channel_count + 1 && table->kinds[columns - 1] != CELL_NUMBER &&
           table->kinds[columns - 1 - channel_count] == CELL_NUMBER) {
        columns--;
    }
    return columns;
}

static pep_status add_channels(table_source *self, const export_header *header,
                               pep_io_error *error) {
    const size_t columns = self->base.column_count;
    if (columns < header->channel_count ||
        (header->has_no_time && columns > header->channel_count)) {
        return MALFORMED(error, "%s: the %s header names %zu channels, and the rows have %zu cells",
                         self->base.path, header->format, header->channel_count, columns);
    }
    const size_t end = end_of_channels(&self->table->dialect, columns, header->channel_count);
    pep_status status = PEP_OK;
    for (size_t i = 0; status == PEP_OK && i < header->channel_count; i++) {
        const export_channel *channel = &header->channels[i];
        const size_t column = end - header->channel_count + i;
        status = pep_table_rename(self->table, column, channel->name,
                                  channel->unit.start ? channel->unit : span_of(""), error);
        status =
            status == PEP_OK ? pep_table_source_add(self, column, channel->sensor, error) : status;
    }
    return status;
}

/* Where rows are timed by counting them, a first row with missing or bad values is no title, and
 * a last column that starts with missing ones is still a column. */
static void keep_missing_values(pep_table *table, const export_header *header) {
    dialect *written = &table->dialect;
    text_cursor cursor = header->table_start;
    span line;
    if (!pep_text_peek(table->file, &cursor, &line) ||
        pep_cell_split(line, written->delimiter, table->cells, PEP_IO_MAX_COLUMNS) !=
            header->channel_count) {
        return;
    }
    bool has_number = false, has_text = false;
    for (size_t i = 0; i < header->channel_count; i++) {
        double value;
        const cell_kind kind = pep_cell_read(table->cells[i], written->decimal_mark, &value);
        has_number |= kind == CELL_NUMBER;
        has_text |= kind == CELL_TEXT;
    }
    if (has_number || !has_text) {
        written->column_count = written->usual_cells = header->channel_count;
        written->first_row = header->table_start;
        pep_text_seek(table->file, written->first_row);
    }
}

pep_status pep_export_open_table(source **opened, text_file *file, const export_header *header,
                                 const pep_io_config *config, pep_io_error *error) {
    pep_io_config settings = *config;
    settings.delimiter = (char)(config->delimiter ? config->delimiter : header->delimiter);
    const pep_status status =
        pep_table_source_open(opened, header->format, file, header->table_start, &settings, error);
    if (status != PEP_OK) {
        return status;
    }
    table_source *self = (table_source *)*opened;
    if (header->has_no_time) {
        keep_missing_values(self->table, header);
        self->base.column_count = pep_table_column_count(self->table);
    }
    self->rate_hz = pep_source_rate(&self->base, header->rate_hz);
    return add_channels(self, header, error);
}

pep_status pep_export_open(source **opened, text_file *file, export_header_reader read_header,
                           const pep_io_config *config, pep_io_error *error) {
    export_header *header = calloc(1, sizeof *header);
    pep_status status = header ? read_header(file, header, error) : OUT_OF_MEMORY(error);
    if (status == PEP_OK) {
        status = pep_export_open_table(opened, file, header, config, error);
    } else {
        pep_text_close(file);
    }
    free(header);
    return status;
}
