/* Channels of one source that share a clock, resampled to a recording's time base. */
#ifndef PEP_IO_TRACK_H
#define PEP_IO_TRACK_H

#include "io/source.h"

enum { TRACK_KEPT_ROWS = 4 }; /* from one read to the next, for the interpolation */

/* Of the samples as the source gave them, without the missing ones. */
typedef struct {
    uint64_t count;
    double sum;
    float least, greatest;
} track_tally;

typedef struct {
    size_t channel; /* of the source */
    track_tally tally;
    float output[SOURCE_ROWS]; /* on the time base */
    float rows[TRACK_KEPT_ROWS + SOURCE_ROWS];
} track_lane;

typedef struct {
    source *source;
    double period_s;
    double offset_s; /* of the source's times against the time base's */
    track_lane *lanes[PEP_IO_MAX_COLUMNS];
    size_t lane_count;
    double times_s[TRACK_KEPT_ROWS + SOURCE_ROWS];
    size_t count;
    size_t next; /* the first row that is not before the last moment asked for */
    bool ended;
    bool contributed;
    bool tallies;
    uint64_t bridged, filled; /* holes, and the samples that they lack */
    double bridged_until_s;   /* the end of the last hole that was counted */
} track;

/* Fails unless a time base can have the channel's rate. */
pep_status pep_track_check_rate(const pep_channel *channel, pep_io_error *error);

/* For the group of that channel, as yet without lanes. Null without memory. */
track *pep_track_create(source *holder, size_t channel);
void pep_track_free(track *self);

/* The array that will hold a channel's samples, whose lane is added once. Null without memory. */
const float *pep_track_output(track *self, size_t channel);

/* Moves on to `time_s`. Afterwards `next` is the first row at or after it, or `count` at the end.
 */
pep_status pep_track_seek(track *self, double time_s, pep_io_error *error);

/* Writes samples `first` to `first + *count` of the time base to each lane's output, NaN where the
 * track has none. A track that `leads` cuts `count` short at its end and at a long gap. */
pep_status pep_track_resample(track *self, int64_t first, double rate_hz, bool leads, size_t *count,
                              pep_io_error *error);

/* Resamples the next block of a track that leads, from `*first`, which jumps over a long gap. */
pep_status pep_track_lead(track *self, int64_t *first, double rate_hz, size_t *count,
                          pep_io_error *error);

#endif
