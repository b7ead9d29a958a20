/* marking.js builds on the markup written here, and takes what it must know from data attributes.
 */
#include "doppler.h"

#include "label_set.h"
#include "page.h"
#include "pep/summary.h"
#include "png.h"

#include <math.h>
#include <stdlib.h>

extern const char MARKING_CSS[], MARKING_JS[];

static const char TOOLBAR[] = "<label><input type=\"checkbox\" id=\"show-detector\" checked "
                              "autocomplete=\"off\"> Detector's results</label>\n"
                              "<label><input type=\"checkbox\" id=\"show-ecg\" checked "
                              "autocomplete=\"off\"> ECG and R</label>\n"
                              "<span id=\"status\" role=\"status\"></span>\n"
                              "<button id=\"save\">Save marks</button>\n";

static const char CONTROLS[] =
    "<div class=\"controls\" hidden>"
    "<button class=\"zoom-out\" aria-label=\"Zoom out\">&minus;</button><output>1&times;</output>"
    "<button class=\"zoom-in\" aria-label=\"Zoom in\">+</button>"
    "<button class=\"add\">Add mark</button><button class=\"delete\" disabled>Delete mark</button>"
    "</div>\n";

static const char LEGEND[] =
    "<ul class=\"legend\"><li class=\"ecg\"><span class=\"line\"></span>ECG and R"
    "<li class=\"detector\"><span class=\"line flow\"></span>Flow"
    "<li class=\"detector\"><span class=\"line open onset\"></span>Detector's onset"
    "<li><span class=\"line own\"></span>Your mark</ul>\n";

static void write_headline(FILE *stream, const screenshot *shots, size_t count) {
    pep_tally tally = {0};
    size_t beats = 0;
    for (const screenshot *shot = shots; shot < shots + count; shot++) {
        for (size_t i = 0; i < shot->reading.beat_count; i++, beats++) {
            pep_tally_push(&tally, (double)shot->reading.beats[i].pep_ms);
        }
    }
    pep_summary pep;
    pep_tally_summary(&tally, &pep);
    char *among = text_of("of %zu, in %zu picture%s", beats, count, plural(count));
    const page_figure figures[] = {{"Mean PEP", pep.mean, 1, "ms", "R to the onset of flow"},
                                   {"SD", pep.sd, 1, "ms", "from beat to beat"},
                                   {"Beats timed", (double)pep.count, 0, "", among}};
    fputs("<div class=\"detector\">", stream);
    page_figures(stream, figures, COUNT_OF(figures));
    fputs("</div>\n", stream);
    free(among);
}

static void write_instructions(FILE *stream) {
    static const char *const WAYS[][3] = {
        {"Add", "Click the picture", "A, or Enter"},
        {"Choose", "Click the mark", "Tab"},
        {"Move", "Drag it", "Left and right; further with Shift"},
        {"Delete", "Delete mark", "Delete"},
        {"Zoom", "The buttons, or Ctrl and the wheel", "+ and -"}};
    page_fold_begin(stream, "How to mark onsets yourself");
    page_paragraph(stream,
                   "Switch off the detector's results first, so that they do not lead you. The "
                   "onset is where the tangent to the jet's leading edge meets the level before "
                   "it. Marks last only until this page is closed, so save them: each labeller's "
                   "file then goes to pep doppler --labels.");
    page_table_begin(stream, "|Mouse or finger|Keyboard");
    for (size_t i = 0; i < COUNT_OF(WAYS); i++) {
        page_row(stream);
        for (size_t column = 0; column < COUNT_OF(WAYS[i]); column++) {
            page_cell(stream, "%s", WAYS[i][column]);
        }
    }
    page_table_end(stream);
    page_fold_end(stream);
}

static void write_trace(FILE *stream, const char *kind, const float *rows, size_t width) {
    fprintf(stream, "<path class=\"%s\" d=\"", kind);
    for (size_t x = 0; x < width; x++) {
        if (!isnan(rows[x])) {
            fprintf(stream, "%c%zu %.1f", x && !isnan(rows[x - 1]) ? 'L' : 'M', x, (double)rows[x]);
        }
    }
    fputs("\"/>\n", stream);
}

/* A whole column is the middle of its pixel. */
static double percent_across(const screenshot *shot, float column) {
    return 100 * ((double)column + 0.5) / (double)shot->image.width;
}

static void write_picture(FILE *stream, const screenshot *shot) {
    const pep_doppler_reading *reading = &shot->reading;
    const size_t width = shot->image.width;
    size_t size = 0;
    uint8_t *png = png_encode(&shot->image, &size);
    fprintf(stream,
            "<div class=\"viewport\" tabindex=\"0\" role=\"group\" aria-label=\"Picture to mark\" "
            "style=\"--aspect:%zu/%zu\"><div class=\"stage\">\n<img alt=\"The screenshot\" "
            "draggable=\"false\" src=\"",
            width, shot->image.height);
    html_data_url(stream, "image/png", png, size);
    free(png);
    fprintf(stream,
            "\">\n<svg viewBox=\"-0.5 -0.5 %zu %zu\" preserveAspectRatio=\"none\" "
            "aria-hidden=\"true\">\n",
            width, shot->image.height);
    write_trace(stream, "ecg", reading->ecg_rows, width);
    write_trace(stream, "detector flow", reading->flow_rows, width);
    fputs("</svg>\n", stream);
    for (size_t i = 0; i < reading->beat_count; i++) {
        const pep_doppler_beat *beat = &reading->beats[i];
        fprintf(stream, "<div class=\"rule ecg\" style=\"left:%.4f%%\"><b>R%zu</b></div>\n",
                percent_across(shot, beat->x_r_px), i + 1);
        if (beat->status == PEP_BEAT_OK) {
            fprintf(stream, "<div class=\"rule detector onset\" style=\"left:%.4f%%\"></div>\n",
                    percent_across(shot, beat->x_onset_px));
        }
    }
    fputs("</div></div>\n", stream);
}

static void write_beats(FILE *stream, const pep_doppler_reading *reading) {
    page_table_begin(stream, "Beat|>R (px)|>RR (ms)|Status|>Onset (px)|>PEP (ms)|>95 % "
                             "(\u00B1ms)|>Bound (\u00B1ms)|>Your mark (px)|>Your PEP (ms)");
    for (size_t i = 0; i < reading->beat_count; i++) {
        const pep_doppler_beat *beat = &reading->beats[i];
        const float results[] = {beat->x_onset_px, beat->pep_ms, beat->u95_ms,
                                 beat->bound_ms,   NAN,          NAN};
        fprintf(stream, "<tr data-r=\"%.2f\" data-onset=\"%.2f\">", (double)beat->x_r_px,
                (double)beat->x_onset_px);
        page_cell(stream, "R%zu", i + 1);
        page_number_cell(stream, (double)beat->x_r_px, 1);
        page_number_cell(stream, (double)beat->rr_ms, 0);
        page_cell(stream, "%s", pep_beat_status_string(beat->status));
        for (size_t column = 0; column < COUNT_OF(results); column++) {
            page_number_cell(stream, (double)results[column], 1);
        }
    }
    page_table_end(stream);
}

static void write_screenshot(FILE *stream, const screenshot *shot, const char *name) {
    const double scale = (double)shot->reading.px_per_second;
    fputs("<section class=\"screenshot\" data-image=\"", stream);
    html_text(stream, name);
    fprintf(stream, "\" data-baseline-share=\"%.4f",
            (double)shot->reading.baseline_row / (double)shot->image.height);
    fprintf(stream,
            "\" data-width=\"%zu\" data-px-per-second=\"%.7g\" data-before-r-ms=\"%d\" "
            "data-after-r-ms=\"%d\">\n",
            shot->image.width, scale, ONSET_BEFORE_R_MS, ONSET_AFTER_R_MS);
    page_section(stream, name);
    page_paragraph(stream, "%.1f pixels a second, or %.2f ms a pixel. Onsets by the %s method.",
                   scale, 1000 / scale, screenshot_method_name(shot));
    fputs(CONTROLS, stream);
    write_picture(stream, shot);
    fputs(LEGEND, stream);
    write_beats(stream, &shot->reading);
    fputs("</section>\n", stream);
}

void report_doppler(FILE *stream, const arguments *args, const screenshot *shots, size_t count) {
    page_begin(stream, "PEP from Doppler", MARKING_CSS);
    write_instructions(stream);
    fprintf(stream, "<div id=\"toolbar\" data-format-version=\"%d\" hidden>\n%s</div>\n",
            LABELS_FORMAT_VERSION, TOOLBAR);
    write_headline(stream, shots, count);
    for (size_t i = 0; i < count; i++) {
        write_screenshot(stream, &shots[i], label_image_name(shots, count, i));
    }
    page_end(stream, args, MARKING_JS);
}
