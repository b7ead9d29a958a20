#include "link/timeline.h"

#include "numeric.h"

#include <math.h>

enum { PAIRS_PER_PACKET = PEP_PACKET_CODES / 2 };

static size_t packet_samples(const timeline_stream *stream) {
    return stream->opening.settings.channels == PEP_CHANNELS_BOTH ? PAIRS_PER_PACKET
                                                                  : PEP_PACKET_CODES;
}

static double time_of(const timeline_stream *stream, double sample) {
    return stream->start_s + sample / (double)stream->opening.true_rate_hz;
}

/* The time up to which anything has been reported. */
static double end_s(const timeline *self) {
    const timeline_stream *stream = &self->stream;
    if (!self->counts.segments) {
        return 0;
    }
    const double samples = fmax((double)stream->position, (double)stream->delivered);
    return time_of(stream, fmax(samples, (double)stream->last_r + 1));
}

static void move_to(timeline *self, uint64_t sample) {
    timeline_stream *stream = &self->stream;
    if (sample > stream->position && (stream->opening.settings.output & PEP_OUTPUT_SAMPLES)) {
        const uint64_t lost = sample - stream->position;
        self->counts.lost_samples += lost;
        self->counts.lost_packets += (lost + packet_samples(stream) - 1) / packet_samples(stream);
    }
    stream->position = sample;
}

static void open_stream(timeline *self, const pep_device_status *status) {
    const double started_s = (double)status->start_ms / (double)MS_PER_S;
    timeline_stream stream = {.opening = *status, .last_r = -1, .open = true};
    if (self->counts.segments) {
        stream.start_s = fmax(end_s(self), self->power_on_s + started_s);
    } else { /* what went before the receiver listened is not lost */
        stream.first = stream.position = stream.delivered = status->sample_count;
        stream.beats_known = status->beat_count;
        stream.start_s -= (double)status->sample_count / (double)status->true_rate_hz;
        self->power_on_s = stream.start_s - started_s;
    }
    self->stream = stream;
    self->counts.segments++;
}

void pep_timeline_restart(timeline *self) {
    self->counts.restarts++;
    self->power_on_s = end_s(self);
    self->stream.open = false;
    self->latest = (pep_device_status){0};
}

bool pep_timeline_goes_back(const timeline *self, const pep_device_status *status) {
    const pep_device_status *before = &self->latest;
    if (status->uptime_ms < before->uptime_ms || status->stream < before->stream) {
        return true;
    }
    return status->stream == before->stream &&
           (status->start_ms != before->start_ms || status->sample_count < before->sample_count);
}

static void count_lost_beats(timeline *self, uint32_t beat_count) {
    const uint32_t lost = beat_count - self->stream.beats_known;
    self->counts.lost_beats += lost <= INT32_MAX ? lost : 0;
    self->stream.beats_known = beat_count;
}

void pep_timeline_status(timeline *self, const pep_device_status *status) {
    if (pep_timeline_goes_back(self, status)) {
        pep_timeline_restart(self);
    }
    self->latest = *status;
    timeline_stream *stream = &self->stream;
    stream->open = stream->open && status->stream == stream->opening.stream;
    if (!stream->open && status->sampling) {
        open_stream(self, status);
    }
    if (stream->open) {
        move_to(self, status->sample_count);
        count_lost_beats(self, status->beat_count);
        stream->open = status->sampling;
    }
    if (self->callbacks.on_status) {
        self->callbacks.on_status(status, self->callbacks.context);
    }
}

static void deliver(timeline *self, const int16_t *codes, uint64_t first) {
    timeline_stream *stream = &self->stream;
    pep_sample_block block = {.count = packet_samples(stream),
                              .first_sample = first,
                              .missing = first - stream->delivered,
                              .time_s = time_of(stream, (double)first),
                              .rate_hz = (double)stream->opening.true_rate_hz,
                              .segment = (uint32_t)self->counts.segments};
    int16_t bcg[PAIRS_PER_PACKET], ecg[PAIRS_PER_PACKET];
    if (stream->opening.settings.channels == PEP_CHANNELS_BOTH) {
        for (size_t i = 0; i < PAIRS_PER_PACKET; i++) {
            bcg[i] = codes[2 * i];
            ecg[i] = codes[2 * i + 1];
        }
        block.bcg = bcg;
        block.ecg = ecg;
    } else if (stream->opening.settings.channels == PEP_CHANNELS_BCG) {
        block.bcg = codes;
    } else {
        block.ecg = codes;
    }
    stream->delivered = first + block.count;
    self->counts.packets++;
    if (self->callbacks.on_samples) {
        self->callbacks.on_samples(&block, self->callbacks.context);
    }
}

void pep_timeline_packet(timeline *self, const int16_t *codes, const pep_frame *frame) {
    timeline_stream *stream = &self->stream;
    if (!stream->open || (frame && frame->stream != (uint8_t)stream->opening.stream)) {
        return; /* the next status counts it as lost */
    }
    const uint32_t ahead = frame ? frame->sample - (uint32_t)stream->position : 0;
    if (ahead > INT32_MAX) {
        self->counts.repeated++;
        return;
    }
    move_to(self, stream->position + ahead);
    const uint64_t first = stream->position;
    stream->position += packet_samples(stream);
    if (first < stream->delivered) { /* a status has shown that too many packets came */
        self->counts.repeated++;
        return;
    }
    deliver(self, codes, first);
}

void pep_timeline_beat(timeline *self, const pep_beat *beat, uint8_t stream) {
    timeline_stream *current = &self->stream;
    if (!current->open || stream != (uint8_t)current->opening.stream) {
        return;
    }
    if (beat->r.sample <= current->last_r) {
        self->counts.repeated++;
        return;
    }
    current->last_r = beat->r.sample;
    current->beats_known++;
    if ((uint64_t)beat->r.sample < current->first) {
        return; /* before time 0 */
    }
    self->counts.beats++;
    if (self->callbacks.on_beat) {
        const double r = (double)beat->r.sample + (double)beat->r.fraction;
        self->callbacks.on_beat(beat, time_of(current, r), self->callbacks.context);
    }
}
