/* LabChart text: lines of "Key=<tab>value" over the rows, again for each block of the recording. */
#include "io/events.h"
#include "io/export.h"
#include "io/formats/formats.h"

#include "io/placing.h"
#include "numeric.h"

#include <inttypes.h>
#include <math.h>

enum { SECONDS_PER_DAY = 86400, EXCEL_DAY_OF_1970 = 25569 };

static const double UNKNOWN_PAUSE_S = 1; /* between blocks that do not say when they start */

/* The key of a header line, and what follows its tab. False for any other line. */
static bool split_entry(span line, span *key, span *value) {
    const char *equals = span_find(line, '=');
    if (!equals || is_digit(*line.start) || *line.start == '-' ||
        span_find((span){line.start, equals}, '\t')) {
        return false;
    }
    *key = (span){line.start, equals};
    *value = (span){equals + 1 + (equals + 1 < line.end && equals[1] == '\t'), line.end};
    return true;
}

bool pep_labchart_recognise(const text_file *file) {
    return pep_span_starts_with(pep_text_head(file), "Interval=");
}

static span cell_of(span value, size_t index) {
    for (const char *tab = NULL; (tab = span_find(value, '\t')) != NULL; index--) {
        if (index == 0) {
            return pep_span_trim((span){value.start, tab});
        }
        value.start = tab + 1;
    }
    return index == 0 ? pep_span_trim(value) : span_of("");
}

/* A range such as "2.217 L/s" has the unit too, where the header has no line for it. */
static span unit_of_range(span range) {
    const char *space = span_find(range, ' ');
    return (span){space ? space + 1 : range.end, range.end};
}

static void read_entry(export_header *header, span key, span value) {
    if (pep_span_equals(key, "Interval")) {
        header->rate_hz = pep_export_rate_hz(value);
    }
    if (pep_span_equals(key, "ChannelTitle")) {
        header->channel_count =
            min_size(pep_cell_split(pep_span_trim(value), '\t', NULL, 0), PEP_IO_MAX_COLUMNS);
    }
    for (size_t i = 0; i < header->channel_count; i++) {
        export_channel *channel = &header->channels[i];
        if (pep_span_equals(key, "ChannelTitle")) {
            channel->name = cell_of(value, i);
        } else if (pep_span_equals(key, "UnitName") && !pep_span_equals(cell_of(value, i), "*")) {
            channel->unit = cell_of(value, i);
        } else if (pep_span_equals(key, "Range") && !channel->unit.start) {
            channel->unit = unit_of_range(cell_of(value, i));
        }
    }
}

static pep_status read_header(const text_file *file, export_header *header, pep_io_error *error) {
    header->format = "LabChart";
    header->delimiter = '\t';
    span line;
    span key;
    span value;
    for (text_cursor cursor = {0, 0}; pep_text_peek(file, &cursor, &line);) {
        if (split_entry(line, &key, &value)) {
            read_entry(header, key, value);
            header->table_start = cursor;
        } else if (span_length(pep_span_trim(line))) {
            break;
        }
    }
    if (!(header->rate_hz > 0) || !header->channel_count) {
        return MALFORMED(
            error, "%s: the LabChart header needs an Interval with its unit, and a ChannelTitle",
            pep_text_name(file));
    }
    return PEP_OK;
}

static bool has_same_titles(const table_source *self, span value) {
    bool same = true;
    for (size_t i = 0; same && i < self->base.channel_count; i++) {
        const size_t first = self->columns[0];
        const excerpt title = pep_span_excerpt(cell_of(value, self->columns[i] - first));
        same = !strncmp(title.text, self->base.channels[i].name, strlen(title.text));
    }
    return same;
}

/* A row may end in comments: "#* text" for all channels, or "#2 text" for one. */
static pep_status take_comments(table_source *self, span row, pep_io_error *error) {
    const double time_s = (double)self->rows_read / self->rate_hz + self->paused_s;
    pep_status status = PEP_OK;
    const char *text = NULL;
    for (const char *at = row.start + 1; status == PEP_OK && at <= row.end; at++) {
        const bool opens =
            at + 1 < row.end && *at == '#' && is_blank(at[-1]) && (at[1] == '*' || is_digit(at[1]));
        if (text && (opens || at == row.end)) {
            span comment = {text, at};
            pep_span_take_until(&comment, ' ');
            status =
                pep_source_add_event(&self->base, comment, span_of("comment"), time_s, 0, error);
        }
        text = opens ? at : text;
    }
    return status;
}

static double date_of(span value) {
    return pep_export_number(cell_of(value, 0)) * SECONDS_PER_DAY;
}

/* A file is placed against others before any of its rows is read. */
static void note_start(table_source *self) {
    span line;
    span key;
    span value;
    self->first_date_s = (double)NAN;
    for (text_cursor cursor = {0, 0}; cursor.line < self->table->dialect.first_row.line &&
                                      pep_text_peek(self->table->file, &cursor, &line);) {
        if (split_entry(line, &key, &value) && pep_span_equals(key, "ExcelDateTime") &&
            isfinite(date_of(value))) {
            self->first_date_s = date_of(value);
            self->base.start = (source_start){
                START_IN_HEADER, self->first_date_s - (double)EXCEL_DAY_OF_1970 * SECONDS_PER_DAY,
                false, COMPUTER_START_S};
        }
    }
}

/* Reads every block's header, the first one's too. A later block is placed by its date. */
static pep_status take_header_line(table_source *self, span line, bool *taken,
                                   pep_io_error *error) {
    span key;
    span value;
    *taken = split_entry(line, &key, &value);
    if (!*taken) {
        return take_comments(self, line, error);
    }
    const double now_s = (double)self->rows_read / self->rate_hz;
    const bool is_interval = pep_span_equals(key, "Interval");
    if (is_interval && !self->rows_read) {
        self->stated_rate_hz = pep_export_rate_hz(value);
    } else if ((is_interval && pep_export_rate_hz(value) != self->stated_rate_hz) ||
               (pep_span_equals(key, "ChannelTitle") && !has_same_titles(self, value))) {
        return MALFORMED(error,
                         "%s: line %" PRIu64
                         ": this block has another rate or other channels; export it by itself",
                         self->base.path, pep_table_line(self->table));
    } else if (is_interval) {
        self->paused_s += UNKNOWN_PAUSE_S;
        pep_io_warn(&self->table->config,
                    "%s: line %" PRIu64 " starts another block, which follows after a gap",
                    self->base.path, pep_table_line(self->table));
    } else if (pep_span_equals(key, "ExcelDateTime")) {
        const double date_s = date_of(value);
        const double paused_s =
            round((date_s - self->first_date_s - now_s) * self->rate_hz) / self->rate_hz;
        self->paused_s =
            paused_s > self->paused_s && paused_s < LONGEST_RECORDING_S ? paused_s : self->paused_s;
    }
    return PEP_OK;
}

pep_status pep_labchart_open(source **opened, text_file *file, const pep_io_config *config,
                             pep_io_error *error) {
    const pep_status status = pep_export_open(opened, file, read_header, config, error);
    if (status == PEP_OK) {
        table_source *self = (table_source *)*opened;
        self->take_header_line = take_header_line;
        note_start(self);
        pep_text_seek(self->table->file, (text_cursor){0, 0});
    }
    return status;
}
