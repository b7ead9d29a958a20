#include "trigger.h"

#include "args/command.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { HIGHEST_CODE = 255 }; /* of a parallel port */

static const double PULSE_S = 0.1; /* two samples at the lowest rate */
static const double LEAST_STEP_S = 0.2;

/* Cuts `item` at its colon. */
static bool parse_pulse(char *item, double *time_s, double *code) {
    char *colon = strchr(item, ':');
    if (colon) {
        *colon = '\0';
    }
    return parse_number(item, time_s) && *time_s >= 0 && (!colon || parse_number(colon + 1, code));
}

static void add_pulse(trigger *line, const char *text, size_t length, double rate_hz) {
    char *item = memcpy(allocate(length + 1, 1), text, length);
    double time_s = 0;
    double code = (double)(line->count % HIGHEST_CODE + 1);
    const bool parsed = parse_pulse(item, &time_s, &code);
    free(item);
    if (!parsed || code < 1 || code > HIGHEST_CODE || code != floor(code)) {
        fail(EXIT_WRONG_CALL,
             "--trigger takes SECONDS or SECONDS:CODE, with a code from 1 to %d, not '%.*s'",
             HIGHEST_CODE, (int)length, text);
    }
    const double first = round(time_s * rate_hz);
    if (line->count &&
        first - line->pulses[line->count - 1].first_sample < floor(LEAST_STEP_S * rate_hz)) {
        fail(EXIT_WRONG_CALL, "--trigger: '%.*s' must come %g s or more after the pulse before it",
             (int)length, text, LEAST_STEP_S);
    }
    line->pulses = resize(line->pulses, line->count + 1, sizeof *line->pulses);
    line->pulses[line->count++] = (trigger_pulse){first, code};
}

trigger trigger_from(const char *list, double rate_hz, double duration_s) {
    trigger line = {.samples_wide = round(PULSE_S * rate_hz)};
    while (list) {
        const size_t length = strcspn(list, ",");
        add_pulse(&line, list, length, rate_hz);
        list = list[length] ? list + length + 1 : NULL;
    }
    const double last = line.count ? line.pulses[line.count - 1].first_sample : -1;
    if (last >= round(duration_s * rate_hz)) {
        warn("the trigger's pulse at %g s comes after the recording; see --duration",
             last / rate_hz);
    }
    return line;
}

double trigger_level(trigger *line, double sample) {
    for (; line->next < line->count; line->next++) {
        const trigger_pulse pulse = line->pulses[line->next];
        if (sample < pulse.first_sample + line->samples_wide) {
            return sample < pulse.first_sample ? 0 : pulse.code;
        }
    }
    return 0;
}
