/* The package's callbacks. In Python they would take the interpreter's lock, and a Ctrl-C that
 * struck inside one would be lost, along with its beat. */
#include "pep/analysis.h"

#include <stdlib.h>
#include <string.h>

/* A stream's new beats, as lines of the beats table. libpep/_library.py has its twin. */
typedef struct {
    char *text;
    size_t length, room;
    double rate_hz;
    unsigned sensors;
    pep_origin origin;
    bool lost; /* a beat, for lack of memory */
} beat_lines;

PEP_API bool pep_python_go_on(double share, double seconds, void *cancelled);
PEP_API void pep_python_keep_beat(const pep_beat *beat, void *context);
PEP_API void pep_python_free_lines(beat_lines *lines);

bool pep_python_go_on(double share, double seconds, void *cancelled) {
    (void)share;
    (void)seconds;
    return !*(const volatile bool *)cancelled;
}

void pep_python_keep_beat(const pep_beat *beat, void *context) {
    beat_lines *lines = context;
    if (lines->room - lines->length < PEP_BEATS_LINE_SIZE) {
        const size_t room = 2 * lines->room + PEP_BEATS_LINE_SIZE;
        char *text = realloc(lines->text, room);
        if (!text) {
            lines->lost = true;
            return;
        }
        lines->text = text;
        lines->room = room;
    }
    char *line = lines->text + lines->length;
    if (pep_beats_line(line, lines->sensors, lines->origin, beat,
                       pep_time_seconds(beat->r, lines->rate_hz)) == PEP_OK) {
        lines->length += strlen(line);
    }
}

void pep_python_free_lines(beat_lines *lines) {
    free(lines->text);
    lines->text = NULL;
    lines->length = lines->room = 0;
}
