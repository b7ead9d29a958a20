/* The table of epochs. */
#include "analysis/job/input.h"
#include "analysis/job/system.h"
#include "period_plan.h"

#include <string.h>

/* The first of `names` that the table has. A table without a header has its columns in order. */
static size_t epoch_column(const pep_input *file, const char *const *names, size_t place) {
    size_t column = place;
    for (const char *const *name = names; *name; name++) {
        if (pep_input_has(file, *name, &column)) {
            return column;
        }
    }
    const char *own = pep_table_column_name(file->table, place);
    return own && !*own ? place : pep_input_find(file, names[0]);
}

/* `unit` ends with a bracket or with its string. */
static void require_seconds(const pep_input *file, const char *column_name, const char *unit) {
    static const char *const SPELLINGS[] = {"", "s", "sec", "secs", "second", "seconds"};
    const size_t length = strcspn(unit, ")]");
    for (size_t i = 0; i < COUNT_OF(SPELLINGS); i++) {
        if (length == strlen(SPELLINGS[i]) && pep_starts_with(unit, SPELLINGS[i])) {
            return;
        }
    }
    pep_fail(file->job, "%s: column '%s' must be in seconds", file->path, column_name);
}

/* Only the reader of recordings tells what a row of units says; a pipe cannot be read twice. */
static void check_row_of_units(const pep_input *file, size_t column) {
    pep_io_config config = pep_io_config_defaults();
    config.time_column = "none";
    pep_recording *columns = NULL;
    if (pep_is_pipe(file->path) ||
        pep_recording_open(&columns, &file->path, 1, &config, NULL) != PEP_OK) {
        return;
    }
    for (size_t i = 0; i < pep_recording_channel_count(columns); i++) {
        const pep_channel *channel = pep_recording_channel(columns, i);
        if (channel->number == column + 1) {
            require_seconds(file, channel->name, channel->unit);
        }
    }
    pep_recording_close(columns);
}

static void check_unit(const pep_input *file, size_t column) {
    const char *name = pep_table_column_name(file->table, column);
    const char *bracket = strpbrk(name, "([");
    require_seconds(file, name, bracket ? bracket + 1 : "");
    check_row_of_units(file, column);
}

void pep_epochs_read(pep_job *job, const char *path, pep_period_plan *list) {
    static const char *const NAME[] = {"name",  "period",    "phase", "epoch",
                                       "label", "condition", NULL};
    static const char *const FROM[] = {"from_s", "start_s", "from", "start", NULL};
    static const char *const TO[] = {"to_s", "end_s", "stop_s", "to", "end", "stop", NULL};
    const pep_io_config silent = pep_io_config_defaults();
    pep_input file = pep_input_open(job, path, &silent, 0);
    const size_t name = epoch_column(&file, NAME, 0);
    const size_t from = epoch_column(&file, FROM, 1);
    const size_t to = epoch_column(&file, TO, 2);
    if (pep_ok(job)) {
        check_unit(&file, from);
        check_unit(&file, to);
    }
    while (pep_input_next(&file)) {
        const double from_s = pep_input_number_at(&file, from);
        const double to_s = pep_input_number_at(&file, to);
        if (!(from_s >= 0 && to_s > from_s)) {
            pep_input_fail(&file, "an epoch needs a start and a later end, in seconds from the "
                                  "recording's first sample");
        }
        pep_period_plan_add(job, list, pep_format(job, "%s", pep_table_text(file.table, name)),
                            from_s, to_s);
    }
    if (!list->count) {
        pep_fail(job, "%s lists no epoch", path);
    }
    pep_input_close(&file);
}
