#include "input.h"
#include "json.h"
#include "labels.h"
#include "output.h"
#include "report/doppler.h"
#include "screenshot.h"

#include <math.h>
#include <stdlib.h>

enum { DOPPLER_FORMAT_VERSION = 1 };

static const double SHORTEST_LIKELY_PEP_MS = 30; /* from the R peak */

static const option OPTIONS[] = {
    {"output", OPTION_OUTPUT, "FILE", "write the beats table; '-' is standard output"},
    {"report", OPTION_OUTPUT, "FILE",
     "write an HTML page with the marks, on which a person can set their own"},
    {"method", OPTION_CHOICE, "tangent|classic", "the same as --onset"},
    {0},
};

static void write_row(FILE *table, const screenshot *shot, const pep_doppler_beat *beat) {
    const pep_doppler_reading *reading = &shot->reading;
    const float values[] = {beat->x_r_px, beat->x_onset_px, beat->rr_ms,
                            beat->pep_ms, beat->u95_ms,     beat->bound_ms};
    csv_text(table, shot->path);
    fprintf(table, ",%.4f",
            ((double)beat->x_r_px - (double)reading->columns.first) /
                (double)reading->px_per_second);
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        fputc(',', table);
        csv_number(table, (double)values[i], 2);
    }
    fprintf(table, ",%s,%.6g,%d\n", pep_beat_status_string(beat->status),
            (double)reading->px_per_second, DOPPLER_FORMAT_VERSION);
}

static void write_table(FILE *table, const screenshot *shots, size_t count) {
    fputs("image,t_r_s,x_r_px,x_onset_px,rr_ms,pep_ms,u95_ms,bound_ms,status,px_per_second,format_"
          "version\n",
          table);
    for (const screenshot *shot = shots; shot < shots + count; shot++) {
        for (size_t i = 0; i < shot->reading.beat_count; i++) {
            write_row(table, shot, &shot->reading.beats[i]);
        }
    }
}

static pep_summary summarize_pep(const screenshot *shots, size_t count) {
    pep_tally tally = {{0}};
    for (const screenshot *shot = shots; shot < shots + count; shot++) {
        for (size_t i = 0; i < shot->reading.beat_count; i++) {
            pep_tally_push(&tally, (double)shot->reading.beats[i].pep_ms);
        }
    }
    pep_summary summary;
    pep_tally_summary(&tally, &summary);
    return summary;
}

static void warn_if_too_short(const screenshot *shots, size_t count) {
    const pep_summary pep = summarize_pep(shots, count);
    if (pep.count && pep.mean < SHORTEST_LIKELY_PEP_MS) {
        warn("a mean PEP of %.0f ms is unlikely; scanners can delay their ECG trace against the "
             "spectrum, and no error bar covers that",
             pep.mean);
    }
}

static const char *direction_name(pep_direction direction) {
    return direction == PEP_DIRECTION_UP ? "up" : "down";
}

static void print_picture(const screenshot *shot) {
    const pep_doppler_reading *reading = &shot->reading;
    printf("%s: %.5g pixels a second, baseline at row %.0f, flow %s, R %s\n", shot->path,
           (double)reading->px_per_second, (double)reading->baseline_row,
           direction_name(reading->flow), direction_name(reading->r_wave));
    for (const pep_doppler_beat *beat = reading->beats; beat < reading->beats + reading->beat_count;
         beat++) {
        printf("  R at column %6.1f: ", (double)beat->x_r_px);
        if (beat->status != PEP_BEAT_OK) {
            puts(pep_beat_status_string(beat->status));
        } else if (isnan(beat->u95_ms)) {
            printf("PEP %5.1f ms, bound %.1f\n", (double)beat->pep_ms, (double)beat->bound_ms);
        } else {
            printf("PEP %5.1f +-%.1f ms\n", (double)beat->pep_ms, (double)beat->u95_ms);
        }
    }
}

static void print_summary(const screenshot *shots, size_t count) {
    for (size_t i = 0; i < count; i++) {
        print_picture(&shots[i]);
    }
    const pep_summary pep = summarize_pep(shots, count);
    if (pep.count) {
        printf("Mean PEP of %.0f beat%s: %.1f ms, from the R peak to the onset of flow, by the %s "
               "method\n",
               (double)pep.count, plural(pep.count), pep.mean, screenshot_method_name(shots));
    }
}

static void add_picture(cJSON *pictures, const screenshot *shot) {
    const pep_doppler_reading *reading = &shot->reading;
    cJSON *picture = json_append(pictures);
    json_text(picture, "image", shot->path);
    json_number(picture, "px_per_second", (double)reading->px_per_second);
    json_number(picture, "baseline_row", (double)reading->baseline_row);
    json_text(picture, "flow", direction_name(reading->flow));
    json_text(picture, "r_wave", direction_name(reading->r_wave));
    json_interval(
        picture, "columns",
        (pep_confidence_interval){(double)reading->columns.first, (double)reading->columns.last});
    cJSON *beats = cJSON_AddArrayToObject(picture, "beats");
    for (const pep_doppler_beat *beat = reading->beats; beat < reading->beats + reading->beat_count;
         beat++) {
        cJSON *object = json_append(beats);
        json_text(object, "status", pep_beat_status_string(beat->status));
        json_number(object, "x_r_px", (double)beat->x_r_px);
        json_number(object, "x_onset_px", (double)beat->x_onset_px);
        json_number(object, "pep_ms", (double)beat->pep_ms);
        json_number(object, "u95_ms", (double)beat->u95_ms);
        json_number(object, "bound_ms", (double)beat->bound_ms);
    }
}

static void print_json(const screenshot *shots, size_t count) {
    const pep_summary pep = summarize_pep(shots, count);
    cJSON *root = json_begin();
    json_text(root, "method", screenshot_method_name(shots));
    json_text(root, "origin", "r");
    json_text(root, "landmark", "flow onset");
    cJSON *figures = cJSON_AddObjectToObject(root, "pep_ms");
    json_number(figures, "count", (double)pep.count);
    json_number(figures, "mean", pep.mean);
    json_number(figures, "sd", pep.sd);
    cJSON *pictures = cJSON_AddArrayToObject(root, "images");
    for (size_t i = 0; i < count; i++) {
        add_picture(pictures, &shots[i]);
    }
    json_finish(root);
}

static void give_results(const screenshot *shots, size_t count, FILE *table, bool as_json) {
    if (table) {
        write_table(table, shots, count);
    }
    output_commit_all();
    if (as_json) {
        print_json(shots, count);
    } else if (!output_took_stdout()) {
        print_summary(shots, count);
    }
}

static void run(const arguments *args) {
    const size_t count = args->file_count;
    if (!count && (!option_given(args, "labels") || option_given(args, "report"))) {
        fail(EXIT_WRONG_CALL, "a picture is missing\nusage: pep doppler %s", args->command->usage);
    }
    screenshot *shots = allocate(count, sizeof *shots);
    for (size_t i = 0; i < count; i++) {
        shots[i] = screenshot_read(args, args->files[i]);
    }
    warn_if_too_short(shots, count);
    FILE *table = output_open(option_text(args, "output"));
    FILE *report = output_open(option_text(args, "report"));
    const bool as_json = json_wanted(args);
    if (report) {
        report_doppler(report, args, shots, count);
    }
    if (option_given(args, "labels")) {
        labels_compare(args, shots, count, table, as_json);
    } else {
        give_results(shots, count, table, as_json);
    }
    for (size_t i = 0; i < count; i++) {
        screenshot_free(&shots[i]);
    }
    free(shots);
}

const command DOPPLER_COMMAND = {
    .name = "doppler",
    .summary = "PEP from screenshots of aortic Doppler",
    .usage = "IMAGE... --px-per-second N [OPTIONS]",
    .description =
        "Finds the ECG trace and the jets of flow in PNG, JPEG or BMP screenshots, and times "
        "each jet's onset from its R peak. Rows and columns count from 0 at the top left.",
    .most_files = SIZE_MAX,
    .options = {SCREENSHOT_OPTIONS, OPTIONS, LABEL_OPTIONS, JSON_OPTIONS},
    .examples = {"pep doppler echo.png --px-per-second 300 -o echo.csv --report echo.html",
                 "pep doppler echo.png --scale 40,340,1 --method classic"},
    .run = run,
};
