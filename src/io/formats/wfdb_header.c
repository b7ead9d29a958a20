/* The lines of a WFDB header. */
#include "io/formats/wfdb.h"

#include "io/cell.h"
#include "io/formats/formats.h"
#include "io/placing.h"
#include "numeric.h"

#include <inttypes.h>

enum { DEFAULT_RATE_HZ = 250, DEFAULT_GAIN = 200, MOST_PER_FRAME = 1 << 16 };
enum { FILE_FIELD, FORMAT_FIELD, GAIN_FIELD, ZERO_FIELD = 4, FIRST_FIELD, NAME_FIELD = 8 };

static const double MOST_FRAMES = 1e13;

static bool next_line(const text_file *file, text_cursor *cursor, span *line) {
    while (pep_text_peek(file, cursor, line)) {
        *line = pep_span_trim(*line);
        if (span_length(*line) && *line->start != '#') {
            return true;
        }
    }
    return false;
}

/* The number that `field` starts with, as in "250/360" or "200(0)/mV"; else `otherwise`. */
static double leading_number(span field, double otherwise) {
    const char *end = field.start;
    /* In "16+24" the sign starts an offset. */
    while (end < field.end &&
           (is_digit(*end) || (*end && strchr(".eE", *end)) ||
            ((*end == '+' || *end == '-') && (end == field.start || lower_case(end[-1]) == 'e')))) {
        end++;
    }
    double value;
    return pep_cell_read((span){field.start, end}, '.', &value) == CELL_NUMBER ? value : otherwise;
}

static span after(span field, char mark) {
    const char *at = span_find(field, mark);
    return (span){at ? at + 1 : field.end, field.end};
}

static void split_fields(span line, span *fields, size_t count) {
    for (size_t i = 0; i < count; i++) {
        fields[i] = (span){line.end, line.end};
    }
    pep_cell_split(line, ' ', fields, count);
}

bool pep_wfdb_recognise(const text_file *file) {
    text_cursor cursor = {0, 0};
    span lines[2];
    span fields[2];
    double value;
    if (!next_line(file, &cursor, &lines[0]) || !next_line(file, &cursor, &lines[1])) {
        return false;
    }
    split_fields(lines[0], fields, 2);
    if (pep_cell_read(fields[1], '.', &value) != CELL_NUMBER) {
        return false;
    }
    const char *name = pep_text_name(file);
    const bool is_named_so = strlen(name) > 4 && !strcmp(name + strlen(name) - 4, ".hea");
    const bool segmented =
        span_find(fields[0], '/') && leading_number(after(fields[0], '/'), 0) > 0;
    split_fields(lines[1], fields, 2);
    const char *ending = after(fields[0], '.').start;
    const bool names_file = ending < fields[0].end && !is_digit(*ending);
    return (is_named_so ||
            ((segmented || names_file) && pep_cell_read(fields[0], '.', &value) == CELL_TEXT)) &&
           leading_number(fields[1], -1) >= 0;
}

/* The base date is day/month/year. */
static source_start start_of(span time, span date) {
    char turned[64];
    const span month = after(date, '/');
    (void)snprintf(turned, sizeof turned, "%g-%g-%g", leading_number(after(month, '/'), 0),
                   leading_number(month, 0), leading_number(date, 0));
    return pep_stated_start(span_of(turned), time, 0);
}

pep_status pep_wfdb_read_record(const text_file *header, wfdb_record *record, pep_io_error *error) {
    text_cursor cursor = {0, 0};
    span line;
    span fields[6];
    split_fields(next_line(header, &cursor, &line) ? line : span_of(""), fields, COUNT_OF(fields));
    const double signal_count = leading_number(fields[1], 0);
    const double rate_hz = leading_number(fields[2], DEFAULT_RATE_HZ);
    const double frame_count = fmax(leading_number(fields[3], 0), 0);
    if (!(signal_count >= 1 && signal_count <= PEP_IO_MAX_COLUMNS && rate_hz > 0 &&
          frame_count < MOST_FRAMES)) {
        return MALFORMED(error,
                         "%s: line %" PRIu64 ": a record needs 1 to %d signals and a positive "
                         "rate, and has under %g frames",
                         pep_text_name(header), cursor.line, PEP_IO_MAX_COLUMNS, MOST_FRAMES);
    }
    *record = (wfdb_record){leading_number(after(fields[0], '/'), 0),
                            (size_t)signal_count,
                            rate_hz,
                            floor(frame_count),
                            start_of(fields[4], fields[5]),
                            cursor,
                            false};
    return PEP_OK;
}

static bool take_count(span field, char mark, double most, uint64_t *count) {
    const double value = leading_number(after(field, mark), 0);
    *count = value >= 0 && value <= most ? (uint64_t)value : 0;
    return (double)*count == value;
}

/* Such as "r.dat 212x4:1+24 200(0)/mV 12 0 0 0 0 name". Returns what is wrong with it, or null. */
static const char *read_signal(span line, wfdb_signal *signal) {
    span fields[NAME_FIELD + 1];
    split_fields(line, fields, COUNT_OF(fields));
    const span gain = fields[GAIN_FIELD];
    const double format = leading_number(fields[FORMAT_FIELD], -1);
    const double zero = leading_number(fields[ZERO_FIELD], 0);
    if (format != 0 && !pep_wfdb_has_format(format)) {
        return format == 508 || format == 516 || format == 524
                   ? "is FLAC, which is not supported; convert the record to format 16 with xform"
                   : "is not supported";
    }
    *signal =
        (wfdb_signal){.file = fields[FILE_FIELD],
                      .name = {fields[NAME_FIELD].start, line.end},
                      .unit = span_find(gain, '/') ? after(gain, '/') : span_of("mV"),
                      .format = pep_span_equals(fields[FILE_FIELD], "~") ? 0 : (int)format,
                      .gain = leading_number(gain, 0) != 0 ? leading_number(gain, 0) : DEFAULT_GAIN,
                      .baseline = leading_number(after(gain, '('), zero),
                      .first_code = leading_number(fields[FIRST_FIELD], zero)};
    signal->name.end -= span_length(signal->name) && signal->name.end[-1] == ',';
    const bool counts = take_count(fields[FORMAT_FIELD], 'x', MOST_PER_FRAME, &signal->per_frame) &&
                        take_count(fields[FORMAT_FIELD], ':', INT32_MAX, &signal->skew) &&
                        take_count(fields[FORMAT_FIELD], '+', INT32_MAX, &signal->byte_offset);
    signal->per_frame += !signal->per_frame;
    return counts ? NULL : "has a frame size, a skew or an offset that is out of range";
}

static void group_by_file(wfdb_signal *signals, size_t count) {
    for (size_t first = 0, end = 0; first < count; first = end) {
        uint64_t width = 0;
        for (; end < count && span_is(signals[end].file, signals[first].file); end++) {
            signals[end].place = width;
            width += signals[end].per_frame;
        }
        for (size_t i = first; i < end; i++) {
            signals[i].frame_width = width;
            signals[i].byte_offset = signals[first].byte_offset;
        }
    }
}

pep_status pep_wfdb_read_signals(const text_file *header, wfdb_record *record, wfdb_signal *signals,
                                 pep_io_error *error) {
    text_cursor cursor = record->next_line;
    for (size_t i = 0; i < record->signal_count; i++) {
        span line;
        span fields[2];
        if (!next_line(header, &cursor, &line)) {
            return MALFORMED(error, "%s: the header promises %zu signals and describes %zu",
                             pep_text_name(header), record->signal_count, i);
        }
        const char *complaint = read_signal(line, &signals[i]);
        if (!complaint && i && span_is(signals[i].file, signals[i - 1].file) &&
            signals[i].format != signals[i - 1].format) {
            complaint = "is not that of the other signals in its file";
        }
        if (complaint) {
            split_fields(line, fields, COUNT_OF(fields));
            return MALFORMED(error, "%s: line %" PRIu64 ": WFDB format '%s' %s",
                             pep_text_name(header), cursor.line,
                             pep_span_excerpt(fields[FORMAT_FIELD]).text, complaint);
        }
    }
    record->may_be_cut = cursor.offset > span_length(pep_text_head(header)) &&
                         !span_length(signals[record->signal_count - 1].name);
    group_by_file(signals, record->signal_count);
    return PEP_OK;
}

pep_status pep_wfdb_read_segment(const text_file *header, wfdb_record *record, span *name,
                                 uint64_t *frame_count, pep_io_error *error) {
    span line;
    span fields[2];
    const bool exists = next_line(header, &record->next_line, &line);
    split_fields(exists ? line : span_of(""), fields, COUNT_OF(fields));
    const double count = leading_number(fields[1], -1);
    if (!(count >= 0 && count < MOST_FRAMES)) {
        return MALFORMED(error,
                         "%s: line %" PRIu64 ": each of the %.0f segments needs a line with its "
                         "name and its length",
                         pep_text_name(header), record->next_line.line + !exists,
                         record->segment_count);
    }
    *name = fields[0];
    *frame_count = (uint64_t)count;
    return PEP_OK;
}
