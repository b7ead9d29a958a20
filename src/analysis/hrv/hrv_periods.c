#include "hrv_periods.h"

#include <math.h>

enum {
    MOST_PRINTED = 48,
    FORMAT_VERSION = 1,
    LEADING_FIGURES = 5,
    FIGURES = LEADING_FIGURES + VARIABILITY_INDICES
};

typedef struct {
    pep_column heading;
    double value;
} figure;

/* What the table and the record hold after the period's name. */
static void list_figures(const pep_hrv_period *of, figure figures[FIGURES]) {
    figures[0] = (figure){{"from_s", 3}, of->from_s};
    figures[1] = (figure){{"to_s", 3}, of->to_s};
    figures[2] = (figure){{"beats", 0}, (double)of->beats};
    figures[3] = (figure){{"intervals", 0}, (double)of->time.intervals};
    figures[4] = (figure){{"intervals_left_out", 0}, (double)of->left_out};
    pep_variability_index indices[VARIABILITY_INDICES];
    pep_variability_list(&of->time, &of->power, indices);
    for (size_t i = 0; i < VARIABILITY_INDICES; i++) {
        figures[LEADING_FIGURES + i] =
            (figure){{indices[i].key, indices[i].decimals + 1}, indices[i].value};
    }
}

static void fill_row(void *source, size_t row, pep_cell *cells) {
    const pep_hrv_period *period = &((const pep_hrv_periods *)source)->items[row];
    figure figures[FIGURES];
    list_figures(period, figures);
    *cells++ = TEXT_CELL(period->name);
    for (size_t i = 0; i < FIGURES; i++) {
        *cells++ = NUMBER_CELL(figures[i].value);
    }
    *cells = NUMBER_CELL(FORMAT_VERSION);
}

static void publish(pep_job *job, pep_hrv_periods *list) {
    figure figures[FIGURES];
    list_figures(&(pep_hrv_period){0}, figures);
    pep_column headings[1 + FIGURES + 1] = {{"period", WORDS}};
    for (size_t i = 0; i < FIGURES; i++) {
        headings[1 + i] = figures[i].heading;
    }
    headings[1 + FIGURES] = (pep_column){"format_version", 0};
    pep_rows_publish(job, "periods", headings, COUNT_OF(headings), list->count, fill_row, list);
}

static pep_hrv_period period_of(const pep_stretch *place, const pep_variability *measured) {
    return (pep_hrv_period){.name = place->name,
                            .from_s = place->from_s,
                            .to_s = place->to_s,
                            .beats = measured->beats.count,
                            .left_out = measured->left_out,
                            .time = measured->time,
                            .power = measured->power};
}

static pep_hrv_period measure(pep_job *job, const pep_stretch *place,
                              const pep_variability *whole) {
    pep_variability part = {.beats =
                                pep_rr_series_part(job, &whole->beats, place->from_s, place->to_s),
                            .screened = whole->screened};
    pep_variability_measure_part(job, &part, true);
    return period_of(place, &part);
}

static bool is_thin(const pep_hrv_period *period) {
    return !isnan(period->from_s) && isnan(period->time.rmssd_ms);
}

static bool is_irregular(const pep_hrv_period *period) {
    return pep_variability_leaves_many_out(period->left_out, period->time.intervals);
}

static void warn_of_any(pep_job *job, const pep_hrv_periods *list,
                        bool (*is_amiss)(const pep_hrv_period *), const char *code,
                        const char *what) {
    const pep_hrv_period *first = NULL;
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++) {
        if (is_amiss(&list->items[i]) && count++ == 0) {
            first = &list->items[i];
        }
    }
    if (first) {
        pep_warn(job, code, "%s in %zu period%s, first in '%s', from %.1f to %.1f s", what, count,
                 plural(count), first->name, first->from_s, first->to_s);
    }
}

void pep_hrv_periods_measure(pep_job *job, pep_hrv_periods *list, pep_period_plan *plan,
                             const pep_variability *whole) {
    const pep_rr_series *beats = &whole->beats;
    pep_period_plan_place(plan, job, (pep_stretch){"all", beats->from_s, beats->to_s},
                          beats->recording);
    *list = (pep_hrv_periods){pep_allocate(job, plan->count, sizeof *list->items), plan->count,
                              plan->asked_for};
    for (size_t i = 0; pep_ok(job) && i < list->count; i++) {
        const pep_stretch *place = &plan->items[i];
        list->items[i] = list->asked_for ? measure(job, place, whole) : period_of(place, whole);
    }
    if (list->asked_for && pep_ok(job)) { /* the whole has been judged already */
        warn_of_any(job, list, is_thin, "few_in_period", "too few normal beats follow each other");
        warn_of_any(job, list, is_irregular, "many_left_out",
                    "over a fifth of the intervals were left out");
    }
    publish(job, list);
}

void pep_hrv_periods_describe(const pep_hrv_periods *list, pep_fact *object) {
    pep_fact *periods = pep_put_list(object, "periods");
    for (size_t row = 0; row < list->count; row++) {
        pep_fact *record = pep_put_record(periods, NULL);
        figure figures[FIGURES];
        list_figures(&list->items[row], figures);
        pep_put_text(record, "period", list->items[row].name);
        for (size_t i = 0; i < FIGURES; i++) {
            pep_put_number(record, figures[i].heading.name, figures[i].value);
        }
    }
}

static void print_figure(pep_text *out, double value, int decimals) {
    pep_text_figure(out, 9, decimals, value);
    pep_text_put(out, " ");
}

void pep_hrv_periods_summarize(const pep_hrv_periods *list, pep_text *out) {
    pep_text_add(out, "\n%9s %9s %6s %8s %9s %9s %9s %9s  %s\n", "from, s", "to, s", "beats",
                 "left out", "bpm", "SDNN, ms", "RMSSD, ms", "RSA", "period");
    for (size_t i = 0; i < list->count && i < MOST_PRINTED; i++) {
        const pep_hrv_period *each = &list->items[i];
        print_figure(out, each->from_s, 1);
        print_figure(out, each->to_s, 1);
        pep_text_add(out, "%6zu %8zu ", each->beats, each->left_out);
        print_figure(out, each->time.mean_rate_bpm, 1);
        print_figure(out, each->time.sdnn_ms, 1);
        print_figure(out, each->time.rmssd_ms, 1);
        print_figure(out, pep_rsa_of(each->power.hf_ms2), 2);
        pep_text_add(out, " %s\n", each->name);
    }
    if (list->count > MOST_PRINTED) {
        pep_text_add(out, "and %zu more; --periods FILE writes them all\n",
                     list->count - MOST_PRINTED);
    }
}
