/* The beats table, written by the command's own code. */
#include "cli/beat_columns.h"
#include "cli/output.h"
#include "engine.h"
#include "exports.h"

#include <math.h>

enum { LINE_BYTES = 1024 }; /* some five times the longest line */

/* All that beat_columns.c needs of the command's output, the rest of which is about files. */
void csv_number(FILE *stream, double value, int decimals) {
    if (isfinite(value)) {
        fprintf(stream, "%.*f", decimals, value);
    }
}

/* The header, for a null `row`. */
static const char *line_of(const beat_row *row) {
    static char line[LINE_BYTES];
    FILE *stream = fmemopen(line, sizeof line, "w");
    if (!stream) {
        return "";
    }
    if (row) {
        beat_table_row(stream, SENSOR_BIT(engine_sensor()), row);
    } else {
        beat_table_header(stream, SENSOR_BIT(engine_sensor()));
    }
    fclose(stream);
    return line;
}

const char *table_header(void) {
    return line_of(NULL);
}

const char *table_row(double zero_s) {
    double time_s;
    const pep_beat *beat = engine_latest_beat(&time_s);
    return line_of(&(beat_row){.t_r_s = time_s - zero_s, .beat = *beat});
}
