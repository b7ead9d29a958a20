/* The beats table, line by line. */
#include "engine.h"
#include "exports.h"
#include "pep/analysis.h"

/* The header, for a null `beat`. */
static const char *line_of(const pep_beat *beat, double t_r_s) {
    static char line[PEP_BEATS_LINE_SIZE];
    return pep_beats_line(line, 1U << engine_sensor(), engine_settings().origin, beat, t_r_s) ==
                   PEP_OK
               ? line
               : "";
}

const char *table_header(void) {
    return line_of(NULL, 0);
}

const char *table_row(double zero_s) {
    double time_s;
    const pep_beat *beat = engine_latest_beat(&time_s);
    return line_of(beat, time_s - zero_s);
}
