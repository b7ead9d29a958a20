#include "io/survey.h"

#include "io/track.h"

/* How far a channel has been read on its time base, and how much of that was missing. */
typedef struct {
    int64_t end, missing;
    bool in_gap;
} coverage;

static void note_missing(coverage *so_far, pep_channel_survey *survey, int64_t count) {
    survey->gaps += count > 0 && !so_far->in_gap;
    so_far->missing += count;
    so_far->in_gap = count > 0;
}

static void cover(coverage *so_far, pep_channel_survey *survey, const float *samples, int64_t first,
                  size_t count) {
    if (first > so_far->end) {
        note_missing(so_far, survey, first - so_far->end);
    }
    for (size_t i = 0; i < count; i++) {
        note_missing(so_far, survey, isnan(samples[i]) != 0);
    }
    so_far->end = first + (int64_t)count;
}

static void conclude(const track *group, const track_lane *lane, coverage covered,
                     pep_channel_survey *survey) {
    const track_tally *tally = &lane->tally;
    survey->samples =
        tally->count + (tally->count && group->source->counts_bridged ? group->filled : 0);
    survey->bridged = group->bridged;
    survey->duration_s = (double)covered.end * group->period_s;
    survey->missing_s = (double)covered.missing * group->period_s;
    if (tally->count) {
        survey->least = (double)tally->least;
        survey->greatest = (double)tally->greatest;
        survey->mean = tally->sum / (double)tally->count;
    }
}

static pep_status read_through(track *group, pep_channel_survey *surveys, survey_progress *progress,
                               pep_io_error *error) {
    coverage covered[PEP_IO_MAX_COLUMNS] = {{0}};
    const double rate_hz = group->source->channels[group->lanes[0]->channel].rate_hz;
    pep_status status = pep_track_seek(group, -HUGE_VAL, error);
    group->offset_s = group->count ? -group->times_s[0] : 0;
    int64_t next = 0;
    for (size_t count = 1; status == PEP_OK && count; next += (int64_t)count) {
        status = pep_track_lead(group, &next, rate_hz, &count, error);
        for (size_t i = 0; status == PEP_OK && count && i < group->lane_count; i++) {
            const track_lane *lane = group->lanes[i];
            cover(&covered[i], &surveys[lane->channel], lane->output, next, count);
        }
        const double share =
            ((double)progress->done + group->source->share_read * (double)group->lane_count) /
            (double)progress->total;
        if (status == PEP_OK && count && progress->on_progress &&
            !progress->on_progress(share, (double)(next + (int64_t)count) / rate_hz,
                                   progress->context)) {
            status = FAIL(PEP_ERROR_CANCELLED, error, "cancelled");
        }
    }
    for (size_t i = 0; i < group->lane_count; i++) {
        conclude(group, group->lanes[i], covered[i], &surveys[group->lanes[i]->channel]);
    }
    progress->done += group->lane_count;
    return status;
}

static pep_status survey_group(source *self, size_t first, pep_channel_survey *surveys,
                               survey_progress *progress, pep_io_error *error) {
    pep_status status = pep_track_check_rate(&self->channels[first], error);
    track *group = status == PEP_OK ? pep_track_create(self, first) : NULL;
    if (!group) {
        return status == PEP_OK ? OUT_OF_MEMORY(error) : status;
    }
    group->tallies = true;
    for (size_t i = first; status == PEP_OK && i < self->channel_count; i++) {
        status = self->groups[i] != self->groups[first] || pep_track_output(group, i)
                     ? PEP_OK
                     : OUT_OF_MEMORY(error);
    }
    status = status == PEP_OK ? read_through(group, surveys, progress, error) : status;
    pep_track_free(group);
    return status;
}

pep_status pep_source_survey(source *self, pep_channel_survey *surveys, survey_progress *progress,
                             pep_io_error *error) {
    const double unknown = (double)NAN;
    for (size_t i = 0; i < self->channel_count; i++) {
        surveys[i] = (pep_channel_survey){.duration_s = unknown,
                                          .missing_s = unknown,
                                          .least = unknown,
                                          .greatest = unknown,
                                          .mean = unknown};
    }
    pep_status status = PEP_OK;
    /* The channels of a group follow each other. */
    for (size_t i = 0; status == PEP_OK && i < self->channel_count; i++) {
        const bool starts_group = i == 0 || self->groups[i] != self->groups[i - 1];
        if (starts_group && !isnan(self->channels[i].rate_hz)) {
            status = survey_group(self, i, surveys, progress, error);
        }
    }
    return status;
}
