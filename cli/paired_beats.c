#include "paired_beats.h"

#include "json.h"
#include "label_set.h"
#include "output.h"
#include "pep/labellers.h"

#include <math.h>
#include <stdlib.h>

enum { PAIRED_FORMAT_VERSION = 1 };

/* Leads differ in when they peak, but not by more than half a QRS. */
static const double SAME_R_S = 0.06;

/* The labellers' mean takes the place of the detector's onset, and their published uncertainty that
 * of its bound. */
static void take_labels(paired_beats *pairs, const label_set *labels, double px_per_second) {
    pep_consensus *marks = allocate(labels->beat_count, sizeof *marks);
    pep_labellers_spread spread;
    if (pep_labellers_merge(labels->marks_ms, labels->beat_count, labels->labeller_count, marks,
                            &spread) != PEP_OK) {
        fail(EXIT_NO_RESULT, "%s: the labels have no mark in this picture", pairs->image);
    }
    for (paired_beat *pair = pairs->items; pair < pairs->items + pairs->count; pair++) {
        pep_doppler_beat *beat = &pair->doppler;
        const double x_r_px = (double)beat->x_r_px;
        beat->status = PEP_BEAT_NO_EVENT;
        beat->pep_ms = beat->u95_ms = beat->bound_ms = NAN;
        for (size_t i = 0; i < labels->beat_count; i++) {
            if (marks[i].count &&
                fabs(labels->beats[i].x_r_px - x_r_px) < SAME_R_S * px_per_second) {
                beat->status = PEP_BEAT_OK;
                beat->pep_ms = (float)(marks[i].mean - 1000 * x_r_px / px_per_second);
                beat->bound_ms = (float)spread.uncertainty;
            }
        }
    }
    free(marks);
}

paired_beats paired_beats_of(const arguments *args, const screenshot *shot) {
    const pep_doppler_reading *reading = &shot->reading;
    paired_beats pairs = {.image = shot->path, .count = reading->beat_count};
    pairs.items = allocate(pairs.count, sizeof *pairs.items);
    for (size_t i = 0; i < pairs.count; i++) {
        pairs.items[i].doppler = reading->beats[i];
    }
    if (option_given(args, "labels")) {
        label_set labels = label_set_read(args, shot, 1);
        take_labels(&pairs, &labels, (double)reading->px_per_second);
        label_set_free(&labels);
    }
    return pairs;
}

void paired_beats_match(paired_beats *pairs, beat_store *recording, double offset_s,
                        double px_per_second) {
    static const pep_beat ABSENT = {
        .status = PEP_BEAT_GAP, .pep_ms = NAN, .u95_ms = NAN, .bound_ms = NAN};
    for (paired_beat *pair = pairs->items; pair < pairs->items + pairs->count; pair++) {
        const double seen_s = offset_s + (double)pair->doppler.x_r_px / px_per_second;
        const beat_range near = beat_store_between(recording, seen_s - SAME_R_S, seen_s + SAME_R_S);
        const beat_row *row = near.end > near.first ? beat_store_row(recording, near.first) : NULL;
        pair->t_r_s = row ? row->t_r_s : seen_s;
        pair->miss_ms = row ? 1000 * (seen_s - row->t_r_s) : (double)NAN;
        pair->wearable = row ? row->beat : ABSENT;
        pairs->matched += row != NULL;
        pairs->timed += !isnan(pair->wearable.pep_ms) && !isnan(pair->doppler.pep_ms);
    }
}

static void write_side(FILE *stream, float pep_ms, float u95_ms, float bound_ms,
                       pep_beat_status status) {
    const float cells[] = {pep_ms, u95_ms, bound_ms};
    for (size_t i = 0; i < COUNT_OF(cells); i++) {
        csv_number(stream, (double)cells[i], 2);
        fputc(',', stream);
    }
    fprintf(stream, "%s,", pep_beat_status_string(status));
}

void paired_beats_write(const paired_beats *pairs, FILE *stream) {
    fputs("image,t_r_s,x_r_px,wearable_ms,wearable_u95_ms,wearable_bound_ms,wearable_status,"
          "doppler_ms,doppler_u95_ms,doppler_bound_ms,doppler_status,format_version\n",
          stream);
    for (const paired_beat *pair = pairs->items; pair < pairs->items + pairs->count; pair++) {
        const pep_beat *worn = &pair->wearable;
        const pep_doppler_beat *seen = &pair->doppler;
        csv_text(stream, pairs->image);
        fprintf(stream, ",%.5f,%.2f,", pair->t_r_s, (double)seen->x_r_px);
        write_side(stream, worn->pep_ms, worn->u95_ms, worn->bound_ms, worn->status);
        write_side(stream, seen->pep_ms, seen->u95_ms, seen->bound_ms, seen->status);
        fprintf(stream, "%d\n", PAIRED_FORMAT_VERSION);
    }
}

static void print_side(float pep_ms, pep_beat_status status) {
    if (isnan(pep_ms)) {
        printf("  %9s", status == PEP_BEAT_OK ? "-" : pep_beat_status_string(status));
    } else {
        printf("  %6.1f ms", (double)pep_ms);
    }
}

void paired_beats_print(const paired_beats *pairs) {
    printf("%11s  %7s  %9s  %9s\n", "R at", "column", "wearable", "Doppler");
    for (const paired_beat *pair = pairs->items; pair < pairs->items + pairs->count; pair++) {
        printf("%9.3f s  %7.1f", pair->t_r_s, (double)pair->doppler.x_r_px);
        print_side(pair->wearable.pep_ms, pair->wearable.status);
        print_side(pair->doppler.pep_ms, pair->doppler.status);
        putchar('\n');
    }
    printf("Timed by both: %zu of %zu beat%s\n", pairs->timed, pairs->count, plural(pairs->count));
}

void paired_beats_add_to_json(const paired_beats *pairs, cJSON *object) {
    json_number(object, "pairs", (double)pairs->timed);
    cJSON *beats = cJSON_AddArrayToObject(object, "beats");
    for (const paired_beat *pair = pairs->items; pair < pairs->items + pairs->count; pair++) {
        cJSON *beat = json_append(beats);
        json_number(beat, "t_r_s", pair->t_r_s);
        json_number(beat, "x_r_px", (double)pair->doppler.x_r_px);
        json_number(beat, "r_miss_ms", pair->miss_ms);
        json_number(beat, "wearable_ms", (double)pair->wearable.pep_ms);
        json_text(beat, "wearable_status", pep_beat_status_string(pair->wearable.status));
        json_number(beat, "doppler_ms", (double)pair->doppler.pep_ms);
        json_text(beat, "doppler_status", pep_beat_status_string(pair->doppler.status));
    }
}
