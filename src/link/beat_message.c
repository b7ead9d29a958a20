#include "beat/blank.h"
#include "bytes.h"
#include "link/messages.h"
#include "numeric.h"

#include <math.h>

enum { NO_LANDMARK = 0xFF, WITH_RIVAL_BYTES = PEP_BEAT_MESSAGE_BYTES + 4 };

static uint32_t first_known_landmark(const pep_beat *beat) {
    for (uint32_t i = 0; i < PEP_LANDMARK_SLOTS; i++) {
        if (!isnan(beat->landmark_ms[i])) {
            return i;
        }
    }
    return NO_LANDMARK;
}

static bool is_time(pep_time time) {
    return time.sample > -(int64_t)MOST_SAMPLES && time.sample < (int64_t)MOST_SAMPLES &&
           within(time.fraction, 0, 1);
}

size_t pep_beat_message_encode(const pep_beat *beat, uint8_t stream, uint8_t *bytes) {
    if (!beat || !bytes || !is_time(beat->r)) {
        return 0;
    }
    const uint32_t landmark = first_known_landmark(beat);
    put_u8(&bytes, MESSAGE_BEAT);
    put_u8(&bytes, stream);
    put_u8(&bytes, beat->status);
    put_u8(&bytes, landmark);
    put_u32(&bytes, beat->flags);
    put_u64(&bytes, (uint64_t)beat->r.sample);
    const float values[] = {
        beat->r.fraction,   beat->rr_ms,
        beat->qrs_onset_ms, beat->qrs_end_ms,
        beat->pep_ms,       beat->ensemble_ms,
        beat->u95_ms,       beat->bound_ms,
        beat->quality,      landmark == NO_LANDMARK ? NAN : beat->landmark_ms[landmark]};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        put_float(&bytes, values[i]);
    }
    return PEP_BEAT_MESSAGE_BYTES;
}

size_t pep_beat_message_encode_within(const pep_beat *beat, uint8_t stream, uint8_t *bytes,
                                      size_t room) {
    const size_t length =
        room >= PEP_BEAT_MESSAGE_BYTES ? pep_beat_message_encode(beat, stream, bytes) : 0;
    if (!length || room < WITH_RIVAL_BYTES) {
        return length;
    }
    bytes += length;
    put_float(&bytes, beat->rival_ms);
    return WITH_RIVAL_BYTES;
}

pep_status pep_beat_message_decode(const uint8_t *bytes, size_t length, pep_beat *beat,
                                   uint8_t *stream) {
    if (!bytes || !beat || !stream) {
        return PEP_ERROR_ARGUMENT;
    }
    if (!is_message(bytes, length, MESSAGE_BEAT, PEP_BEAT_MESSAGE_BYTES)) {
        return PEP_ERROR_FORMAT;
    }
    pep_beat read;
    pep_beat_blank(&read);
    const uint8_t *at = bytes + 1;
    const uint8_t its_stream = take_u8(&at);
    read.status = (pep_beat_status)take_u8(&at);
    const uint8_t landmark = take_u8(&at);
    read.flags = take_u32(&at);
    const uint64_t sample = take_u64(&at);
    memcpy(&read.r.sample, &sample, sizeof sample);
    read.r.fraction = take_float(&at);
    read.rr_ms = take_float(&at);
    read.qrs_onset_ms = take_float(&at);
    read.qrs_end_ms = take_float(&at);
    read.pep_ms = take_float(&at);
    read.ensemble_ms = take_float(&at);
    read.u95_ms = take_float(&at);
    read.bound_ms = take_float(&at);
    read.quality = take_float(&at);
    const float landmark_ms = take_float(&at);
    if (landmark < PEP_LANDMARK_SLOTS) {
        read.landmark_ms[landmark] = landmark_ms;
    }
    read.rival_ms = length >= WITH_RIVAL_BYTES ? take_float(&at) : NAN;
    if (!is_time(read.r)) {
        return PEP_ERROR_FORMAT;
    }
    *beat = read;
    *stream = its_stream;
    return PEP_OK;
}
