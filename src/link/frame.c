/* Serial frames: a zero, then header, message and CRC stuffed by COBS, then a zero.
 *
 * COBS puts one byte in front, and replaces that and each zero with the distance to the next zero
 * or to the end. No frame has 254 bytes to stuff, so its rule for longer runs is never needed. */
#include "bytes.h"
#include "crc32.h"
#include "pep/link.h"

enum {
    HEADER_BYTES = 9,
    CRC_BYTES = 4,
    STUFFED_OVERHEAD = 1 + HEADER_BYTES + CRC_BYTES,
    MOST_STUFFED = STUFFED_OVERHEAD + PEP_PACKET_BYTES
};

typedef struct {
    uint8_t *next;
    uint8_t *distance; /* the byte that waits to learn how far the next zero is */
} stuffer;

static stuffer stuff(stuffer out, const uint8_t *bytes, size_t count) {
    for (const uint8_t *end = bytes + count; bytes != end; bytes++, out.next++) {
        const uint8_t byte = *bytes;
        *out.next = byte;
        if (byte == 0) {
            *out.distance = (uint8_t)(out.next - out.distance);
            out.distance = out.next;
        }
    }
    return out;
}

size_t pep_frame_encode(const pep_frame *frame, uint8_t *bytes) {
    if (!frame || !bytes || !frame->message || !frame->length || frame->length > PEP_PACKET_BYTES) {
        return 0;
    }
    uint8_t header[HEADER_BYTES];
    uint8_t *at = header;
    put_u32(&at, frame->sequence);
    put_u32(&at, frame->sample);
    put_u8(&at, frame->stream);

    uint8_t trailer[CRC_BYTES + 1] = {0}; /* stuffing its last zero closes the frame */
    at = trailer;
    put_u32(&at, pep_crc32(pep_crc32(0, header, HEADER_BYTES), frame->message, frame->length));

    bytes[0] = 0; /* ends whatever noise came before, so that it cannot spoil this frame */
    stuffer out = {.next = bytes + 2, .distance = bytes + 1};
    out = stuff(out, header, sizeof header);
    out = stuff(out, frame->message, frame->length);
    out = stuff(out, trailer, sizeof trailer);
    return (size_t)(out.next - bytes);
}

/* Puts the zeros back. False unless the distances lead exactly to the end. */
static bool unstuff(uint8_t *bytes, size_t length) {
    size_t at = 0;
    while (at < length) {
        const size_t distance = bytes[at];
        bytes[at] = 0;
        at += distance ? distance : length + 1; /* a zero means a deframer that was not cleared */
    }
    return at == length;
}

static pep_status open_frame(uint8_t *stuffed, size_t length, pep_frame *frame) {
    if (length <= STUFFED_OVERHEAD || length > MOST_STUFFED || !unstuff(stuffed, length)) {
        return PEP_ERROR_FORMAT;
    }
    const uint8_t *at = stuffed + 1;
    const uint8_t *crc = stuffed + length - CRC_BYTES;
    const uint32_t expected = pep_crc32(0, at, (size_t)(crc - at));
    if (take_u32(&crc) != expected) {
        return PEP_ERROR_FORMAT;
    }
    frame->sequence = take_u32(&at);
    frame->sample = take_u32(&at);
    frame->stream = take_u8(&at);
    frame->message = at;
    frame->length = length - STUFFED_OVERHEAD;
    return PEP_OK;
}

pep_status pep_deframer_push(pep_deframer *deframer, uint8_t byte, pep_frame *frame) {
    if (!deframer || !frame) {
        return PEP_ERROR_ARGUMENT;
    }
    const size_t length = deframer->length;
    if (byte != 0) {
        if (length < sizeof deframer->bytes) { /* a full buffer is already too long to pass */
            deframer->bytes[deframer->length++] = byte;
        }
        return PEP_ERROR_NO_RESULT;
    }
    deframer->length = 0;
    return length ? open_frame(deframer->bytes, length, frame) : PEP_ERROR_NO_RESULT;
}
