/* The beats of a screenshot, each with the same beat of the recording. */
#ifndef CLI_PAIRED_BEATS_H
#define CLI_PAIRED_BEATS_H

#include "analysis.h"
#include "screenshot.h"

typedef struct {
    double t_r_s;   /* the recording's R; without one, the picture's, on the recording's clock */
    double miss_ms; /* the picture's R minus the recording's; NaN without one */
    pep_beat wearable;
    pep_doppler_beat doppler;
} paired_beat;

typedef struct {
    const char *image;
    paired_beat *items;
    size_t count;
    size_t matched; /* those whose R is in the recording too */
    size_t timed;   /* those with both values of PEP */
} paired_beats;

/* The picture's beats alone, with the onsets of --labels if that is given. Free `items`. */
paired_beats paired_beats_of(const arguments *args, const screenshot *shot);

/* Adds the recording's side. Column 0 of the picture is at `offset_s`. */
void paired_beats_match(paired_beats *pairs, beat_store *recording, double offset_s,
                        double px_per_second);

void paired_beats_write(const paired_beats *pairs, FILE *stream);
void paired_beats_print(const paired_beats *pairs);
void paired_beats_add_to_json(const paired_beats *pairs, cJSON *object);

#endif
