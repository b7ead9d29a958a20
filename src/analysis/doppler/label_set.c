#include "switches.h"

#if PEP_WITH_IMAGES

#include "label_set.h"

#include "analysis/job/input.h"
#include "io/path.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double SAME_R_MS = 100;     /* two readings of one QRS are no further apart */
static const double SAME_ONSET_MS = 150; /* half a beat at 200 a minute; for marks without an R */
static const double SCALE_TOLERANCE = 0.01; /* more would move a PEP by about a millisecond */

/* A row of a file, or a beat of the detector's. */
typedef struct {
    pep_labelled_beat beat;
    double onset_px; /* NaN if nobody marked it */
    size_t labeller;
    uint64_t line;
} mark;

typedef struct {
    pep_job *job;
    const pep_screenshot *shots;
    size_t shot_count;
    bool *shot_is_labelled;
    mark *marks;
    size_t count;
} mark_list;

/* Takes off the apostrophe that kept a spreadsheet from running the text. */
static const char *unguarded(const char *text) {
    if (*text != '\'') {
        return text;
    }
    const char first = text[1 + strspn(text + 1, " ")];
    return first && strchr("=+-@\t\r", first) ? text + 1 : text;
}

static double ms_of(double px, double px_per_second) {
    return 1000 * px / px_per_second;
}

static void add_mark(mark_list *list, mark added, const char *image) {
    added.beat.image = pep_format(list->job, "%s", image);
    PUSH(list->job, list->marks, list->count, added);
}

/* The picture that a row names, or the number of pictures if it is none of them. */
static size_t shot_named(const mark_list *list, const pep_input *file, const char *image) {
    size_t found = list->shot_count;
    size_t namesakes = 0;
    for (size_t i = 0; i < list->shot_count; i++) {
        if (!strcmp(list->shots[i].path, image)) {
            return i;
        }
        if (!strcmp(without_folders(list->shots[i].path), without_folders(image))) {
            found = i;
            namesakes++;
        }
    }
    if (namesakes > 1) {
        pep_input_fail(file, "several pictures have that name; give the image with its folder");
    }
    return found;
}

static double r_before(const pep_doppler_reading *reading, double onset_px) {
    for (size_t i = reading->beat_count; i-- > 0;) {
        const double x_r_px = (double)reading->beats[i].x_r_px;
        const double delay_ms = ms_of(onset_px - x_r_px, (double)reading->px_per_second);
        if (delay_ms >= -ONSET_BEFORE_R_MS && delay_ms <= ONSET_AFTER_R_MS) {
            return x_r_px;
        }
    }
    return (double)NAN;
}

static bool scales_differ(double one, double other) {
    return fabs(one - other) > SCALE_TOLERANCE * other;
}

static mark mark_in_row(const pep_input *file, size_t labeller) {
    const mark row = {.beat = {.px_per_second = pep_input_number(file, "px_per_second"),
                               .x_r_px = pep_input_number(file, "x_r_px"),
                               .detector_px = pep_input_number(file, "detector_x_onset_px")},
                      .onset_px = pep_input_number(file, "x_onset_px"),
                      .labeller = labeller,
                      .line = pep_table_line(file->table)};
    if (row.onset_px < 0 || row.onset_px > PEP_IMAGE_MAX_SIDE) {
        pep_input_fail(file, "x_onset_px is outside any picture");
    }
    return row;
}

/* What reading a file found amiss, for one warning of each kind. */
typedef struct {
    size_t without_picture, at_another_scale;
} misfits;

static void add_to_picture(mark_list *list, const pep_input *file, mark row, const char *image,
                           misfits *found) {
    const size_t index = shot_named(list, file, image);
    if (index == list->shot_count) {
        found->without_picture += isnan(row.onset_px) ? 0U : 1U;
        return;
    }
    const pep_screenshot *shot = &list->shots[index];
    list->shot_is_labelled[index] = true;
    if (row.onset_px > (double)shot->image.width) {
        pep_input_fail(file, "x_onset_px is outside the picture");
    }
    if (!isnan(row.onset_px)) {
        const double scale = (double)shot->reading.px_per_second;
        const double x_r_px = r_before(&shot->reading, row.onset_px);
        found->at_another_scale += scales_differ(row.beat.px_per_second, scale);
        row.beat =
            (pep_labelled_beat){NULL, scale, isnan(x_r_px) ? row.beat.x_r_px : x_r_px, (double)NAN};
        add_mark(list, row, list->shots[index].name);
    }
}

static void add_without_picture(mark_list *list, const pep_input *file, mark row,
                                const char *image) {
    row.beat.px_per_second = pep_setting_number(list->job, "px-per-second", row.beat.px_per_second);
    if (!(row.beat.px_per_second >= 1)) {
        pep_input_fail(file, "there is no scale; give px_per_second here, or --px-per-second");
    }
    if (!isnan(row.onset_px) || !isnan(row.beat.detector_px)) {
        add_mark(list, row, image);
    }
}

static void read_file(const char *path, size_t labeller, mark_list *list) {
    pep_input file = pep_input_open(list->job, path, NULL, LABELS_FORMAT_VERSION);
    pep_input_require(&file, "image", "a labels file");
    pep_input_require(&file, "x_onset_px", "a labels file");
    misfits found = {0};
    while (pep_input_next(&file)) {
        const mark row = mark_in_row(&file, labeller);
        const char *image = unguarded(pep_input_text(&file, "image"));
        if (!*image) {
            pep_input_fail(&file, "the image is not named");
        }
        if (list->shot_count) {
            add_to_picture(list, &file, row, image, &found);
        } else {
            add_without_picture(list, &file, row, image);
        }
    }
    pep_input_close(&file);
    if (found.without_picture) {
        pep_warn(list->job, "marks_left_out",
                 "%s: left out %zu mark%s in pictures that were not given", path,
                 found.without_picture, plural(found.without_picture));
    }
    if (found.at_another_scale) {
        pep_warn(list->job, "other_scale",
                 "%s: px_per_second is not that of this run, whose scale is used", path);
    }
}

static void add_detected(mark_list *list, size_t index) {
    const pep_doppler_reading *reading = &list->shots[index].reading;
    for (const pep_doppler_beat *each = reading->beats; each < reading->beats + reading->beat_count;
         each++) {
        if (each->status == PEP_BEAT_OK) {
            const pep_labelled_beat beat = {NULL, (double)reading->px_per_second,
                                            (double)each->x_r_px, (double)each->x_onset_px};
            add_mark(list, (mark){beat, .onset_px = (double)NAN}, list->shots[index].name);
        }
    }
}

static double column_of(const mark *of) {
    return isnan(of->onset_px) ? of->beat.detector_px : of->onset_px;
}

static int by_place(const void *left, const void *right) {
    const mark *a = left;
    const mark *b = right;
    const int order = strcmp(a->beat.image, b->beat.image);
    return order ? order : (column_of(a) > column_of(b)) - (column_of(a) < column_of(b));
}

/* Marks after one R are of one beat however far apart they lie, so that no quarrel is hidden. */
static bool of_one_beat(const mark *a, const mark *b) {
    const double r_apart_ms = ms_of(fabs(a->beat.x_r_px - b->beat.x_r_px), a->beat.px_per_second);
    return isnan(r_apart_ms)
               ? ms_of(column_of(b) - column_of(a), a->beat.px_per_second) <= SAME_ONSET_MS
               : r_apart_ms <= SAME_R_MS;
}

static void begin_beat(pep_job *job, pep_label_set *set, const mark *first) {
    const size_t width = set->labeller_count;
    if (!pep_grow(job, (void *)&set->marks_ms, set->beat_count, width * sizeof *set->marks_ms)) {
        return;
    }
    for (size_t i = 0; i < width; i++) {
        set->marks_ms[set->beat_count * width + i] = (double)NAN;
    }
    PUSH(job, set->beats, set->beat_count,
         (pep_labelled_beat){first->beat.image, first->beat.px_per_second, (double)NAN,
                             (double)NAN});
}

static void join_last_beat(const mark_list *list, pep_label_set *set, const mark *added) {
    pep_labelled_beat *beat = &set->beats[set->beat_count - 1];
    beat->x_r_px = isnan(beat->x_r_px) ? added->beat.x_r_px : beat->x_r_px;
    if (fabs(beat->detector_px - added->beat.detector_px) > 0) {
        pep_fail(list->job,
                 "%s: line %" PRIu64 ": the files give different onsets for the detector; name the "
                 "pictures, to run it again",
                 set->labellers[added->labeller], added->line);
    }
    beat->detector_px = fmax(beat->detector_px, added->beat.detector_px);
    if (isnan(added->onset_px)) {
        return;
    }
    double *own_ms = &set->marks_ms[(set->beat_count - 1) * set->labeller_count + added->labeller];
    if (!isnan(*own_ms)) {
        pep_fail(list->job, "%s: line %" PRIu64 ": a second mark on one beat of %s",
                 set->labellers[added->labeller], added->line, beat->image);
    }
    *own_ms = ms_of(added->onset_px, beat->px_per_second);
}

static void merge(mark_list *list, pep_label_set *set) {
    if (list->count) {
        qsort(list->marks, list->count, sizeof *list->marks, by_place);
    }
    const mark *first = NULL; /* of the beat in the making */
    for (size_t i = 0; i < list->count; i++) {
        const mark *each = &list->marks[i];
        const bool same_picture = first && !strcmp(first->beat.image, each->beat.image);
        if (same_picture && scales_differ(each->beat.px_per_second, first->beat.px_per_second)) {
            pep_fail(list->job,
                     "%s: line %" PRIu64 ": %s has two scales; choose with --px-per-second",
                     set->labellers[each->labeller], each->line, each->beat.image);
        }
        if (!same_picture || !of_one_beat(first, each)) {
            first = each;
            begin_beat(list->job, set, first);
        }
        if (!pep_ok(list->job)) {
            return;
        }
        join_last_beat(list, set, each);
    }
}

pep_label_set pep_label_set_read(pep_job *job, const pep_screenshot *shots, size_t count) {
    const pep_words files = pep_setting_values(job, "labels");
    pep_label_set set = {.labellers = files.items, .labeller_count = files.count};
    pep_require_distinct_files(job, files.items, files.count);
    mark_list list = {job, shots, count,
                      .shot_is_labelled = pep_allocate(job, count, sizeof(bool))};
    for (size_t i = 0; i < set.labeller_count; i++) {
        read_file(set.labellers[i], i, &list);
    }
    for (size_t i = 0; pep_ok(job) && i < count; i++) {
        if (list.shot_is_labelled[i]) {
            add_detected(&list, i);
        }
    }
    merge(&list, &set);
    return set;
}

#endif
