#include "pep/recording.h"

#include "io/names.h"
#include "io/placing.h"
#include "io/track.h"
#include "numeric.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_FILES = 64 };

/* A channel this much faster than the first would lose what it holds on the first one's base. */
static const double FASTER = 1.1;
static const double LEAST_RATE_HZ = 1e-3;
static const double GREATEST_RATE_HZ = 1e7;
/* Each row of the first channel costs this many samples on a faster channel's base. */
static const double GREATEST_RATE_RATIO = 1e4;

struct pep_recording {
    source *sources[MOST_FILES];
    size_t source_count;
    pep_io_config config;              /* for its warnings */
    pep_io_error where;                /* the files' names, for messages */
    track *tracks[PEP_IO_MAX_COLUMNS]; /* the first one leads */
    size_t track_count;
    float *outputs[PEP_IO_MAX_COLUMNS];
    const float *selected[PEP_IO_MAX_COLUMNS];
    size_t output_count;
    double rate_hz; /* 0 until channels are selected */
    int64_t next_sample;
    bool failed; /* what follows a failed read would pass for the end of the recording */
};

static pep_status add_source(pep_recording *recording, const char *path,
                             const pep_io_config *config, pep_io_error *error) {
    const size_t earlier_channels = pep_recording_channel_count(recording);
    const size_t earlier_columns =
        earlier_channels ? pep_recording_channel(recording, earlier_channels - 1)->number : 0;
    source **added = &recording->sources[recording->source_count++];
    const pep_status status = pep_source_open(added, path, config, error);
    if (status != PEP_OK) {
        return status;
    }
    for (size_t i = 0; i < (*added)->channel_count; i++) {
        (*added)->channels[i].number += earlier_columns;
    }
    pep_io_say_more(&recording->where, "%s%s", earlier_columns ? ", " : "", (*added)->path);
    return (*added)->channel_count
               ? PEP_OK
               : MALFORMED(error, "%s: there is no column of numbers to read as a signal",
                           (*added)->path);
}

pep_status pep_recording_open(pep_recording **recording, const char *const *paths,
                              size_t path_count, const pep_io_config *config, pep_io_error *error) {
    pep_io_config settings;
    if (!recording || !paths || !path_count || !pep_io_config_adopt(&settings, config)) {
        return BAD_CALL(error);
    }
    *recording = NULL;
    if (path_count > MOST_FILES) {
        return FAIL(PEP_ERROR_ARGUMENT, error, "a recording has at most %d files", MOST_FILES);
    }
    pep_recording *opened = calloc(1, sizeof *opened);
    pep_status status = opened ? PEP_OK : OUT_OF_MEMORY(error);
    for (size_t i = 0; status == PEP_OK && i < path_count; i++) {
        status = paths[i] ? add_source(opened, paths[i], &settings, error) : BAD_CALL(error);
    }
    if (status == PEP_OK) {
        opened->config = settings;
        *recording = opened;
    } else {
        pep_recording_close(opened);
    }
    return status;
}

void pep_recording_close(pep_recording *recording) {
    if (!recording) {
        return;
    }
    for (size_t i = 0; i < recording->track_count; i++) {
        for (size_t lane = 0; lane < recording->tracks[i]->lane_count; lane++) {
            free(recording->tracks[i]->lanes[lane]);
        }
        free(recording->tracks[i]);
    }
    for (size_t i = 0; i < recording->output_count; i++) {
        free(recording->outputs[i]);
    }
    for (size_t i = 0; i < recording->source_count; i++) {
        pep_source_close(recording->sources[i]);
    }
    free(recording);
}

size_t pep_recording_channel_count(const pep_recording *recording) {
    size_t count = 0;
    for (size_t i = 0; recording && i < recording->source_count; i++) {
        count += recording->sources[i]->channel_count;
    }
    return count;
}

/* The source of channel `*index`, which becomes its index there; null if there is none. */
static source *source_of(const pep_recording *recording, size_t *index) {
    for (size_t i = 0; recording && i < recording->source_count; i++) {
        if (*index < recording->sources[i]->channel_count) {
            return recording->sources[i];
        }
        *index -= recording->sources[i]->channel_count;
    }
    return NULL;
}

const pep_channel *pep_recording_channel(const pep_recording *recording, size_t index) {
    const source *holder = source_of(recording, &index);
    return holder ? &holder->channels[index] : NULL;
}

const char *pep_recording_clock(const pep_recording *recording, size_t index) {
    const source *holder = source_of(recording, &index);
    return holder ? holder->clock : NULL;
}

const char *pep_recording_options(const pep_recording *recording, size_t index) {
    const source *holder = source_of(recording, &index);
    return holder ? holder->analyze_with : NULL;
}

static named look_up_channel(const void *recording, size_t index) {
    const pep_channel *channel = pep_recording_channel(recording, index);
    return (named){channel->name, channel->sensor, channel->number};
}

pep_status pep_recording_find(const pep_recording *recording, const char *name, size_t *index,
                              pep_io_error *error) {
    if (!recording || !name || !index) {
        return BAD_CALL(error);
    }
    return pep_name_find(recording, pep_recording_channel_count(recording), look_up_channel,
                         recording->where.message, name, index, error);
}

static track *track_for(pep_recording *recording, source *holder, size_t channel) {
    for (size_t i = 0; i < recording->track_count; i++) {
        track *existing = recording->tracks[i];
        if (existing->source == holder &&
            (!holder->kind->separate_channels || existing->lanes[0]->channel == channel)) {
            return existing;
        }
    }
    track *added = calloc(1, sizeof *added);
    if (added) {
        added->source = holder;
        added->period_s = 1 / holder->channels[channel].rate_hz;
        recording->tracks[recording->track_count++] = added;
    }
    return added;
}

/* The array that will hold a channel's samples, or null. A channel selected twice has one. */
static const float *output_for(pep_recording *recording, size_t index) {
    source *holder = source_of(recording, &index);
    track *carrier = track_for(recording, holder, index);
    for (size_t i = 0; carrier && i < carrier->lane_count; i++) {
        if (carrier->lanes[i]->channel == index) {
            return carrier->lanes[i]->output;
        }
    }
    track_lane *lane = carrier ? calloc(1, sizeof *lane) : NULL;
    if (!lane) {
        return NULL;
    }
    carrier->lanes[carrier->lane_count++] = lane;
    lane->channel = index;
    lane->output = recording->outputs[recording->output_count++] =
        calloc(SOURCE_ROWS, sizeof(float));
    return lane->output;
}

static pep_status choose_rate(const pep_recording *recording, const size_t *indices, size_t count,
                              double *rate_hz, pep_io_error *error) {
    for (size_t i = 0; i < count; i++) {
        const pep_channel *channel = pep_recording_channel(recording, indices[i]);
        if (!channel) {
            return BAD_CALL(error);
        }
        if (isnan(channel->rate_hz)) {
            return FAIL(
                PEP_ERROR_NO_RESULT, error,
                "%s: the sampling rate is unknown, as no column tells the time; give it (--fs HZ)",
                channel->path);
        }
        if (channel->rate_hz < LEAST_RATE_HZ || channel->rate_hz > GREATEST_RATE_HZ ||
            channel->rate_hz >
                GREATEST_RATE_RATIO * pep_recording_channel(recording, indices[0])->rate_hz) {
            return MALFORMED(error, "%s: a sampling rate of %g Hz is out of range", channel->path,
                             channel->rate_hz);
        }
        *rate_hz = i == 0 || channel->rate_hz > FASTER * *rate_hz ? channel->rate_hz : *rate_hz;
    }
    return PEP_OK;
}

static pep_status align_tracks(pep_recording *recording, pep_io_error *error) {
    track *lead = recording->tracks[0];
    const pep_status status = pep_track_seek(lead, -HUGE_VAL, error);
    if (status == PEP_OK && !lead->count) {
        return MALFORMED(error, "%s: there are no samples", lead->source->path);
    }
    lead->offset_s = -lead->times_s[0];
    for (size_t i = 1; i < recording->track_count; i++) {
        track *each = recording->tracks[i];
        track *const *sibling = recording->tracks;
        while ((*sibling)->source != each->source) {
            sibling++;
        }
        each->offset_s =
            *sibling != each
                ? (*sibling)->offset_s
                : lead->offset_s + pep_place_source(lead->source, each->source, &recording->config);
    }
    return status;
}

pep_status pep_recording_select(pep_recording *recording, const size_t *indices, size_t count,
                                double *rate_hz, pep_io_error *error) {
    if (!recording || !indices || !count || count > PEP_IO_MAX_COLUMNS || !rate_hz) {
        return BAD_CALL(error);
    }
    if (recording->track_count) {
        return FAIL(PEP_ERROR_STATE, error, "the channels have already been selected");
    }
    pep_status status = choose_rate(recording, indices, count, rate_hz, error);
    for (size_t i = 0; status == PEP_OK && i < count; i++) {
        recording->selected[i] = output_for(recording, indices[i]);
        status = recording->selected[i] ? PEP_OK : OUT_OF_MEMORY(error);
    }
    status = status == PEP_OK ? align_tracks(recording, error) : status;
    recording->rate_hz = status == PEP_OK ? *rate_hz : 0;
    return status;
}

static pep_status check_overlap(const pep_recording *recording, pep_io_error *error) {
    for (size_t i = 1; i < recording->track_count; i++) {
        const track *other = recording->tracks[i];
        if (!other->contributed) {
            return MALFORMED(error,
                             "%s: its times do not overlap those of %s, which starts %.6g s %s",
                             other->source->path, recording->tracks[0]->source->path,
                             fabs(other->offset_s), other->offset_s > 0 ? "earlier" : "later");
        }
    }
    return PEP_OK;
}

/* Fills the lead's outputs, after jumping over a long gap if one comes first. */
static pep_status read_lead(pep_recording *recording, size_t *count, pep_io_error *error) {
    track *lead = recording->tracks[0];
    for (;;) {
        *count = SOURCE_ROWS;
        const pep_status status = pep_track_resample(lead, recording->next_sample,
                                                     recording->rate_hz, true, count, error);
        if (status != PEP_OK || *count || lead->next == lead->count) {
            return status;
        }
        const double resume =
            floor((lead->times_s[lead->next] + lead->offset_s) * recording->rate_hz);
        recording->next_sample = (int64_t)fmax(resume, (double)recording->next_sample + 1);
    }
}

pep_status pep_recording_read(pep_recording *recording, pep_block *block, pep_io_error *error) {
    if (!recording || !block) {
        return BAD_CALL(error);
    }
    if (recording->rate_hz == 0) {
        return FAIL(PEP_ERROR_STATE, error, "no channels have been selected");
    }
    *block = (pep_block){.samples = recording->selected};
    if (recording->failed) {
        return FAIL(PEP_ERROR_STATE, error, "an earlier read has failed");
    }
    size_t count = 0;
    pep_status status = read_lead(recording, &count, error);
    for (size_t i = 0; status == PEP_OK && i < recording->track_count; i++) {
        if (i > 0) {
            status = pep_track_resample(recording->tracks[i], recording->next_sample,
                                        recording->rate_hz, false, &count, error);
        }
        block->bridged += recording->tracks[i]->bridged;
    }
    if (status != PEP_OK) {
        recording->failed = true;
        return status;
    }
    const source *lead = recording->tracks[0]->source;
    block->first_sample = recording->next_sample;
    block->count = count;
    block->progress = lead->kind->progress(lead);
    recording->next_sample += (int64_t)count;
    return count ? PEP_OK : check_overlap(recording, error);
}
