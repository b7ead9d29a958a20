/* The beats table for those who time the beats themselves. */
#include "analysis/job/system.h"
#include "beat_columns.h"

#include <math.h>

pep_status pep_beats_line(char *line, unsigned sensors, pep_origin origin, const pep_beat *beat,
                          double t_r_s) {
    static const double LATEST_S = 1e15; /* with that, no number has over 50 digits */
    if (!line || (beat && fabs(t_r_s) > LATEST_S)) {
        return PEP_ERROR_ARGUMENT;
    }
    sensors &= ~VALVE_BIT;
    pep_column headings[MOST_COLUMNS];
    pep_cell cells[MOST_COLUMNS];
    char words[BEAT_WORDS_SIZE];
    const size_t count = pep_beat_headings(sensors, headings);
    if (beat) {
        const pep_beat_row row = {t_r_s, *beat, *beat,  beat->landmark_ms[PEP_LANDMARK_TANGENT],
                                  NAN,   NAN,   origin, UNREVIEWED};
        pep_beat_cells(sensors, &row, cells, words);
    }
    const pep_locale locale = pep_locale_enter();
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        const pep_cell cell = beat ? cells[i] : TEXT_CELL(headings[i].name);
        const char end = i + 1 < count ? ',' : '\n';
        const size_t room = PEP_BEATS_LINE_SIZE - length;
        length +=
            (size_t)(cell.text || !isfinite(cell.number)
                         ? snprintf(line + length, room, "%s%c", cell.text ? cell.text : "", end)
                         : snprintf(line + length, room, "%.*f%c", headings[i].decimals,
                                    cell.number, end));
    }
    pep_locale_leave(locale);
    return PEP_OK;
}
