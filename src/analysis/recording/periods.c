#include "periods.h"

#include "analysis/physiology.h"

#include <inttypes.h>
#include <math.h>

enum { MOST_PRINTED = 48, PERIODS_FORMAT_VERSION = 1 };

/* Each column of the table, and where a period's record has its value. */
static const struct {
    pep_column heading;
    const char *path;
} COLUMNS[] = {{{"period", WORDS}, "period"},
               {{"from_s", 3}, "from_s"},
               {{"to_s", 3}, "to_s"},
               {{"beats", 0}, "beats"},
               {{"timed", 0}, "timed"},
               {{"heart_rate_bpm", 2}, "heart_rate_bpm"},
               {{"pep_median_ms", 2}, "pep_median_ms"},
               {{"pep_mean_ms", 2}, "pep_mean_ms"},
               {{"pep_mean_low_ms", 2}, "pep_mean_ci95_ms.0"},
               {{"pep_mean_high_ms", 2}, "pep_mean_ci95_ms.1"},
               {{"pep_sd_ms", 2}, "pep_sd_ms"},
               {{"u95_median_ms", 2}, "u95_median_ms"},
               {{"ambiguous", 0}, "ambiguous"},
               {{"rival_median_ms", 2}, "rival_median_ms"}};

static void measure(pep_period *period, pep_beat_store *beats) {
    const pep_beat_range rows = pep_beat_store_between(beats, period->from_s, period->to_s);
    period->beats = rows.end - rows.first;
    period->heart_rate_bpm = 60000 / pep_beat_store_summary(beats, rows, "rr_ms").moments.mean;
    period->pep = pep_beat_store_summary(beats, rows, "pep_ms");
    period->rival = pep_beat_store_summary(beats, rows, "rival_ms");
    period->u95_ms = pep_beat_store_summary(beats, rows, "u95_ms").median;
}

static void judge(const pep_periods *list, const pep_analysis *of) {
    bool possible = true;
    const pep_period *first_thin = NULL;
    size_t thin = 0;
    for (const pep_period *each = list->items; each < list->items + list->count; each++) {
        possible = possible && pep_judge_period(of->job, each->name, pep_analysis_pep_measure(of),
                                                each->pep.median);
        const uint64_t used = of->wave ? each->pep.moments.count : each->beats;
        if (used > 0 && used < FEWEST_TIMED && thin++ == 0) {
            first_thin = each;
        }
    }
    if (first_thin) {
        pep_warn(of->job, "few_in_period",
                 "the figures of %zu period%s rest on under %d beats, first in '%s', from %.1f to "
                 "%.1f s",
                 thin, plural(thin), FEWEST_TIMED, first_thin->name, first_thin->from_s,
                 first_thin->to_s);
    }
}

void pep_periods_complete(pep_periods *list, const pep_period_plan *plan, const pep_analysis *of) {
    pep_job *job = of->job;
    *list = (pep_periods){pep_allocate(job, plan->count, sizeof *list->items), plan->count,
                          plan->asked_for};
    for (size_t i = 0; pep_ok(job) && i < list->count; i++) {
        const pep_stretch *place = &plan->items[i];
        list->items[i] =
            (pep_period){.name = place->name, .from_s = place->from_s, .to_s = place->to_s};
        measure(&list->items[i], of->beats);
    }
    if (list->asked_for && pep_ok(job)) { /* the whole has been judged already */
        judge(list, of);
    }
}

static void describe_period(const pep_period *of, pep_fact *record) {
    pep_put_text(record, "period", of->name);
    pep_put_number(record, "from_s", of->from_s);
    pep_put_number(record, "to_s", of->to_s);
    pep_put_number(record, "beats", (double)of->beats);
    pep_put_number(record, "timed", (double)of->pep.moments.count);
    pep_put_number(record, "heart_rate_bpm", of->heart_rate_bpm);
    pep_put_number(record, "pep_median_ms", of->pep.median);
    pep_put_number(record, "pep_mean_ms", of->pep.moments.mean);
    pep_put_interval(record, "pep_mean_ci95_ms", of->pep.moments.mean_ci95);
    pep_put_number(record, "pep_sd_ms", of->pep.moments.sd);
    pep_put_number(record, "u95_median_ms", of->u95_ms);
    pep_put_number(record, "ambiguous", (double)of->rival.moments.count);
    pep_put_number(record, "rival_median_ms", of->rival.median);
}

void pep_periods_describe(const pep_periods *list, pep_fact *object) {
    pep_fact *periods = pep_put_list(object, "periods");
    for (size_t i = 0; i < list->count; i++) {
        describe_period(&list->items[i], pep_put_record(periods, NULL));
    }
}

size_t pep_period_headings(pep_column *headings) {
    for (size_t i = 0; i < COUNT_OF(COLUMNS); i++) {
        headings[i] = COLUMNS[i].heading;
    }
    return COUNT_OF(COLUMNS);
}

size_t pep_period_cells(const pep_fact *period, pep_cell *cells) {
    for (size_t i = 0; i < COUNT_OF(COLUMNS); i++) {
        const pep_fact *value = pep_fact_find(period, COLUMNS[i].path);
        cells[i] = (pep_cell){pep_fact_number(value), pep_fact_text(value)};
    }
    return COUNT_OF(COLUMNS);
}

/* The table shows the summary's records. Its place is kept, since rows are mostly read in order. */
typedef struct {
    pep_job *job;
    const pep_fact *period;
    size_t row;
} period_cursor;

static void fill_row(void *source, size_t row, pep_cell *cells) {
    period_cursor *cursor = source;
    if (!cursor->period || row < cursor->row) {
        cursor->period = pep_fact_find(pep_job_facts(cursor->job, "summary"), "periods.0");
        cursor->row = 0;
    }
    for (; cursor->row < row; cursor->row++) {
        cursor->period = pep_fact_next(cursor->period);
    }
    cells[pep_period_cells(cursor->period, cells)] = NUMBER_CELL(PERIODS_FORMAT_VERSION);
}

void pep_periods_publish(const pep_periods *list, pep_job *job) {
    pep_column headings[MOST_COLUMNS];
    const size_t count = pep_period_headings(headings);
    headings[count] = (pep_column){"format_version", 0};
    period_cursor *cursor = pep_allocate(job, 1, sizeof *cursor);
    if (cursor) {
        cursor->job = job;
        pep_rows_publish(job, "periods", headings, count + 1, list->count, fill_row, cursor);
    }
}

static void print_figure(pep_text *out, double value) {
    if (isfinite(value)) {
        pep_text_add(out, " %8.1f", value);
    } else {
        pep_text_add(out, " %8s", "-");
    }
}

void pep_periods_summarize(const pep_periods *list, pep_text *out) {
    pep_text_add(out, "\n%9s %9s %6s %6s %8s %8s %8s %8s  %s\n", "from, s", "to, s", "beats",
                 "timed", "bpm", "PEP, ms", "mean", "+-95 %", "period");
    for (size_t i = 0; i < list->count && i < MOST_PRINTED; i++) {
        const pep_period *each = &list->items[i];
        const pep_summary *pep = &each->pep.moments;
        pep_text_add(out, "%9.1f %9.1f %6zu %6" PRIu64, each->from_s, each->to_s, each->beats,
                     pep->count);
        print_figure(out, each->heart_rate_bpm);
        print_figure(out, each->pep.median);
        print_figure(out, pep->mean);
        print_figure(out, pep->mean_ci95.high - pep->mean);
        pep_text_add(out, "  %s\n", each->name);
    }
    if (list->count > MOST_PRINTED) {
        pep_text_add(out, "and %zu more; --periods FILE writes them all\n",
                     list->count - MOST_PRINTED);
    }
}
