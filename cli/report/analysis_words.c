/* The sections that are words and tables: the summary, the periods and the declined beats. */
#include "analysis_sections.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NOTE_SIZE = 96, MOST_OPEN_PERIODS = 24, MOST_LISTED_PERIODS = 1500 };

static const char *const REASONS[] = {
    [PEP_BEAT_LEARNING] = "There was no template to time it against yet",
    [PEP_BEAT_NOISY] = "Noise or motion hides the wave",
    [PEP_BEAT_ECTOPIC] = "The beat came early, or its QRS has another shape",
    [PEP_BEAT_GAP] = "Samples that the beat needs are missing",
    [PEP_BEAT_CLIPPED] = "A channel stood at its limit",
    [PEP_BEAT_NO_EVENT] = "The signal does not show the landmark"};

static const char *word_of(const analysis_page *page, const char *key) {
    return cJSON_GetStringValue(cJSON_GetObjectItem(page->facts, key));
}

static double number_of(const analysis_page *page, const char *key) {
    return cJSON_GetNumberValue(cJSON_GetObjectItem(page->facts, key));
}

static double beats_with(const analysis_page *page, size_t status) {
    const char *word = pep_beat_status_string((pep_beat_status)status);
    return cJSON_GetNumberValue(
        cJSON_GetObjectItem(cJSON_GetObjectItem(page->facts, "statuses"), word));
}

static char *duration_in_words(double seconds) {
    const long minutes = lround(seconds / 60);
    if (seconds < 600) {
        return text_of("%.1f s", seconds);
    }
    return minutes < 60 ? text_of("%.1f min", seconds / 60)
                        : text_of("%ld h %ld min", minutes / 60, minutes % 60);
}

static char *channels_in_words(const signal_list *signals) {
    char *words = text_of("%s", "");
    for (size_t i = 0; i < signals->count; i++) {
        char *label = channel_label(signals->items[i].channel);
        const char *joint = i + 1 < signals->count ? ", " : " and ";
        char *longer =
            text_of("%s%s%s \u201C%s\u201D", words, i ? joint : "", signals->items[i].name, label);
        free(label);
        free(words);
        words = longer;
    }
    return words;
}

static void write_recording(const analysis_page *page) {
    const analysis *job = page->job;
    char *duration = duration_in_words(job->to_s - job->from_s);
    char *channels = channels_in_words(&page->excerpts->signals);
    char range[NOTE_SIZE] = "";
    if (option_given(job->args, "from") || option_given(job->args, "to")) {
        snprintf(range, sizeof range, ", from %.1f to %.1f s", job->from_s, job->to_s);
    }
    page_paragraph(page->stream, "%s of %s at %.6g Hz%s, analysed by the %s method.%s", duration,
                   channels, job->rate_hz, range, job->method->name,
                   job->chosen_by_name ? " The channels were chosen by their names." : "");
    free(channels);
    free(duration);
}

static void write_headline(const analysis_page *page) {
    const column_summary pep = column_of(page, "pep_ms");
    const column_summary rr = column_of(page, "rr_ms");
    const double beats = number_of(page, "beats");
    const double timed = beats_with(page, PEP_BEAT_OK);
    char notes[3][NOTE_SIZE] = {"no beat could be timed", "", ""};
    if (pep.moments.count) {
        snprintf(notes[0], NOTE_SIZE, "quartiles %.1f to %.1f", pep.lower_quartile,
                 pep.upper_quartile);
    }
    if (rr.moments.count) {
        snprintf(notes[1], NOTE_SIZE, "quartiles %.0f to %.0f", 60000 / rr.upper_quartile,
                 60000 / rr.lower_quartile);
    }
    snprintf(notes[2], NOTE_SIZE, "%.0f of %.0f", timed, beats);
    const page_figure figures[] = {
        {"Median PEP", pep.median, 1, "ms", notes[0]},
        {"Median error bar", column_of(page, "u95_ms").median, 1, "ms",
         "\u00B1 for one beat, at 95 %"},
        {"Heart rate", number_of(page, "heart_rate_bpm"), 1, "/min", notes[1]},
        /* Rounded down, so that 100 % means all. */
        {page->job->wave ? "Beats timed" : "Beats accepted", floor(1000 * timed / beats) / 10, 1,
         "%", notes[2]}};
    const size_t first = page->job->wave ? 0 : 2;
    page_figures(page->stream, figures + first, COUNT_OF(figures) - first);
}

static void write_pep(const analysis_page *page) {
    const pep_summary pep = column_of(page, "pep_ms").moments;
    const bool from_r = !strcmp(word_of(page, "origin"), "r");
    char mean[2 * NOTE_SIZE] = "";
    if (pep.mean_ci95.high - pep.mean > pep.sd) {
        snprintf(mean, sizeof mean,
                 " Its mean is %.1f ms, with an SD of %.1f ms; the beats are too few, or drift too "
                 "much, "
                 "for a useful interval of that mean.",
                 pep.mean, pep.sd);
    } else if (pep.count > 1) {
        snprintf(mean, sizeof mean,
                 " Its mean is %.1f ms (95 %% interval %.1f to %.1f), with an SD of %.1f ms.",
                 pep.mean, pep.mean_ci95.low, pep.mean_ci95.high, pep.sd);
    }
    page_paragraph(
        page->stream,
        "PEP runs from %s to the %s's landmark %s.%s The error bars cover the noise of "
        "the timing, not that landmark's distance from the opening of the aortic valve.%s",
        from_r ? "the R peak" : "QRS onset", page->excerpts->signals.items[1].name,
        word_of(page, "landmark"), mean,
        from_r ? " The clinical PEP starts at QRS onset, some 40 ms before R." : "");
}

static void write_repairs(const analysis_page *page) {
    const analysis *job = page->job;
    const coverage *read = &job->coverage;
    if (read->gaps) {
        page_paragraph(page->stream,
                       "Samples are missing in %" PRIu64 " gap%s, of %.3f s in all%s.", read->gaps,
                       plural(read->gaps), (double)read->missing / job->rate_hz,
                       job->from_s > 0 ? ", counted from the recording's start" : "");
    }
    if (read->bridged) {
        page_paragraph(page->stream, "%" PRIu64 " dropout%s of up to 10 ms %s bridged.",
                       read->bridged, plural(read->bridged), read->bridged == 1 ? "was" : "were");
    }
    if (job->comb_hz > 0) {
        page_paragraph(page->stream, "A radio comb at %.2f Hz was removed.", (double)job->comb_hz);
    }
}

void section_summary(const analysis_page *page) {
    write_recording(page);
    write_headline(page);
    if (page->job->wave) {
        write_pep(page);
    }
    write_repairs(page);
    page_warnings(page->stream);
}

static void write_period(const analysis_page *page, const period *of) {
    const period_figures own = period_measure(page->job, of);
    const pep_summary *pep = &own.pep.moments;
    const double of_pep[] = {own.pep.median, pep->mean, pep->mean_ci95.high - pep->mean, pep->sd};
    page_row(page->stream);
    page_cell(page->stream, "%s", of->name);
    page_number_cell(page->stream, of->from_s, 1);
    page_number_cell(page->stream, of->to_s, 1);
    page_number_cell(page->stream, (double)own.beats, 0);
    page_number_cell(page->stream, own.heart_rate_bpm, 1);
    if (page->job->wave) {
        page_number_cell(page->stream, (double)pep->count, 0);
        for (size_t i = 0; i < COUNT_OF(of_pep); i++) {
            page_number_cell(page->stream, of_pep[i], 1);
        }
    }
}

#define PERIOD_HEADINGS "Period|>From (s)|>To (s)|>Beats|>Heart rate (/min)"

void section_periods(const analysis_page *page) {
    const period_list *list = page->periods;
    if (!list->asked_for) {
        return;
    }
    page_section(page->stream, "Periods");
    if (list->count > MOST_LISTED_PERIODS) {
        page_paragraph(page->stream, "The first %d of %zu; --periods FILE writes them all.",
                       MOST_LISTED_PERIODS, list->count);
    }
    if (list->count > MOST_OPEN_PERIODS) {
        page_fold_begin(page->stream, "The table");
    }
    page_table_begin(page->stream, page->job->wave ? PERIOD_HEADINGS
                                       "|>Timed|>Median PEP (ms)|>Mean (ms)|"
                                       ">\u00B1 at 95\u00A0% (ms)|>SD (ms)"
                                                   : PERIOD_HEADINGS);
    for (size_t i = 0; i < list->count && i < MOST_LISTED_PERIODS; i++) {
        write_period(page, &list->items[i]);
    }
    page_table_end(page->stream);
    if (list->count > MOST_OPEN_PERIODS) {
        page_fold_end(page->stream);
    }
}

void section_declined(const analysis_page *page) {
    const double beats = number_of(page, "beats");
    page_section(page->stream, "Declined beats");
    if (beats_with(page, PEP_BEAT_OK) == beats) {
        page_paragraph(page->stream, "None.");
        return;
    }
    page_table_begin(page->stream, "Status|>Beats|>Share (%)|Meaning");
    for (size_t status = PEP_BEAT_OK + 1; status < COUNT_OF(REASONS); status++) {
        if (beats_with(page, status) > 0) {
            page_row(page->stream);
            page_cell(page->stream, "%s", pep_beat_status_string((pep_beat_status)status));
            page_number_cell(page->stream, beats_with(page, status), 0);
            page_number_cell(page->stream, 100 * beats_with(page, status) / beats, 1);
            page_cell(page->stream, "%s", REASONS[status]);
        }
    }
    page_table_end(page->stream);
}
