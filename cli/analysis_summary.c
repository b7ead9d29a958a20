/* An analysis in a few lines for a person, or as JSON. */
#include "analysis.h"

#include "json.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { STATUS_COUNT = PEP_BEAT_NO_EVENT + 1 };

static const struct {
    const char *key, *name, *landmark, *landmark_words;
} SENSORS[] = {[PEP_SENSOR_NONE] = {NULL, NULL, NULL, NULL},
               [PEP_SENSOR_BCG] = {"bcg", "BCG", "I", "the BCG's I wave"},
               [PEP_SENSOR_SCG] = {"scg", "SCG", "AO", "the SCG's AO peak"},
               [PEP_SENSOR_ICG] = {"icg", "ICG", "B", "the ICG's B point"}};

static pep_sensor landmark_sensor(const analysis *job) {
    return analysis_sensors(job) & SENSOR_BIT(PEP_SENSOR_BCG) ? PEP_SENSOR_BCG : job->sensor;
}

static bool starts_at_onset(const analysis *job) {
    return option_choice(job->args, "origin", 0) != 0;
}

static void count_statuses(const analysis *job, size_t counts[STATUS_COUNT]) {
    memset(counts, 0, STATUS_COUNT * sizeof *counts);
    for (size_t i = 0; i < beat_store_all(job->beats).end; i++) {
        counts[beat_store_row(job->beats, i)->beat.status]++;
    }
}

static column_summary summary_of(const analysis *job, const char *column) {
    return beat_store_summary(job->beats, beat_store_all(job->beats), column);
}

static double heart_rate_bpm(const analysis *job) {
    return 60000 / summary_of(job, "rr_ms").moments.mean;
}

static void print_channel(const char *kind, const pep_channel *channel) {
    char *label = channel_label(channel);
    printf("%s%s '%s'", strcmp(kind, "ECG") != 0 ? ", " : "; ", kind, label);
    free(label);
}

static void print_recording(const analysis *job) {
    const coverage *read = &job->coverage;
    printf("Recording   %s\n            %.1f s at %.6g Hz", job->ecg->path,
           (double)read->samples / job->rate_hz, job->rate_hz);
    print_channel("ECG", job->ecg);
    if (job->wave) {
        print_channel(SENSORS[job->sensor].name, job->wave);
    }
    if (job->ppg) {
        print_channel("PPG", job->ppg);
    }
    puts(job->chosen_by_name ? ", chosen by name" : "");
    if (option_given(job->args, "from") || option_given(job->args, "to")) {
        printf("            only the beats from %.1f to %.1f s\n", job->from_s, job->to_s);
    }
    if (job->comb_hz > 0) {
        printf("            a radio comb at %.2f Hz was removed\n", (double)job->comb_hz);
    }
    if (read->gaps || read->bridged) {
        printf("Gaps        %" PRIu64 " (%.3f s); %" PRIu64 " short dropout%s bridged\n",
               read->gaps, (double)read->missing / job->rate_hz, read->bridged,
               plural(read->bridged));
    }
}

static void print_beats(const analysis *job) {
    size_t counts[STATUS_COUNT];
    count_statuses(job, counts);
    const double bpm = heart_rate_bpm(job);
    printf("Beats       %zu", beat_store_all(job->beats).end);
    if (isfinite(bpm)) {
        printf(" at %.1f a minute", bpm);
    }
    for (int status = 0; status < STATUS_COUNT; status++) {
        if (counts[status] || status == PEP_BEAT_OK) {
            printf("%s %zu %s", status ? "," : ":", counts[status],
                   pep_beat_status_string((pep_beat_status)status));
        }
    }
    putchar('\n');
}

static void print_pep(const analysis *job) {
    const column_summary pep = summary_of(job, "pep_ms");
    if (pep.moments.count) {
        printf("PEP         median %.1f ms, quartiles %.1f to %.1f\n", pep.median,
               pep.lower_quartile, pep.upper_quartile);
    } else {
        puts("PEP         no beat could be timed");
    }
    if (pep.moments.count > 1) {
        printf("            mean %.1f ms (95 %% interval %.1f to %.1f), SD %.1f\n",
               pep.moments.mean, pep.moments.mean_ci95.low, pep.moments.mean_ci95.high,
               pep.moments.sd);
    }
    printf("            from %s to %s, by the %s method\n",
           starts_at_onset(job) ? "QRS onset" : "the R peak",
           SENSORS[landmark_sensor(job)].landmark_words, job->method->name);
    const double u95_ms = summary_of(job, "u95_ms").median;
    if (isfinite(u95_ms)) {
        printf("Error bars  +-%.1f ms (95 %%) and a bound of +-%.1f ms, for the median beat\n",
               u95_ms, summary_of(job, "bound_ms").median);
    }
}

static void print_intervals(const analysis *job) {
    static const char *const INTERVALS[][2] = {{"rj_ms", "RJ"},     {"ij_ms", "IJ"},
                                               {"ivct_ms", "IVCT"}, {"lvet_ms", "LVET"},
                                               {"ivrt_ms", "IVRT"}, {"pep_over_lvet", "PEP/LVET"}};
    const char *lead = "Medians     ";
    for (size_t i = 0; i < COUNT_OF(INTERVALS); i++) {
        const double median = summary_of(job, INTERVALS[i][0]).median;
        if (isfinite(median)) {
            printf(strchr(INTERVALS[i][1], '/') ? "%s%s %.3f" : "%s%s %.1f ms", lead,
                   INTERVALS[i][1], median);
            lead = ", ";
        }
    }
    fputs(*lead == ',' ? "\n" : "", stdout);
}

static void print_pulse(const analysis *job) {
    const column_summary arrival = summary_of(job, "pat_ms");
    if (!arrival.moments.count) {
        puts("Pulse       no beat could be timed");
        return;
    }
    printf("Pulse       arrives after %.1f ms, quartiles %.1f to %.1f, in %" PRIu64 " beats\n"
           "            from %s to its %s point%s\n",
           arrival.median, arrival.lower_quartile, arrival.upper_quartile, arrival.moments.count,
           starts_at_onset(job) ? "QRS onset" : "the R peak", pulse_point_name(job->args),
           job->ppg_inverted ? "; it points down" : "");
    const double transit_ms = summary_of(job, "ptt_ms").median;
    if (isfinite(transit_ms)) {
        printf("            transit time %.1f ms, its arrival less PEP\n", transit_ms);
    }
}

void analysis_print_summary(const analysis *job) {
    print_recording(job);
    print_beats(job);
    if (job->wave) {
        print_pep(job);
        print_intervals(job);
    }
    if (job->ppg) {
        print_pulse(job);
    }
}

static void add_column(const analysis *job, cJSON *object, const char *column) {
    const column_summary summary = summary_of(job, column);
    cJSON *figures = cJSON_AddObjectToObject(object, column);
    json_number(figures, "count", (double)summary.moments.count);
    json_number(figures, "mean", summary.moments.mean);
    json_interval(figures, "mean_ci95", summary.moments.mean_ci95);
    json_number(figures, "sd", summary.moments.sd);
    json_number(figures, "median", summary.median);
    json_interval(figures, "quartiles",
                  (pep_confidence_interval){summary.lower_quartile, summary.upper_quartile});
    json_number(figures, "min", summary.moments.min);
    json_number(figures, "max", summary.moments.max);
}

static void add_channel(cJSON *channels, const char *key, const pep_channel *channel) {
    cJSON *object = cJSON_AddObjectToObject(channels, key);
    json_text(object, "name", channel->name);
    json_number(object, "number", (double)channel->number);
    json_text(object, "file", channel->path);
}

static void add_recording(const analysis *job, cJSON *object) {
    cJSON *channels = cJSON_AddObjectToObject(object, "channels");
    add_channel(channels, "ecg", job->ecg);
    if (job->wave) {
        add_channel(channels, SENSORS[job->sensor].key, job->wave);
    }
    if (job->ppg) {
        add_channel(channels, "ppg", job->ppg);
        json_text(object, "pulse_point", pulse_point_name(job->args));
        json_text(object, "pulse_polarity", job->ppg_inverted ? "down" : "up");
    }
    json_number(object, "rate_hz", job->rate_hz);
    json_number(object, "duration_s", (double)job->coverage.samples / job->rate_hz);
    json_number(object, "from_s", job->from_s);
    json_number(object, "to_s", job->to_s);
    json_number(object, "gaps", (double)job->coverage.gaps);
    json_number(object, "missing_s", (double)job->coverage.missing / job->rate_hz);
    json_number(object, "bridged", (double)job->coverage.bridged);
}

void analysis_add_to_json(const analysis *job, cJSON *object) {
    add_recording(job, object);
    json_text(object, "method", job->method->name);
    json_text(object, "sensor", SENSORS[job->sensor].key);
    json_text(object, "origin", starts_at_onset(job) ? "q" : "r");
    json_number(object, "comb_hz", job->comb_hz > 0 ? (double)job->comb_hz : (double)NAN);
    json_text(object, "landmark", SENSORS[landmark_sensor(job)].landmark);
    json_number(object, "beats", (double)beat_store_all(job->beats).end);
    size_t counts[STATUS_COUNT];
    count_statuses(job, counts);
    cJSON *statuses = cJSON_AddObjectToObject(object, "statuses");
    for (int status = 0; status < STATUS_COUNT; status++) {
        json_number(statuses, pep_beat_status_string((pep_beat_status)status),
                    (double)counts[status]);
    }
    json_number(object, "heart_rate_bpm", heart_rate_bpm(job));
    const beat_column *column = NULL;
    for (size_t i = 0; (column = beat_column_at(analysis_sensors(job), i)) != NULL; i++) {
        if (column->value && strcmp(column->name, "t_r_s") != 0 && column->decimals) {
            add_column(job, object, column->name);
        }
    }
}
