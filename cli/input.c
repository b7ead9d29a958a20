#include "input.h"

#include "output.h"

#include <math.h>
#include <string.h>

const option RECORDING_OPTIONS[] = {
    {"fs", OPTION_POSITIVE, "HZ", "the sampling rate, if the file does not tell it"},
    {"time", OPTION_TEXT, "NAME", "the time column, or 'none' (default: found by its name)"},
    {"time-unit", OPTION_CHOICE, "s|ms|us|ns|min",
     "its unit (default: from its name or its steps)"},
    {0},
};

const option TABLE_OPTIONS[] = {
    {"delimiter", OPTION_CHOICE, "comma|semicolon|tab|space|bar",
     "what stands between cells (default: detected)"},
    {"decimal", OPTION_CHOICE, "point|comma", "the decimal mark (default: detected)"},
    {0},
};

static void pass_warning_on(const char *message, void *context) {
    (void)context;
    warn("%s", message);
}

static pep_io_config config_from(const arguments *args) {
    static const double UNITS_S[] = {0, 1, 1e-3, 1e-6, 1e-9, 60};
    pep_io_config config = pep_io_config_defaults();
    config.rate_hz = option_number(args, "fs", 0);
    config.time_column = option_text(args, "time");
    config.time_unit_s = UNITS_S[1 + option_choice(args, "time-unit", -1)];
    config.delimiter = "\0,;\t |"[1 + option_choice(args, "delimiter", -1)];
    config.decimal_mark = "\0.,"[1 + option_choice(args, "decimal", -1)];
    config.on_warning = pass_warning_on;
    return config;
}

pep_recording *recording_open(const arguments *args, const char *const *paths, size_t count) {
    const pep_io_config config = config_from(args);
    pep_recording *recording = NULL;
    pep_io_error error;
    require_read(pep_recording_open(&recording, paths, count, &config, &error), &error);
    for (size_t i = 0; i < pep_recording_channel_count(recording); i++) {
        /* A WFDB record has files that the call does not name. */
        output_protect(pep_recording_channel(recording, i)->path);
        output_protect(pep_recording_channel(recording, i)->samples_path);
    }
    return recording;
}

size_t recording_find(const pep_recording *recording, const char *name) {
    size_t index = 0;
    pep_io_error error;
    require_read(pep_recording_find(recording, name, &index, &error), &error);
    return index;
}

double recording_select(pep_recording *recording, const size_t *channels, size_t count) {
    double rate_hz = 0;
    pep_io_error error;
    require_read(pep_recording_select(recording, channels, count, &rate_hz, &error), &error);
    return rate_hz;
}

bool recording_read(pep_recording *recording, pep_block *block) {
    pep_io_error error;
    require_read(pep_recording_read(recording, block, &error), &error);
    return block->count > 0;
}

static void note_missing(coverage *so_far, int64_t count) {
    so_far->gaps += count > 0 && !so_far->in_gap;
    so_far->missing += count;
    so_far->in_gap = count > 0;
}

void coverage_add(coverage *so_far, const pep_block *block, size_t channel_count) {
    if (block->first_sample > so_far->samples) {
        note_missing(so_far, block->first_sample - so_far->samples);
    }
    for (size_t i = 0; i < block->count; i++) {
        bool missing = false;
        for (size_t channel = 0; channel < channel_count; channel++) {
            missing |= isnan(block->samples[channel][i]) != 0;
        }
        note_missing(so_far, missing);
    }
    so_far->samples = block->first_sample + (int64_t)block->count;
    so_far->bridged = block->bridged;
}

char *channel_label(const pep_channel *channel) {
    return *channel->name ? text_of("%s", channel->name) : text_of("%zu", channel->number);
}

pep_table *table_open(const arguments *args, const char *path) {
    const pep_io_config config = config_from(args);
    pep_table *table = NULL;
    pep_io_error error;
    require_read(pep_table_open(&table, path, &config, &error), &error);
    return table;
}

size_t table_find(const pep_table *table, const char *name) {
    size_t column = 0;
    pep_io_error error;
    require_read(pep_table_find(table, name, &column, &error), &error);
    return column;
}

bool table_has(const pep_table *table, const char *name, size_t *column) {
    return pep_table_find(table, name, column, NULL) == PEP_OK;
}

void table_require_unit(const pep_table *table, size_t column, const char *unit) {
    const char *name = pep_table_column_name(table, column);
    const char *bracket = strpbrk(name, "([");
    if (bracket && (strcspn(bracket + 1, ")]") != strlen(unit) ||
                    strncmp(bracket + 1, unit, strlen(unit)) != 0)) {
        fail(EXIT_NO_RESULT, "column '%s' must be in %s", name, unit);
    }
}

bool table_next(pep_table *table) {
    bool has_row = false;
    pep_io_error error;
    require_read(pep_table_next(table, &has_row, &error), &error);
    return has_row;
}

double table_number(const pep_table *table, size_t column) {
    double value = 0;
    pep_io_error error;
    require_read(pep_table_number(table, column, &value, &error), &error);
    return value;
}
