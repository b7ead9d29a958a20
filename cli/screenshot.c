#include "screenshot.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const option SCREENSHOT_OPTIONS[] = {
    {"px-per-second", OPTION_POSITIVE, "N", "the picture's scale"},
    {"scale", OPTION_TEXT, "X1,X2,SECONDS", "or two columns and the time between them"},
    {"bpm", OPTION_POSITIVE, "RATE",
     "or the heart rate printed in the picture: good to a few per cent"},
    {"onset", OPTION_CHOICE, "tangent|classic",
     "by the jet's leading edge (the default), or by the published elbow"},
    {"baseline", OPTION_NUMBER, "ROW", "the row of zero velocity (default: found, like the rest)"},
    {"flow", OPTION_CHOICE, "up|down", "where the jets point"},
    {"r-wave", OPTION_CHOICE, "up|down", "where R points"},
    {"columns", OPTION_TEXT, "FIRST,LAST", "the columns of the sweep"},
    {"ecg-rows", OPTION_TEXT, "FIRST,LAST", "the rows in which the ECG lies"},
    {"flow-rows", OPTION_TEXT, "FIRST,LAST", "the rows in which the spectrum lies"},
    {"ecg-hsv", OPTION_TEXT, "H,H,S,S,V,V",
     "the ECG's colour: ranges of hue (0 to 360), saturation and value (0 to 1)"},
    {0},
};

/* False if the option is not given. */
static bool option_numbers(const arguments *args, const char *name, double *values, size_t count) {
    const char *text = option_text(args, name);
    const char *at = text;
    for (size_t i = 0; text && i < count; i++) {
        char *end = NULL;
        values[i] = strtod(at, &end);
        if (end == at || *end != (i + 1 < count ? ',' : '\0') ||
            !(values[i] >= 0 && values[i] < 1e6)) {
            fail(EXIT_WRONG_CALL,
                 "--%s takes %zu numbers, not negative, with commas between them, not '%s'", name,
                 count, text);
        }
        at = end + 1;
    }
    return text != NULL;
}

static pep_extent option_extent(const arguments *args, const char *name) {
    double ends[2] = {0, 0};
    option_numbers(args, name, ends, COUNT_OF(ends));
    return (pep_extent){(size_t)ends[0], (size_t)ends[1]};
}

static float scale_from(const arguments *args) {
    if (option_given(args, "px-per-second") + option_given(args, "scale") +
            option_given(args, "bpm") !=
        1) {
        fail(EXIT_WRONG_CALL, "give the scale by one of --px-per-second, --scale and --bpm");
    }
    double marks[3];
    if (option_numbers(args, "scale", marks, COUNT_OF(marks))) {
        return marks[2] > 0 && marks[0] != marks[1] ? (float)(fabs(marks[1] - marks[0]) / marks[2])
                                                    : NAN;
    }
    return option_float(args, "px-per-second", 0);
}

static pep_doppler_config config_from(const arguments *args) {
    pep_doppler_config config = pep_doppler_config_defaults(scale_from(args));
    /* Where no recording is analysed as well, --method means the picture's. */
    const bool by_method = !strcmp(args->command->name, "doppler");
    config.method = (pep_doppler_method)option_choice(
        args, by_method ? "method" : "onset", option_choice(args, "onset", PEP_DOPPLER_TANGENT));
    config.heart_rate_bpm = option_float(args, "bpm", 0);
    config.baseline_row = option_float(args, "baseline", config.baseline_row);
    config.flow = (pep_direction)(PEP_DIRECTION_UP + option_choice(args, "flow", -1));
    config.r_wave = (pep_direction)(PEP_DIRECTION_UP + option_choice(args, "r-wave", -1));
    config.columns = option_extent(args, "columns");
    config.ecg_rows = option_extent(args, "ecg-rows");
    config.flow_rows = option_extent(args, "flow-rows");
    double hsv[6];
    if (option_numbers(args, "ecg-hsv", hsv, COUNT_OF(hsv))) {
        config.ecg_colour = (pep_hsv_range){(float)hsv[0], (float)hsv[1], (float)hsv[2],
                                            (float)hsv[3], (float)hsv[4], (float)hsv[5]};
    }
    require_valid(pep_doppler_config_problem(&config));
    return config;
}

screenshot screenshot_read(const arguments *args, const char *path) {
    screenshot shot = {.path = path, .config = config_from(args)};
    pep_io_error error;
    require_read(pep_image_file_open(&shot.file, path, &error), &error);
    shot.image = pep_image_file_pixels(shot.file);
    const size_t size = pep_doppler_read_size(shot.image.width, shot.image.height);
    shot.memory = allocate(size, 1);
    const pep_status status =
        pep_doppler_read(&shot.config, &shot.image, &shot.reading, shot.memory, size);
    if (status == PEP_ERROR_NO_RESULT) {
        fail(EXIT_NO_RESULT, "%s: %s", path, shot.reading.problem);
    }
    require(status);
    return shot;
}

void screenshot_free(screenshot *shot) {
    free(shot->memory);
    pep_image_file_close(shot->file);
}

const char *screenshot_method_name(const screenshot *shot) {
    return shot->config.method == PEP_DOPPLER_CLASSIC ? "classic" : "tangent";
}
