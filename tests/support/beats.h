/* Beats collected from a callback, and comparisons between lists of them. */
#ifndef PEP_TESTS_BEATS_H
#define PEP_TESTS_BEATS_H

#include "pep/beat.h"

/* Starts as {0}. */
typedef struct {
    pep_beat *items;
    size_t count, capacity;
} beat_list;

/* A pep_beat_callback whose context is a beat_list. Fails the test if beats come out of order. */
void beats_collect(const pep_beat *beat, void *list);

void beats_free(beat_list *list);

size_t beats_with_status(const beat_list *list, pep_beat_status status);

/* R in samples. */
double beat_position(const pep_beat *beat);

/* The beat whose R is nearest to `position`. Fails the test if the list is empty. */
const pep_beat *beats_nearest(const beat_list *list, double position);

/* Both lists hold the same beats, bit for bit, and at least one. */
void assert_identical_beats(const beat_list *a, const beat_list *b);

#endif
