/* Biopac AcqKnowledge text: a file name, "1 msec/sample", "3 channels", a name and a unit for each,
 * a row of titles, and a row of sample counts. Its times are rounded minutes, and are not used. */
#include "io/export.h"

#include <math.h>

enum { PERIOD_LINE = 1, COUNT_LINE = 2 };

static double rate_hz_of(const text_file *file) {
    text_cursor cursor;
    span line = pep_export_line(file, PERIOD_LINE, &cursor);
    const char *slash = span_find(line, '/');
    if (!slash || !pep_span_starts_with((span){slash, line.end}, "/sample")) {
        return (double)NAN;
    }
    return pep_export_rate_hz((span){line.start, slash});
}

static double channel_count_of(const text_file *file, text_cursor *cursor) {
    span words[2] = {span_of(""), span_of("")};
    pep_cell_split(pep_export_line(file, COUNT_LINE, cursor), ' ', words, 2);
    return pep_span_starts_with(words[1], "channel") ? pep_export_number(words[0]) : (double)NAN;
}

bool pep_biopac_recognise(const text_file *file) {
    text_cursor cursor;
    return rate_hz_of(file) > 0 && channel_count_of(file, &cursor) >= 1;
}

static pep_status read_header(const text_file *file, export_header *header, pep_io_error *error) {
    text_cursor *cursor = &header->table_start;
    const double count = channel_count_of(file, cursor);
    header->format = "AcqKnowledge";
    header->rate_hz = rate_hz_of(file);
    bool whole = count <= PEP_IO_MAX_COLUMNS;
    for (; whole && (double)header->channel_count < count; header->channel_count++) {
        export_channel *channel = &header->channels[header->channel_count];
        whole = pep_text_peek(file, cursor, &channel->name) &&
                pep_text_peek(file, cursor, &channel->unit);
        channel->name = whole ? pep_span_trim(channel->name) : channel->name;
        channel->unit = whole ? pep_span_trim(channel->unit) : channel->unit;
    }
    span titles;
    span counts;
    if (!whole || !pep_text_peek(file, cursor, &titles)) {
        return MALFORMED(error, "%s: the AcqKnowledge header does not describe its %.0f channels",
                         pep_text_name(file), count);
    }
    header->delimiter = span_find(titles, '\t') ? '\t' : '\0';
    text_cursor after_counts = *cursor;
    const bool has_time = !pep_span_starts_with(titles, "CH");
    if (pep_text_peek(file, &after_counts, &counts) && span_length(counts) &&
        (!has_time || strchr("\t,; ", *counts.start))) {
        *cursor = after_counts;
    }
    return PEP_OK;
}

pep_status pep_biopac_open(source **opened, text_file *file, const pep_io_config *config,
                           pep_io_error *error) {
    return pep_export_open(opened, file, read_header, config, error);
}
