#include "table.h"

#include "analysis/recording/periods.h"

enum { STUDY_FORMAT_VERSION = 1 };

/* What a PEP means depends on these, and they may differ from row to row. */
static const char *const DEFINITION[] = {"sensor", "origin", "landmark", "method"};
static const char *const ORIGIN[] = {"files", "beats_file", "warnings", "error", "pep_version"};

typedef struct {
    const pep_study_item *item;
    const pep_fact *period; /* null for a failure, which has one row all the same */
    const char *files, *beats_file, *warnings;
    bool with_changes;
} study_row;

static void fill_row(void *source, size_t index, pep_cell *cells) {
    const study_row *row = (const study_row *)source + index;
    const pep_fact *outcome = row->item->outcome;
    const char *error = pep_fact_text(pep_fact_find(outcome, "error"));
    *cells++ = TEXT_CELL(row->item->name);
    *cells++ = TEXT_CELL(row->item->person);
    *cells++ = TEXT_CELL(error ? "failed" : "ok");
    cells += pep_period_cells(row->period, cells);
    if (row->with_changes) {
        cells += pep_change_cells(row->period, row->item->baseline, cells);
    }
    for (size_t i = 0; i < COUNT_OF(DEFINITION); i++) {
        *cells++ = TEXT_CELL(pep_fact_text(pep_fact_find(outcome, DEFINITION[i])));
    }
    const char *const origin[COUNT_OF(ORIGIN)] = {row->files, error ? NULL : row->beats_file,
                                                  row->warnings, error, pep_version()};
    for (size_t i = 0; i < COUNT_OF(origin); i++) {
        *cells++ = TEXT_CELL(origin[i]);
    }
    *cells = NUMBER_CELL(STUDY_FORMAT_VERSION);
}

static size_t list_headings(pep_column *headings, bool with_changes) {
    size_t count = 0;
    headings[count++] = (pep_column){"recording", WORDS};
    headings[count++] = (pep_column){"person", WORDS};
    headings[count++] = (pep_column){"status", WORDS};
    count += pep_period_headings(headings + count);
    if (with_changes) {
        count += pep_change_headings(headings + count);
    }
    for (size_t i = 0; i < COUNT_OF(DEFINITION); i++) {
        headings[count++] = (pep_column){DEFINITION[i], WORDS};
    }
    for (size_t i = 0; i < COUNT_OF(ORIGIN); i++) {
        headings[count++] = (pep_column){ORIGIN[i], WORDS};
    }
    headings[count++] = (pep_column){"format_version", 0};
    return count;
}

static study_row first_row_of(pep_job *job, const pep_study_item *item, bool with_changes) {
    pep_text files = {.job = job};
    pep_text warnings = {.job = job};
    for (size_t i = 0; i < item->files.count; i++) {
        pep_text_add(&files, "%s%s", i ? " | " : "", item->files.items[i]);
    }
    if (item->lost_profile) {
        pep_text_put(&warnings, item->lost_profile);
    }
    for (const pep_fact *each = pep_fact_find(item->outcome, "warnings.0"); each;
         each = each->next) {
        pep_text_add(&warnings, "%s%s", warnings.length ? " | " : "", each->text);
    }
    if (item->lost_baseline) {
        pep_text_add(&warnings, "%s%s", warnings.length ? " | " : "", item->lost_baseline);
    }
    return (study_row){item,
                       pep_fact_find(item->outcome, "periods.0"),
                       pep_text_chars(&files),
                       pep_format(job, "%s.beats.csv", item->name),
                       pep_text_chars(&warnings),
                       with_changes};
}

static bool names_a_baseline(const pep_study_items *study) {
    for (size_t i = 0; i < study->count; i++) {
        if (pep_study_item_setting(&study->items[i], "baseline")) {
            return true;
        }
    }
    return false;
}

void pep_study_publish(pep_job *job, const pep_study_items *study) {
    const bool with_changes = names_a_baseline(study);
    study_row *rows = NULL;
    size_t count = 0;
    for (size_t i = 0; i < study->count; i++) {
        study_row row = first_row_of(job, &study->items[i], with_changes);
        do {
            PUSH(job, rows, count, row);
        } while ((row.period = pep_fact_next(row.period)) != NULL);
    }
    pep_column headings[MOST_COLUMNS];
    pep_rows_publish(job, "study", headings, list_headings(headings, with_changes), count, fill_row,
                     rows);
}
