#include "pep/recording.h"

#include "io/events.h"
#include "io/names.h"
#include "io/placing.h"
#include "io/survey.h"
#include "io/track.h"
#include "numeric.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_FILES = 64 };

/* A channel this much faster than the first would lose what it holds on the first one's base. */
static const double FASTER = 1.1;
/* Each row of the first channel costs this many samples on a faster channel's base. */
static const double GREATEST_RATE_RATIO = 1e4;

struct pep_recording {
    source *sources[MOST_FILES];
    size_t source_count;
    pep_io_config config;              /* for its warnings */
    pep_io_error where;                /* the files' names, for messages */
    track *tracks[PEP_IO_MAX_COLUMNS]; /* the first one leads */
    size_t track_count;
    const float *selected[PEP_IO_MAX_COLUMNS];
    event_list events; /* of all the sources */
    bool surveyed;
    double rate_hz; /* 0 until channels are selected */
    int64_t next_sample;
    bool failed; /* what follows a failed read would pass for the end of the recording */
};

static pep_status merge_events(pep_recording *recording, pep_io_error *error) {
    return pep_events_merge(&recording->events, recording->sources, recording->source_count, error);
}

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
    status = status == PEP_OK ? merge_events(opened, error) : status;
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
        pep_track_free(recording->tracks[i]);
    }
    free(recording->events.items);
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

const char *pep_recording_file(const pep_recording *recording, size_t index) {
    for (size_t i = 0; recording && i < recording->source_count; i++) {
        const source *each = recording->sources[i];
        if (index <= each->companion_count) {
            return index ? each->companions[index - 1] : each->path;
        }
        index -= each->companion_count + 1;
    }
    return NULL;
}

size_t pep_recording_event_count(const pep_recording *recording) {
    return recording ? recording->events.count : 0;
}

const pep_event *pep_recording_event(const pep_recording *recording, size_t index) {
    return index < pep_recording_event_count(recording) ? &recording->events.items[index] : NULL;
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
            holder->groups[existing->lanes[0]->channel] == holder->groups[channel]) {
            return existing;
        }
    }
    track *added = pep_track_create(holder, channel);
    if (added) {
        recording->tracks[recording->track_count++] = added;
    }
    return added;
}

/* The array that will hold a channel's samples, or null. */
static const float *output_for(pep_recording *recording, size_t index) {
    source *holder = source_of(recording, &index);
    track *carrier = track_for(recording, holder, index);
    return carrier ? pep_track_output(carrier, index) : NULL;
}

static pep_status choose_rate(const pep_recording *recording, const size_t *indices, size_t count,
                              double *rate_hz, pep_io_error *error) {
    for (size_t i = 0; i < count; i++) {
        const pep_channel *channel = pep_recording_channel(recording, indices[i]);
        if (!channel) {
            return BAD_CALL(error);
        }
        const pep_status status = pep_track_check_rate(channel, error);
        if (status != PEP_OK) {
            return status;
        }
        if (channel->rate_hz >
            GREATEST_RATE_RATIO * pep_recording_channel(recording, indices[0])->rate_hz) {
            return MALFORMED(error, "%s: a sampling rate of %g Hz is out of range", channel->path,
                             channel->rate_hz);
        }
        *rate_hz = i == 0 || channel->rate_hz > FASTER * *rate_hz ? channel->rate_hz : *rate_hz;
    }
    return PEP_OK;
}

static bool is_in_use(const pep_recording *recording, const source *each) {
    bool is_read = false;
    for (size_t i = 0; i < recording->track_count; i++) {
        is_read |= recording->tracks[i]->source == each;
    }
    return is_read || each->events.count;
}

static pep_status align_tracks(pep_recording *recording, pep_io_error *error) {
    track *lead = recording->tracks[0];
    const pep_status status = pep_track_seek(lead, -HUGE_VAL, error);
    if (status == PEP_OK && !lead->count) {
        return MALFORMED(error, "%s: there are no samples", lead->source->path);
    }
    lead->source->offset_s = -lead->times_s[0];
    for (size_t i = 0; i < recording->source_count; i++) {
        source *each = recording->sources[i];
        if (each != lead->source && is_in_use(recording, each)) {
            each->offset_s =
                lead->source->offset_s + pep_place_source(lead->source, each, &recording->config);
        }
    }
    for (size_t i = 0; i < recording->track_count; i++) {
        recording->tracks[i]->offset_s = recording->tracks[i]->source->offset_s;
    }
    return status == PEP_OK ? merge_events(recording, error) : status;
}

static pep_status require_unread(const pep_recording *recording, pep_io_error *error) {
    return recording->track_count || recording->surveyed
               ? FAIL(PEP_ERROR_STATE, error, "the channels have already been selected")
               : PEP_OK;
}

pep_status pep_recording_survey(pep_recording *recording, pep_channel_survey *surveys,
                                pep_survey_callback on_progress, void *context,
                                pep_io_error *error) {
    if (!recording || !surveys) {
        return BAD_CALL(error);
    }
    survey_progress progress = {on_progress, context, 0, pep_recording_channel_count(recording)};
    pep_status status = require_unread(recording, error);
    recording->surveyed = true;
    for (size_t i = 0; status == PEP_OK && i < recording->source_count; i++) {
        status = pep_source_survey(recording->sources[i], surveys, &progress, error);
        surveys += recording->sources[i]->channel_count;
    }
    return status == PEP_OK ? merge_events(recording, error) : status;
}

pep_status pep_recording_select(pep_recording *recording, const size_t *indices, size_t count,
                                double *rate_hz, pep_io_error *error) {
    if (!recording || !indices || !count || count > PEP_IO_MAX_COLUMNS || !rate_hz) {
        return BAD_CALL(error);
    }
    pep_status status = require_unread(recording, error);
    if (status != PEP_OK) {
        return status;
    }
    status = choose_rate(recording, indices, count, rate_hz, error);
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
        if (!other->contributed && other->source == recording->tracks[0]->source) {
            const pep_channel *channels = other->source->channels;
            return MALFORMED(error, "%s: '%s' has no samples while '%s' does", other->source->path,
                             channels[other->lanes[0]->channel].name,
                             channels[recording->tracks[0]->lanes[0]->channel].name);
        }
        if (!other->contributed) {
            return MALFORMED(error,
                             "%s: its times do not overlap those of %s, which starts %.6g s %s",
                             other->source->path, recording->tracks[0]->source->path,
                             fabs(other->offset_s), other->offset_s > 0 ? "earlier" : "later");
        }
    }
    return PEP_OK;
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
    pep_status status = pep_track_lead(recording->tracks[0], &recording->next_sample,
                                       recording->rate_hz, &count, error);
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
    block->first_sample = recording->next_sample;
    block->count = count;
    block->progress = recording->tracks[0]->source->share_read;
    recording->next_sample += (int64_t)count;
    status = count ? PEP_OK : check_overlap(recording, error);
    return status == PEP_OK && !count ? merge_events(recording, error) : status;
}
