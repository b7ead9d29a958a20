/* AcqKnowledge's text export: a file name and perhaps a date, "1 msec/sample", "3 channels", a name
 * and a unit for each, a row of titles, and a row of sample counts. Its times are rounded, and are
 * not used. */
#include "io/export.h"
#include "io/formats/formats.h"

enum { SEARCHED_LINES = 16 };

/* A spreadsheet pads every line to the table's width, and may put its first cell in quotes. */
static span without_padding(span line) {
    if (pep_span_starts_with(line, "\"")) {
        line.start++;
        return pep_span_trim(pep_span_take_until(&line, '"'));
    }
    while (line.end > line.start && strchr(",; \t", line.end[-1])) {
        line.end--;
    }
    return pep_span_trim(line);
}

/* Leaves `cursor` after the line with the period. */
static double find_rate_hz(const text_file *file, text_cursor *cursor) {
    *cursor = (text_cursor){0, 0};
    for (span line; cursor->line < SEARCHED_LINES && pep_text_peek(file, cursor, &line);) {
        line = without_padding(line);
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
        pep_cell_split(without_padding(line), ' ', words, 2);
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

static char delimiter_of(span line) {
    const char *candidate = "\t;, ";
    while (*candidate != ' ' && !span_find(line, *candidate)) {
        candidate++;
    }
    return *candidate;
}

/* Of the row of counts: the greatest over the least. NaN if this is a row of samples. Under the
 * title of the time it has an empty cell. */
static double spread_of_counts(span line, bool has_time) {
    const char delimiter = delimiter_of(line);
    double least = HUGE_VAL;
    double greatest = 0;
    if (has_time && span_length(without_padding(pep_span_take_until(&line, delimiter)))) {
        return (double)NAN;
    }
    while (span_length(line)) {
        const span cell = without_padding(pep_span_take_until(&line, delimiter));
        const double count = span_length(cell) ? pep_export_number(cell) : 0;
        if (span_length(cell) && !(count >= 1 && count == floor(count))) {
            return (double)NAN;
        }
        least = count > 0 ? fmin(least, count) : least;
        greatest = fmax(greatest, count);
    }
    return greatest > 0 ? greatest / least : (double)NAN;
}

/* The next line that holds a letter or a digit; empty if there is none. */
static span next_row(const text_file *file, text_cursor *cursor) {
    for (span line; pep_text_peek(file, cursor, &line);) {
        for (const char *at = line.start; at < line.end; at++) {
            if (is_letter(*at) || is_digit(*at)) {
                return line;
            }
        }
    }
    return span_of("");
}

/* A row of samples may start with a word too: NaN. */
static bool is_row_of_titles(span line) {
    const span first = without_padding(pep_span_take_until(&line, delimiter_of(line)));
    double value;
    return span_length(first) && is_letter(*first.start) &&
           pep_cell_read(first, '.', &value) == CELL_TEXT;
}

static pep_status read_titles(const text_file *file, export_header *header, pep_io_error *error) {
    text_cursor cursor = header->table_start;
    span line = next_row(file, &cursor);
    bool has_time = true;
    for (; is_row_of_titles(line); line = next_row(file, &cursor)) {
        has_time = !pep_span_starts_with(without_padding(line), "CH");
        header->delimiter = span_find(line, '\t') ? '\t' : '\0';
        header->table_start = cursor;
    }
    const double spread = spread_of_counts(line, has_time);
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
