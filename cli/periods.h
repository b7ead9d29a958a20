/* Stretches of a recording that each get a row of summary figures. */
#ifndef CLI_PERIODS_H
#define CLI_PERIODS_H

#include "analysis.h"

extern const option PERIOD_OPTIONS[];

typedef struct {
    char *name;
    double from_s, to_s;
} period;

typedef struct {
    period *items;
    size_t count;
    bool asked_for; /* by --every or --epochs; otherwise there is one, the whole analysis */
} period_list;

/* Reads --epochs. Call it before the analysis runs, so that a bad file is refused at once. */
period_list periods_read(const arguments *args);

/* After the run: makes the periods of --every, or the whole; warns of epochs outside the recording.
 */
void periods_complete(period_list *list, const analysis *job);

void periods_free(period_list *list);

typedef struct {
    size_t beats;
    double heart_rate_bpm;
    column_summary pep;
    double u95_ms; /* the median beat's */
} period_figures;

period_figures period_measure(const analysis *job, const period *of);

/* The cells of a row, without its line end, so that another table can put its own around them.
 * `row` is one of the periods in the JSON summary, or null for empty cells. */
extern const char PERIOD_HEADER[];
void period_write_cells(FILE *stream, const cJSON *row);

void periods_write_table(const period_list *list, const analysis *job, FILE *stream);
void periods_print(const period_list *list, const analysis *job);
void periods_add_to_json(const period_list *list, const analysis *job, cJSON *object);

#endif
