#include "changes.h"

#include "outcome.h"

enum { CHANGES_FORMAT_VERSION = 1, MOST_PRINTED = 12 };

static const pep_column HEADINGS[] = {{"sensor", WORDS},           {"period", WORDS},
                                      {"measure", WORDS},          {"people", 0},
                                      {"mean", SIX_DIGITS},        {"sd", SIX_DIGITS},
                                      {"baseline", WORDS},         {"change_people", 0},
                                      {"change_mean", SIX_DIGITS}, {"change_sd", SIX_DIGITS},
                                      {"change_low", SIX_DIGITS},  {"change_high", SIX_DIGITS},
                                      {"format_version", 0}};

typedef struct {
    const pep_condition *condition;
    size_t measure;
} change_row;

static void fill_row(void *source, size_t index, pep_cell *cells) {
    const change_row *row = (const change_row *)source + index;
    const pep_condition *of = row->condition;
    const pep_group_mean *value = &of->values[row->measure], *change = &of->changes[row->measure];
    const pep_cell own[COUNT_OF(HEADINGS)] = {TEXT_CELL(of->sensor),
                                              TEXT_CELL(of->period),
                                              TEXT_CELL(pep_measure_at(row->measure)->key),
                                              NUMBER_CELL(value->people),
                                              NUMBER_CELL(value->mean),
                                              NUMBER_CELL(value->sd),
                                              TEXT_CELL(of->baseline),
                                              NUMBER_CELL(change->people),
                                              NUMBER_CELL(change->mean),
                                              NUMBER_CELL(change->sd),
                                              NUMBER_CELL(change->ci95.low),
                                              NUMBER_CELL(change->ci95.high),
                                              NUMBER_CELL(CHANGES_FORMAT_VERSION)};
    memcpy(cells, own, sizeof own);
}

static change_row *list_rows(pep_job *job, const pep_group *group, size_t *count) {
    change_row *rows = NULL;
    for (size_t i = 0; i < group->count * MEASURE_COUNT; i++) {
        const change_row row = {&group->conditions[i / MEASURE_COUNT], i % MEASURE_COUNT};
        if (row.condition->values[row.measure].people) {
            PUSH(job, rows, *count, row);
        }
    }
    return rows;
}

void pep_changes_publish(pep_job *job, const pep_group *group) {
    size_t count = 0;
    change_row *rows = list_rows(job, group, &count);
    pep_rows_publish(job, "changes", HEADINGS, COUNT_OF(HEADINGS), count, fill_row, rows);
}

void pep_changes_describe(const pep_group *group, pep_fact *summary) {
    pep_fact *list = pep_put_list(summary, "changes");
    size_t count = 0;
    change_row *rows = list ? list_rows(list->job, group, &count) : NULL;
    for (size_t row = 0; row < count; row++) {
        pep_cell cells[COUNT_OF(HEADINGS)];
        fill_row(rows, row, cells);
        pep_fact *record = pep_put_record(list, NULL);
        for (size_t i = 0; i + 1 < COUNT_OF(HEADINGS); i++) { /* the version is the file's */
            if (HEADINGS[i].decimals == WORDS) {
                pep_put_text(record, HEADINGS[i].name, cells[i].text);
            } else {
                pep_put_number(record, HEADINGS[i].name, cells[i].number);
            }
        }
    }
    pep_release(rows);
}

static void print_condition(const pep_condition *of, size_t measure, pep_text *out) {
    const pep_group_mean *value = &of->values[measure], *change = &of->changes[measure];
    if (!value->people) {
        pep_text_add(out, "  %s: no figure\n", of->period);
        return;
    }
    pep_text_add(out, "  %s: %.1f", of->period, value->mean);
    if (value->people > 1) {
        pep_text_add(out, " (SD %.1f)", value->sd);
    }
    pep_text_add(out, " in %zu %s", value->people, value->people > 1 ? "people" : "person");
    if (change->people) {
        pep_text_add(out, "; %+.1f from %s", change->mean, of->baseline);
    }
    if (change->people > 1) {
        pep_text_add(out, " (95 %% interval %+.1f to %+.1f)", change->ci95.low, change->ci95.high);
    }
    if (change->people && change->people != value->people) {
        pep_text_add(out, " in %zu", change->people);
    }
    pep_text_put(out, "\n");
}

void pep_changes_summarize(const pep_group *group, pep_text *out) {
    size_t of_sensor = 0;
    for (size_t i = 0; i < group->count; i++) {
        const pep_condition *each = &group->conditions[i];
        const pep_measure_index shown = pep_main_measure(group, each->sensor);
        of_sensor = i && same_text(each[-1].sensor, each->sensor) ? of_sensor + 1 : 0;
        if (!of_sensor) {
            pep_text_add(out, "%s, %s in %s, the group's mean:\n", sensor_title(each->sensor),
                         group->measures[shown]->label, group->measures[shown]->unit);
        }
        if (of_sensor < MOST_PRINTED) {
            print_condition(each, shown, out);
        } else if (of_sensor == MOST_PRINTED) {
            pep_text_put(out, "  and more periods, in the table of changes\n");
        }
    }
}
