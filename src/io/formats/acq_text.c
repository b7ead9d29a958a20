/* AcqKnowledge's text export: a file name and perhaps a date, "1 msec/sample", "3 channels", a name
 * and a unit for each, a row of titles, and a row of sample counts. Its times are rounded, and are
 * not used. */
#include "io/export.h"
#include "io/formats/formats.h"

enum { SEARCHED_LINES = 16 };

/* Leaves `cursor` after the line with the period. */
static double find_rate_hz(const text_file *file, text_cursor *cursor) {
    *cursor = (text_cursor){0, 0};
    for (span line; cursor->line < SEARCHED_LINES && pep_text_peek(file, cursor, &line);) {
        const char *slash = span_find(line, '/');
        if (slash && pep_span_starts_with((span){slash, line.end}, "/sample")) {
            return pep_export_rate_hz((span){line.start, slash});
        }
    }
    return (double)NAN;
}

static double find_channel_count(const text_file *file, text_cursor *cursor) {
    for (span line; cursor->line < SEARCHED_LINES && pep_text_peek(file, cursor, &line);) {
        span words[2] = {span_of(""), span_of("")};
        pep_cell_split(line, ' ', words, 2);
        if (pep_span_starts_with(words[1], "channel")) {
            return pep_export_number(words[0]);
        }
    }
    return (double)NAN;
}

bool pep_acq_text_recognise(const text_file *file) {
    text_cursor cursor;
    return find_rate_hz(file, &cursor) > 0 && find_channel_count(file, &cursor) >= 1;
}

/* A spreadsheet pads every line to the table's width. */
static span without_padding(span line) {
    while (line.end > line.start && strchr(",; \t", line.end[-1])) {
        line.end--;
    }
    if (span_length(line) >= 2 && *line.start == '"' && line.end[-1] == '"') {
        line = (span){line.start + 1, line.end - 1};
    }
    return pep_span_trim(line);
}

/* Of the row of counts: the greatest over the least. NaN if this is a row of samples. */
static double spread_of_counts(span line, bool has_time) {
    double least = HUGE_VAL;
    double greatest = 0;
    if (has_time && (!span_length(line) || !strchr("\t,; ", *line.start))) {
        return (double)NAN;
    }
    for (const char *at = line.start; at < line.end; at++) {
        double count = 0;
        for (; at < line.end && is_digit(*at); at++) {
            count = 10 * count + (*at - '0');
        }
        if (at < line.end && !strchr("\t,; ", *at)) {
            return (double)NAN;
        }
        least = count > 0 ? fmin(least, count) : least;
        greatest = fmax(greatest, count);
        at -= at == line.end;
    }
    return greatest > 0 ? greatest / least : (double)NAN;
}

static pep_status read_titles(const text_file *file, export_header *header, pep_io_error *error) {
    text_cursor cursor = header->table_start;
    span line;
    bool has_time = true;
    if (pep_text_peek(file, &cursor, &line) && span_length(line) && is_letter(*line.start)) {
        has_time = !pep_span_starts_with(line, "CH");
        header->delimiter = span_find(line, '\t') ? '\t' : '\0';
        header->table_start = cursor;
        line = pep_text_peek(file, &cursor, &line) ? line : span_of("");
    }
    const double spread =
        cursor.line > header->table_start.line ? spread_of_counts(line, has_time) : (double)NAN;
    header->table_start = isnan(spread) ? header->table_start : cursor;
    /* The export does not say in which rows a slower channel's samples stand. */
    return spread > 1.5 ? MALFORMED(error,
                                    "%s: its channels differ in length or in rate; open the .acq "
                                    "file itself",
                                    pep_text_name(file))
                        : PEP_OK;
}

static pep_status read_header(const text_file *file, export_header *header, pep_io_error *error) {
    text_cursor *cursor = &header->table_start;
    header->format = "AcqKnowledge";
    header->rate_hz = find_rate_hz(file, cursor);
    const double count = find_channel_count(file, cursor);
    for (; (double)header->channel_count < count; header->channel_count++) {
        export_channel *channel = &header->channels[header->channel_count];
        if (count > PEP_IO_MAX_COLUMNS || !pep_text_peek(file, cursor, &channel->name) ||
            !pep_text_peek(file, cursor, &channel->unit)) {
            return MALFORMED(error,
                             "%s: the AcqKnowledge header does not describe its %.0f channels",
                             pep_text_name(file), count);
        }
        channel->name = without_padding(channel->name);
        channel->unit = without_padding(channel->unit);
    }
    return read_titles(file, header, error);
}

pep_status pep_acq_text_open(source **opened, text_file *file, const pep_io_config *config,
                             pep_io_error *error) {
    return pep_export_open(opened, file, read_header, config, error);
}
