#include "analysis.h"
#include "json.h"
#include "output.h"
#include "pep/intervals.h"
#include "report/page.h"
#include "report/plot.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { PWV_FORMAT_VERSION = 1, MOST_PLOTTED = 4000 };

static const double SAME_BEAT_S = 0.05;

static const option OPTIONS[] = {
    {"ecg", OPTION_TEXT, "NAME", "the ECG's column (default: the one named so)"},
    {"near", OPTION_TEXT, "NAME", "the pulse nearer the heart"},
    {"far", OPTION_TEXT, "NAME", "the pulse further from it"},
    {"distance", OPTION_POSITIVE, "METRES", "how much further that is, along the arteries"},
    {"far-recording", OPTION_INPUTS, "FILE...",
     "the far pulse, if it was recorded after the near one, with its own ECG"},
    {"output", OPTION_OUTPUT, "FILE", "write a row for each beat; '-' is standard output"},
    {"report", OPTION_OUTPUT, "FILE", "write an HTML page"},
    {0},
};

/* For each beat of the far pulse's recording. */
typedef struct {
    size_t count;
    double *t_r_s, *near_ms, *far_ms, *delay_ms, *velocity;
    bool together;
    pep_velocity_config config;
    pep_velocity result;
} study;

static double near_arrival_ms(const analysis *near, double t_r_s) {
    const beat_range same =
        beat_store_between(near->beats, t_r_s - SAME_BEAT_S, t_r_s + SAME_BEAT_S);
    const beat_row *row = same.end > same.first ? beat_store_row(near->beats, same.first) : NULL;
    return row ? (double)row->pat_ms + 1000 * (row->t_r_s - t_r_s) : (double)NAN;
}

/* Recorded apart, every far beat is set against the near recording's median, whose own error then
 * widens the interval. */
static void allow_for_near_error(study *of, const pep_summary *near) {
    pep_summary *kept = &of->result.kept;
    const double delay_ms = 1000 * of->config.distance_m / kept->mean;
    const double half = hypot(kept->mean_ci95.high - kept->mean,
                              kept->mean * (near->mean_ci95.high - near->mean) / delay_ms);
    kept->mean_ci95 = (pep_confidence_interval){kept->mean - half, kept->mean + half};
}

static void measure(study *of, const analysis *near, const analysis *far) {
    const column_summary usual =
        beat_store_summary(near->beats, beat_store_all(near->beats), "pat_ms");
    double **const columns[] = {&of->t_r_s, &of->near_ms, &of->far_ms, &of->delay_ms,
                                &of->velocity};
    of->count = beat_store_all(far->beats).end;
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        *columns[i] = allocate(of->count, sizeof(double));
    }
    for (size_t i = 0; i < of->count; i++) {
        const beat_row *row = beat_store_row(far->beats, i);
        of->t_r_s[i] = row->t_r_s;
        of->far_ms[i] = (double)row->pat_ms;
        of->near_ms[i] = of->together ? near_arrival_ms(near, of->t_r_s[i]) : usual.median;
        of->delay_ms[i] = of->far_ms[i] - of->near_ms[i];
    }
    if (pep_pulse_velocity(&of->config, of->delay_ms, of->count, of->velocity, &of->result) !=
        PEP_OK) {
        fail(EXIT_NO_RESULT,
             "%s: no beat gives a velocity of 2 to 50 m/s: %zu lack a pulse, and the median delay "
             "of the rest is %.1f ms. Are the sites in order, and the distance in metres?",
             far->ecg->path, of->result.unknown, pep_quantile(of->delay_ms, of->count, 0.5));
    }
    if (!of->together) {
        allow_for_near_error(of, &usual.moments);
    }
    if (2 * of->result.kept.count < of->count) {
        warn("only %.0f of %zu beats give a velocity, so it may be far off",
             (double)of->result.kept.count, of->count);
    }
}

static const char *status_of(const study *of, size_t beat) {
    const double velocity = 1000 * of->config.distance_m / of->delay_ms[beat];
    if (!isnan(of->velocity[beat]) || isnan(velocity)) {
        return isnan(velocity) ? "no_pulse" : "ok";
    }
    return velocity >= of->config.min_m_per_s && velocity <= of->config.max_m_per_s
               ? "outlier"
               : "out_of_range";
}

static void write_table(const study *of, FILE *table) {
    fputs("t_r_s,near_ms,far_ms,delay_ms,pwv_m_per_s,status,format_version\n", table);
    for (size_t i = 0; i < of->count; i++) {
        const double values[] = {of->near_ms[i], of->far_ms[i], of->delay_ms[i], of->velocity[i]};
        csv_number(table, of->t_r_s[i], 5);
        for (size_t k = 0; k < COUNT_OF(values); k++) {
            fputc(',', table);
            csv_number(table, values[k], 3);
        }
        fprintf(table, ",%s,%d\n", status_of(of, i), PWV_FORMAT_VERSION);
    }
}

static char *describe(const study *of, const arguments *args) {
    return text_of(
        "%.0f of %zu beats kept: %zu without a pulse, %zu outside 2 to 50 m/s, %zu outlier%s.\n"
        "Over %g m, by each pulse's %s point, recorded %s.",
        (double)of->result.kept.count, of->count, of->result.unknown, of->result.out_of_range,
        of->result.outliers, plural(of->result.outliers), of->config.distance_m,
        pulse_point_name(args), of->together ? "together" : "one after the other");
}

static void plot_series(plot *chart, plot_style style, const study *of, const double *values) {
    const size_t step = of->count / MOST_PLOTTED + 1;
    plot_point *points = allocate(of->count / step + 1, sizeof *points);
    size_t count = 0;
    for (size_t i = 0; i < of->count; i += step) {
        points[count] = (plot_point){.x = of->t_r_s[i], .y = values[i]};
        count += isnan(values[i]) == 0;
    }
    plot_points(chart, style, points, count);
    free(points);
}

static void plot_study(const study *of, FILE *page) {
    plot_axis time = axis_named("Time (s)");
    plot_axis speed = axis_named("Velocity (m/s)");
    plot_axis arrival = axis_named("Arrival after R (ms)");
    axis_include_all(&time, of->t_r_s, of->count);
    axis_include_all(&speed, of->velocity, of->count);
    axis_include_all(&arrival, of->near_ms, of->count);
    axis_include_all(&arrival, of->far_ms, of->count);
    page_section(page, "Velocity");
    plot chart = plot_begin(page, "Pulse wave velocity over time", time, speed);
    plot_y_rule(&chart, (plot_style){.colour = PLOT_INK, .open = true}, of->result.median_m_per_s,
                "median");
    plot_series(&chart, (plot_style){.colour = PLOT_BLUE}, of, of->velocity);
    plot_end(&chart, of->count > MOST_PLOTTED ? "An even selection of the beats that were kept."
                                              : "Each beat that was kept.");
    page_section(page, "Arrival at the two sites");
    chart = plot_begin(page, "Pulse arrival times", time, arrival);
    plot_series(&chart, (plot_style){.colour = PLOT_GREEN, .legend = "near"}, of, of->near_ms);
    plot_series(&chart, (plot_style){.colour = PLOT_ORANGE, .legend = "far"}, of, of->far_ms);
    plot_end(&chart, of->together ? NULL : "The near site is the median of its own recording.");
}

static void write_report(const study *of, const arguments *args, FILE *page) {
    const pep_summary *kept = &of->result.kept;
    const page_figure figures[] = {
        {"Median", of->result.median_m_per_s, 2, "m/s", ""},
        {"Mean", kept->mean, 2, "m/s", ""},
        {"Its 95 % interval", kept->mean_ci95.high - kept->mean, 2, "m/s", "each way"},
        {"Variation", 100 * kept->sd / kept->mean, 0, "%", "from beat to beat"}};
    char *words = describe(of, args);
    page_begin(page, "Pulse wave velocity", NULL);
    page_paragraph(page, "%s", words);
    page_figures(page, figures, COUNT_OF(figures));
    plot_study(of, page);
    page_end(page, args, NULL);
    free(words);
}

static void print_json(const study *of, const arguments *args) {
    const pep_summary *kept = &of->result.kept;
    cJSON *root = json_begin();
    json_number(root, "pwv_m_per_s", of->result.median_m_per_s);
    json_number(root, "mean_m_per_s", kept->mean);
    json_interval(root, "mean_ci95_m_per_s", kept->mean_ci95);
    json_number(root, "sd_m_per_s", kept->sd);
    json_number(root, "distance_m", of->config.distance_m);
    json_text(root, "pulse_point", pulse_point_name(args));
    cJSON_AddBoolToObject(root, "together", of->together);
    json_number(root, "beats", (double)of->count);
    json_number(root, "kept", (double)kept->count);
    json_number(root, "no_pulse", (double)of->result.unknown);
    json_number(root, "out_of_range", (double)of->result.out_of_range);
    json_number(root, "outliers", (double)of->result.outliers);
    json_finish(root);
}

static void print_summary(const study *of, const arguments *args) {
    const pep_summary *kept = &of->result.kept;
    char *words = describe(of, args);
    printf("Pulse wave velocity: median %.2f m/s", of->result.median_m_per_s);
    if (kept->count > 1) {
        printf(", mean %.2f (95 %% interval %.2f to %.2f), SD %.2f", kept->mean,
               kept->mean_ci95.low, kept->mean_ci95.high, kept->sd);
    }
    printf("\n%s\n", words);
    free(words);
}

static analysis open_far(const arguments *args) {
    const char **paths = allocate(args->option_count, sizeof *paths);
    size_t count = 0;
    while (option_value(args, "far-recording", count)) {
        paths[count] = option_value(args, "far-recording", count);
        count++;
    }
    analysis far =
        analysis_open_pulse(args, count ? paths : args->files, count ? count : args->file_count,
                            option_required(args, "far"));
    free((void *)paths);
    return far;
}

static void run(const arguments *args) {
    option_required(args, "distance");
    study own = {.together = !option_given(args, "far-recording"),
                 .config = pep_velocity_config_defaults(option_number(args, "distance", 0))};
    for (size_t i = 0; own.together && i < args->file_count; i++) {
        require_valid(strcmp(args->files[i], "-") != 0
                          ? NULL
                          : "pwv reads its recording twice, so it cannot be standard input");
    }
    analysis near =
        analysis_open_pulse(args, args->files, args->file_count, option_required(args, "near"));
    analysis far = open_far(args);
    FILE *table = output_open(option_text(args, "output"));
    FILE *page = output_open(option_text(args, "report"));
    const bool as_json = json_wanted(args);
    analysis_run(&near);
    analysis_run(&far);
    measure(&own, &near, &far);
    if (table) {
        write_table(&own, table);
    }
    if (page) {
        write_report(&own, args, page);
    }
    output_commit_all();
    if (as_json || !output_took_stdout()) {
        (as_json ? print_json : print_summary)(&own, args);
    }
    double *const columns[] = {own.t_r_s, own.near_ms, own.far_ms, own.delay_ms, own.velocity};
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        free(columns[i]);
    }
    analysis_close(&near);
    analysis_close(&far);
}

const command PWV_COMMAND = {
    .name = "pwv",
    .summary = "pulse wave velocity between two sites",
    .usage = "FILE... --near NAME --far NAME --distance METRES [OPTIONS]",
    .description =
        "Times two pulses against the ECG, and divides the distance between their sites by the "
        "delay. Velocities outside 2 to 50 m/s, and then outliers, are dropped and counted.",
    .least_files = 1,
    .most_files = SIZE_MAX,
    .options = {OPTIONS, PULSE_OPTIONS, JSON_OPTIONS, RANGE_OPTIONS, RECORDING_OPTIONS,
                TABLE_OPTIONS},
    .examples =
        {"pep pwv pulses.csv --near ppg --far far_ppg --distance 0.5 --report pwv.html",
         "pep pwv pulses.csv --near ppg --far-recording pulses.csv --far far_ppg --distance 0.5"},
    .run = run,
};
