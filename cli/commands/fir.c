#include "pep/fir.h"
#include "args/command.h"
#include "csv.h"
#include "os/output.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

enum { RESPONSE_POINTS = 512, TAPS_PER_LINE = 4 };

/* A windowed sinc that is long enough has half gain at each edge, and next to none where it stops.
 */
static const double EDGE_GAIN = 0.5, GAIN_TOLERANCE = 0.15;

static const option OPTIONS[] = {
    {"fs", OPTION_POSITIVE, "HZ", "the sampling rate"},
    {"type", OPTION_CHOICE, "lowpass|highpass|bandpass|bandstop", "what passes (default lowpass)"},
    {"cutoff", OPTION_POSITIVE, "HZ", "the half-gain frequency; of a band, the lower one"},
    {"upper", OPTION_POSITIVE, "HZ", "a band's upper edge"},
    {"taps", OPTION_COUNT, "N", "the number of taps (default: half a second, made odd)"},
    {"window", OPTION_CHOICE, "rectangular|hann|hamming|blackman|kaiser", "default hamming"},
    {"beta", OPTION_NUMBER, "BETA", "of the Kaiser window (default 8.6)"},
    {"format", OPTION_CHOICE, "csv|c|response",
     "taps as CSV (the default) or as a C array, or the frequency response as CSV"},
    {"name", OPTION_TEXT, "NAME", "of the C array (default fir_taps)"},
    {"output", OPTION_OUTPUT, "FILE", "default: standard output"},
    {0},
};

static pep_fir_config config_from(const arguments *args) {
    option_required(args, "fs");
    option_required(args, "cutoff");
    pep_fir_config config =
        pep_fir_config_defaults((pep_fir_kind)option_choice(args, "type", PEP_FIR_LOW_PASS),
                                option_number(args, "fs", 0), option_number(args, "cutoff", 0));
    const bool band = config.kind == PEP_FIR_BAND_PASS || config.kind == PEP_FIR_BAND_STOP;
    require_valid(band == option_given(args, "upper")
                      ? NULL
                      : "--upper goes with a bandpass or bandstop, and they need it");
    config.upper_hz = option_number(args, "upper", 0);
    config.tap_count = (size_t)option_number(args, "taps", (double)config.tap_count);
    config.window = (pep_window)option_choice(args, "window", (int)config.window);
    config.kaiser_beta = option_number(args, "beta", config.kaiser_beta);
    require_valid(option_given(args, "beta") && config.window != PEP_WINDOW_KAISER
                      ? "--beta goes with --window kaiser"
                      : NULL);
    require_valid(config.tap_count || option_given(args, "taps")
                      ? NULL
                      : "half a second is too many taps at this rate; give --taps");
    require_valid(pep_fir_config_problem(&config));
    return config;
}

static void warn_if_too_short(const pep_fir_config *config, const float *taps) {
    const pep_fir_kind kind = config->kind;
    const struct {
        bool applies;
        double frequency_hz, gain;
    } wanted[] = {
        {true, config->cutoff_hz, EDGE_GAIN},
        {config->upper_hz > 0, config->upper_hz, EDGE_GAIN},
        {kind == PEP_FIR_HIGH_PASS || kind == PEP_FIR_BAND_PASS, 0, 0},
        {kind == PEP_FIR_LOW_PASS || kind == PEP_FIR_BAND_PASS, config->rate_hz / 2, 0},
        {kind == PEP_FIR_BAND_STOP, (config->cutoff_hz + config->upper_hz) / 2, 0},
    };
    for (size_t i = 0; i < COUNT_OF(wanted); i++) {
        double gain = 0;
        require(pep_fir_response(taps, config->tap_count, config->rate_hz, wanted[i].frequency_hz,
                                 &gain, NULL));
        if (wanted[i].applies && fabs(gain - wanted[i].gain) > GAIN_TOLERANCE) {
            warn("%zu taps are too few for this filter: its gain at %g Hz is %.2f, not %g; give "
                 "more --taps",
                 config->tap_count, wanted[i].frequency_hz, gain, wanted[i].gain);
            return;
        }
    }
}

static void write_csv(FILE *stream, const pep_fir_config *config) {
    double *taps = allocate(config->tap_count, sizeof *taps);
    require(pep_fir_design_double(config, taps));
    fputs("tap\n", stream);
    for (size_t k = 0; k < config->tap_count; k++) {
        fprintf(stream, "%.17g\n", taps[k]);
    }
    free(taps);
}

static const char *array_name(const arguments *args) {
    const char *name = option_given(args, "name") ? option_text(args, "name") : "fir_taps";
    const char *at = name;
    while (*at == '_' || isalpha((unsigned char)*at) ||
           (at > name && isdigit((unsigned char)*at))) {
        at++;
    }
    require_valid(at > name && !*at ? NULL : "--name must be a C identifier");
    return name;
}

static void write_array(FILE *stream, const arguments *args, const float *taps, size_t count) {
    const char *name = array_name(args);
    fputs("/* pep fir", stream);
    for (const given_option *given = args->options; given < args->options + args->option_count;
         given++) {
        if (given->spec->type != OPTION_OUTPUT) {
            fprintf(stream, " --%s %s", given->spec->name, given->text);
        }
    }
    fprintf(stream, " */\nstatic const float %s[%zu] = {", name, count);
    for (size_t k = 0; k < count; k++) {
        fprintf(stream, "%s % .8ef,", k % TAPS_PER_LINE ? "" : "\n   ", (double)taps[k]);
    }
    fputs("\n};\n", stream);
}

static void write_response(FILE *stream, const pep_fir_config *config, const float *taps) {
    fputs("frequency_hz,gain,gain_db,phase_rad\n", stream);
    for (int i = 0; i <= RESPONSE_POINTS; i++) {
        const double frequency_hz = config->rate_hz / 2 * i / RESPONSE_POINTS;
        double gain = 0;
        double phase_rad = 0;
        require(pep_fir_response(taps, config->tap_count, config->rate_hz, frequency_hz, &gain,
                                 &phase_rad));
        fprintf(stream, "%.9g,%.9g,", frequency_hz, gain);
        csv_number(stream, 20 * log10(gain), 3);
        fprintf(stream, ",%.6f\n", phase_rad);
    }
}

static void run(const arguments *args) {
    enum { CSV, C_ARRAY };
    const pep_fir_config config = config_from(args);
    float *taps = allocate(config.tap_count, sizeof *taps);
    if (pep_fir_design(&config, taps) != PEP_OK) {
        fail(EXIT_NO_RESULT, "that window leaves nothing of so short a filter; use more taps");
    }
    warn_if_too_short(&config, taps);
    FILE *stream = output_open(option_given(args, "output") ? option_text(args, "output") : "-");
    const int format = option_choice(args, "format", CSV);
    if (format == CSV) {
        write_csv(stream, &config);
    } else if (format == C_ARRAY) {
        write_array(stream, args, taps, config.tap_count);
    } else {
        write_response(stream, &config, taps);
    }
    free(taps);
}

const command FIR_COMMAND = {
    .name = "fir",
    .summary = "design a FIR filter",
    .usage = "--fs HZ --cutoff HZ [OPTIONS]",
    .description = "Designs a windowed-sinc filter, with the taps of SciPy's firwin.",
    .options = {OPTIONS},
    .examples = {"pep fir --fs 1800 --cutoff 50 --taps 121",
                 "pep fir --fs 1000 --type bandpass --cutoff 7 --upper 40 --format c -o taps.h"},
    .run = run,
};
