/* Takes messages off either link, weeds out repeats, and decodes them for the timeline. */
#include "arena.h"
#include "crc32.h"
#include "link/messages.h"
#include "link/timeline.h"

#include <string.h>

/* A number that goes back means a restart, unless it is that of one of these last messages. */
enum { REMEMBERED = 32 };

typedef struct {
    uint32_t number, crc;
} fingerprint;

struct pep_receiver {
    timeline timeline;
    pep_deframer deframer;
    uint32_t next_sequence;
    bool has_sequence;
    fingerprint recent[REMEMBERED];
    size_t next_recent;
    int16_t last_codes[PEP_PACKET_CODES];
};

size_t pep_receiver_size(void) {
    arena counted = arena_counting();
    (void)ARENA_ARRAY(&counted, pep_receiver, 1);
    return arena_size(&counted);
}

pep_status pep_receiver_init(pep_receiver **receiver, void *memory, size_t size,
                             const pep_receiver_callbacks *callbacks) {
    if (!receiver || !memory || !callbacks) {
        return PEP_ERROR_ARGUMENT;
    }
    if (size < pep_receiver_size()) {
        return PEP_ERROR_MEMORY;
    }
    arena room = arena_in(memory);
    *receiver = ARENA_ARRAY(&room, pep_receiver, 1);
    (*receiver)->timeline.callbacks = *callbacks;
    return pep_receiver_reset(*receiver);
}

pep_status pep_receiver_reset(pep_receiver *receiver) {
    if (!receiver) {
        return PEP_ERROR_ARGUMENT;
    }
    const pep_receiver_callbacks callbacks = receiver->timeline.callbacks;
    *receiver = (pep_receiver){.timeline.callbacks = callbacks};
    return PEP_OK;
}

pep_status pep_receiver_counts(const pep_receiver *receiver, pep_link_counts *counts) {
    if (!receiver || !counts) {
        return PEP_ERROR_ARGUMENT;
    }
    *counts = receiver->timeline.counts;
    return PEP_OK;
}

static bool same_print(fingerprint a, fingerprint b) {
    return a.number == b.number && a.crc == b.crc;
}

static bool is_recent(const pep_receiver *self, fingerprint print) {
    for (size_t i = 0; i < REMEMBERED; i++) {
        if (same_print(self->recent[i], print)) {
            return true;
        }
    }
    return false;
}

static bool is_last(const pep_receiver *self, fingerprint print) {
    return same_print(self->recent[(self->next_recent + REMEMBERED - 1) % REMEMBERED], print);
}

static void remember(pep_receiver *self, fingerprint print) {
    self->recent[self->next_recent] = print;
    self->next_recent = (self->next_recent + 1) % REMEMBERED;
}

/* A BLE packet has no number. But an ADC's noise never repeats, unless its inputs are stuck. */
static bool repeats_last_packet(pep_receiver *self, const int16_t *codes) {
    const bool stuck = memcmp(codes, codes + 2, (PEP_PACKET_CODES - 2) * sizeof *codes) == 0;
    const bool repeats = !stuck && memcmp(codes, self->last_codes, sizeof self->last_codes) == 0;
    memcpy(self->last_codes, codes, sizeof self->last_codes);
    self->timeline.counts.repeated += repeats;
    return repeats;
}

static pep_status take_status(pep_receiver *self, const uint8_t *bytes, size_t length,
                              bool framed) {
    pep_device_status status;
    const pep_status result = pep_status_message_decode(bytes, length, &status);
    if (result != PEP_OK) {
        return result;
    }
    if (!framed) {
        const fingerprint print = {(uint32_t)status.uptime_ms, pep_crc32(0, bytes, length)};
        /* A device that undoes a change within a millisecond repeats itself, and means it. */
        const bool old = is_recent(self, print) && pep_timeline_goes_back(&self->timeline, &status);
        if (old || is_last(self, print)) {
            self->timeline.counts.repeated++;
            return PEP_OK;
        }
        remember(self, print);
    }
    pep_timeline_status(&self->timeline, &status);
    return PEP_OK;
}

static pep_status take_beat(pep_receiver *self, const uint8_t *bytes, size_t length) {
    pep_beat beat;
    uint8_t stream;
    const pep_status result = pep_beat_message_decode(bytes, length, &beat, &stream);
    if (result == PEP_OK) {
        pep_timeline_beat(&self->timeline, &beat, stream);
    }
    return result;
}

static pep_status take_answer(const pep_receiver *self, const uint8_t *bytes, size_t length) {
    const pep_receiver_callbacks *callbacks = &self->timeline.callbacks;
    pep_profile_answer answer;
    const pep_status result = pep_profile_answer_decode(bytes, length, &answer);
    if (result == PEP_OK && callbacks->on_profile) {
        callbacks->on_profile(&answer, callbacks->context);
    }
    return result;
}

/* `frame` is null on BLE. A message of an unknown type is a later device's, and is passed over. */
static void take_message(pep_receiver *self, const uint8_t *bytes, size_t length,
                         const pep_frame *frame) {
    int16_t codes[PEP_PACKET_CODES];
    pep_status result = PEP_OK;
    if (pep_packet_decode(bytes, length, codes) == PEP_OK) {
        if (frame || !repeats_last_packet(self, codes)) {
            pep_timeline_packet(&self->timeline, codes, frame);
        }
    } else if (length == 0 || length > PEP_PACKET_BYTES || bytes[0] < MESSAGE_BEAT) {
        result = PEP_ERROR_FORMAT;
    } else if (bytes[0] == MESSAGE_STATUS) {
        result = take_status(self, bytes, length, frame != NULL);
    } else if (bytes[0] == MESSAGE_BEAT) {
        result = take_beat(self, bytes, length);
    } else if (bytes[0] == MESSAGE_PROFILE) {
        result = take_answer(self, bytes, length);
    }
    self->timeline.counts.damaged += result == PEP_ERROR_FORMAT;
    self->timeline.counts.unsupported += result == PEP_ERROR_UNSUPPORTED;
}

static void take_frame(pep_receiver *self, const pep_frame *frame) {
    const uint32_t ahead = self->has_sequence ? frame->sequence - self->next_sequence : 0;
    const fingerprint print = {frame->sequence, pep_crc32(0, frame->message, frame->length)};
    if (ahead <= INT32_MAX) {
        self->timeline.counts.lost_frames += ahead;
    } else if (is_recent(self, print)) {
        self->timeline.counts.repeated++;
        return;
    } else {
        pep_timeline_restart(&self->timeline);
    }
    remember(self, print);
    self->next_sequence = frame->sequence + 1;
    self->has_sequence = true;
    take_message(self, frame->message, frame->length, frame);
}

pep_status pep_receiver_push_serial(pep_receiver *receiver, const uint8_t *bytes, size_t count) {
    if (!receiver || (count && !bytes)) {
        return PEP_ERROR_ARGUMENT;
    }
    for (size_t i = 0; i < count; i++) {
        pep_frame frame;
        const pep_status result = pep_deframer_push(&receiver->deframer, bytes[i], &frame);
        if (result == PEP_OK) {
            take_frame(receiver, &frame);
        }
        receiver->timeline.counts.damaged += result == PEP_ERROR_FORMAT;
    }
    return PEP_OK;
}

pep_status pep_receiver_push_message(pep_receiver *receiver, const uint8_t *bytes, size_t length) {
    if (!receiver || !bytes) {
        return PEP_ERROR_ARGUMENT;
    }
    take_message(receiver, bytes, length, NULL);
    return PEP_OK;
}
