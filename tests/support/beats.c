#include "beats.h"

#include "check.h"

#include <stdlib.h>

void beats_collect(const pep_beat *beat, void *list) {
    beat_list *beats = list;
    if (beats->count == beats->capacity) {
        beats->capacity = 2 * beats->capacity + 64;
        pep_beat *grown = realloc(beats->items, beats->capacity * sizeof *grown);
        if (!grown) {
            abort();
        }
        beats->items = grown;
    }
    assert_true(beat->r.fraction >= 0 && beat->r.fraction < 1);
    assert_true(beats->count == 0 || beat->r.sample > beats->items[beats->count - 1].r.sample);
    beats->items[beats->count++] = *beat;
}

void beats_free(beat_list *list) {
    free(list->items);
    *list = (beat_list){0};
}

size_t beats_with_status(const beat_list *list, pep_beat_status status) {
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++) {
        count += list->items[i].status == status;
    }
    return count;
}

double beat_position(const pep_beat *beat) {
    return (double)beat->r.sample + (double)beat->r.fraction;
}

const pep_beat *beats_nearest(const beat_list *list, double position) {
    assert_true(list->count > 0);
    const pep_beat *nearest = list->items;
    for (size_t i = 1; i < list->count; i++) {
        if (fabs(beat_position(&list->items[i]) - position) <
            fabs(beat_position(nearest) - position)) {
            nearest = &list->items[i];
        }
    }
    return nearest;
}

void assert_identical_beats(const beat_list *a, const beat_list *b) {
    /* pep_time has padding; what follows it has none, up to the landmarks' end. */
    const size_t rest = offsetof(pep_beat, landmark_ms[PEP_LANDMARK_SLOTS - 1]) + sizeof(float) -
                        offsetof(pep_beat, status);
    assert_true(a->count > 0);
    assert_int_equal(a->count, b->count);
    for (size_t i = 0; i < a->count; i++) {
        assert_int_equal(a->items[i].r.sample, b->items[i].r.sample);
        assert_near(a->items[i].r.fraction, b->items[i].r.fraction, 0);
        assert_memory_equal(&a->items[i].status, &b->items[i].status, rest);
    }
}
