#include "labels.h"

#include "json.h"
#include "label_set.h"
#include "output.h"
#include "pep/labellers.h"

#include <math.h>
#include <stdlib.h>

const option LABEL_OPTIONS[] = {
    {"labels", OPTION_INPUTS, "FILE...",
     "merge these labellers' marks, as the report saves them, and compare them with the detector"},
    {0},
};

typedef struct {
    label_set set;
    pep_consensus *beats;
    pep_labellers_spread spread;
    size_t marked, only_detected;
    double between_iqr_ms;
    pep_summary pep, error, absolute_error;
    double error_iqr_ms;
} comparison;

static double ms_at(const labelled_beat *beat, double px) {
    return 1000 * px / beat->px_per_second;
}

static const double *marks_of(const label_set *set, size_t beat) {
    return &set->marks_ms[beat * set->labeller_count];
}

static double iqr_of(double *values, size_t count) {
    return pep_quantile(values, count, 0.75) - pep_quantile(values, count, 0.25);
}

/* Every difference counts in both directions, so that the order of the files does not matter. */
static double iqr_between_labellers(const label_set *set) {
    double *differences = NULL;
    size_t count = 0;
    for (size_t beat = 0; beat < set->beat_count; beat++) {
        const double *marks = marks_of(set, beat);
        for (size_t one = 0; one < set->labeller_count; one++) {
            for (size_t other = 0; other < set->labeller_count; other++) {
                differences = grow(differences, count, sizeof *differences);
                differences[count] = marks[one] - marks[other];
                count += one != other;
            }
        }
    }
    const double iqr = iqr_of(differences, count);
    free(differences);
    return iqr;
}

/* How much later a labeller marks than the others do. */
static pep_summary lateness_of(const comparison *all, size_t labeller) {
    pep_tally tally = {0};
    for (size_t i = 0; i < all->set.beat_count; i++) {
        const double count = (double)all->beats[i].count;
        if (count > 1) {
            const double from_mean = marks_of(&all->set, i)[labeller] - all->beats[i].mean;
            pep_tally_push(&tally, from_mean * count / (count - 1));
        }
    }
    pep_summary lateness;
    pep_tally_summary(&tally, &lateness);
    return lateness;
}

static size_t mark_count_of(const label_set *set, size_t labeller) {
    size_t count = 0;
    for (size_t i = 0; i < set->beat_count; i++) {
        count += isnan(marks_of(set, i)[labeller]) ? 0U : 1U;
    }
    return count;
}

static void compare_with_detector(comparison *all) {
    const size_t count = all->set.beat_count;
    double *errors = allocate(count, sizeof *errors);
    pep_tally pep = {0};
    pep_tally absolute_error = {0};
    for (size_t i = 0; i < count; i++) {
        const labelled_beat *beat = &all->set.beats[i];
        errors[i] = ms_at(beat, beat->detector_px) - all->beats[i].mean;
        pep_tally_push(&absolute_error, fabs(errors[i]));
        pep_tally_push(&pep, all->beats[i].mean - ms_at(beat, beat->x_r_px));
        all->marked += all->beats[i].count > 0;
    }
    all->only_detected = count - all->marked;
    pep_tally_summary(&pep, &all->pep);
    pep_tally_summary(&absolute_error, &all->absolute_error);
    pep_summarize(errors, count, &all->error);
    all->error_iqr_ms = iqr_of(errors, count);
    free(errors);
}

static void write_table(FILE *table, const comparison *all) {
    fputs("image,x_r_px,x_onset_px,labellers,pep_ms,sd_ms,uncertainty_ms,detector_x_onset_px,"
          "detector_pep_ms,difference_ms,px_per_second,format_version\n",
          table);
    for (size_t i = 0; i < all->set.beat_count; i++) {
        const labelled_beat *beat = &all->set.beats[i];
        const pep_consensus *marks = &all->beats[i];
        const double r_ms = ms_at(beat, beat->x_r_px);
        const double detector_ms = ms_at(beat, beat->detector_px);
        const struct {
            double value;
            int decimals;
        } cells[] = {{beat->x_r_px, 2},
                     {marks->mean * beat->px_per_second / 1000, 2},
                     {(double)marks->count, 0},
                     {marks->mean - r_ms, 2},
                     {marks->sd, 2},
                     {marks->count ? all->spread.uncertainty : (double)NAN, 2},
                     {beat->detector_px, 2},
                     {detector_ms - r_ms, 2},
                     {detector_ms - marks->mean, 2},
                     {beat->px_per_second, 2},
                     {LABELS_FORMAT_VERSION, 0}};
        csv_text(table, beat->image);
        for (size_t column = 0; column < COUNT_OF(cells); column++) {
            fputc(',', table);
            csv_number(table, cells[column].value, cells[column].decimals);
        }
        fputc('\n', table);
    }
}

static void print_labellers(const comparison *all) {
    for (size_t i = 0; i < all->set.labeller_count; i++) {
        const size_t count = mark_count_of(&all->set, i);
        const pep_summary lateness = lateness_of(all, i);
        printf("  %s: %zu mark%s", all->set.labellers[i], count, plural(count));
        if (lateness.count) {
            printf(", on average %+.1f ms from the others'", lateness.mean);
        }
        putchar('\n');
    }
}

static void print_detector(const comparison *all) {
    if (all->error.count) {
        printf("%-13s%+.1f ms from the labellers' mean; mean absolute error %.1f ms\n", "Detector",
               all->error.mean, all->absolute_error.mean);
    }
    if (all->error.count > 1) {
        printf("%-13sSD %.1f ms, IQR %.1f ms\n", "", all->error.sd, all->error_iqr_ms);
    }
    printf("%-13stimed %zu of the marked beats, and %zu that nobody marked\n",
           all->error.count ? "" : "Detector", (size_t)all->error.count, all->only_detected);
}

static void print_summary(const comparison *all) {
    printf("%zu beat%s marked by %zu labeller%s\n", all->marked, plural(all->marked),
           all->set.labeller_count, plural(all->set.labeller_count));
    print_labellers(all);
    if (all->pep.count) {
        printf("%-13s%.1f ms, from R to the marked onset of flow\n", "Mean PEP", all->pep.mean);
    }
    if (all->spread.count) {
        printf("%-13sSD %.3f ms and uncertainty %.3f ms, over %zu shared beat%s\n", "Labellers",
               all->spread.sd, all->spread.uncertainty, all->spread.count,
               plural(all->spread.count));
        printf("%-13sSD over n - 1 %.1f ms; IQR from each other %.1f ms\n", "",
               all->spread.pooled_sd, all->between_iqr_ms);
    }
    if (all->error.count || all->only_detected) {
        print_detector(all);
    }
}

static void print_json(const comparison *all) {
    cJSON *root = json_begin();
    json_number(root, "marked_beats", (double)all->marked);
    json_number(root, "shared_beats", (double)all->spread.count);
    json_number(root, "mean_pep_ms", all->pep.mean);
    json_number(root, "sd_ms", all->spread.sd);
    json_number(root, "uncertainty_ms", all->spread.uncertainty);
    json_number(root, "pooled_sd_ms", all->spread.pooled_sd);
    json_number(root, "iqr_ms", all->between_iqr_ms);
    cJSON *labellers = cJSON_AddArrayToObject(root, "labellers");
    for (size_t i = 0; i < all->set.labeller_count; i++) {
        cJSON *each = json_append(labellers);
        json_text(each, "file", all->set.labellers[i]);
        json_number(each, "marks", (double)mark_count_of(&all->set, i));
        json_number(each, "lateness_ms", lateness_of(all, i).mean);
    }
    cJSON *detector = cJSON_AddObjectToObject(root, "detector");
    json_number(detector, "compared_beats", (double)all->error.count);
    json_number(detector, "unmarked_beats", (double)all->only_detected);
    json_number(detector, "bias_ms", all->error.mean);
    json_number(detector, "sd_ms", all->error.sd);
    json_number(detector, "mean_absolute_error_ms", all->absolute_error.mean);
    json_number(detector, "iqr_ms", all->error_iqr_ms);
    json_finish(root);
}

void labels_compare(const arguments *args, const screenshot *shots, size_t count, FILE *table,
                    bool as_json) {
    comparison all = {.set = label_set_read(args, shots, count)};
    all.beats = allocate(all.set.beat_count, sizeof *all.beats);
    if (pep_labellers_merge(all.set.marks_ms, all.set.beat_count, all.set.labeller_count, all.beats,
                            &all.spread) != PEP_OK) {
        fail(EXIT_NO_RESULT, "%s%s: there is no mark%s", all.set.labellers[0],
             all.set.labeller_count > 1 ? " and the rest" : "", count ? " in these pictures" : "");
    }
    all.between_iqr_ms = iqr_between_labellers(&all.set);
    compare_with_detector(&all);
    if (table) {
        write_table(table, &all);
    }
    if (as_json) {
        print_json(&all);
    } else if (!output_took_stdout()) {
        print_summary(&all);
    }
    free(all.beats);
    label_set_free(&all.set);
}
