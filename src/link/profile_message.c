/* A profile's pieces on their way to the device, and the device's answers. */
#include "bytes.h"
#include "link/messages.h"

enum { PIECE_HEADER_BYTES = 3, ANSWER_HEADER_BYTES = 9 };

static bool lies_within(const pep_profile_piece *piece, size_t size) {
    return piece->count <= PEP_PROFILE_PIECE_BYTES && (size_t)piece->offset + piece->count <= size;
}

static bool is_piece(const pep_profile_piece *piece) {
    return piece->count > 0 && lies_within(piece, PEP_PROFILE_MAX_BYTES);
}

pep_profile_piece pep_profile_piece_at(const uint8_t *profile, size_t size, size_t offset) {
    pep_profile_piece piece = {.offset = (uint16_t)offset};
    if (profile && offset < size && size <= PEP_PROFILE_MAX_BYTES) {
        const size_t left = size - offset;
        piece.count = (uint8_t)(left < sizeof piece.bytes ? left : sizeof piece.bytes);
        memcpy(piece.bytes, profile + offset, piece.count);
    }
    return piece;
}

size_t pep_profile_piece_encode(const pep_profile_piece *piece, uint8_t *bytes) {
    if (!piece || !bytes || !is_piece(piece)) {
        return 0;
    }
    put_u8(&bytes, PEP_OP_PROFILE_PIECE);
    put_u16(&bytes, piece->offset);
    memcpy(bytes, piece->bytes, piece->count);
    return PIECE_HEADER_BYTES + (size_t)piece->count;
}

pep_status pep_profile_piece_decode(const uint8_t *bytes, size_t length, pep_profile_piece *piece) {
    if (!bytes || !piece) {
        return PEP_ERROR_ARGUMENT;
    }
    if (length < PIECE_HEADER_BYTES || length > PEP_PROFILE_COMMAND_BYTES ||
        take_u8(&bytes) != PEP_OP_PROFILE_PIECE) {
        return PEP_ERROR_FORMAT;
    }
    pep_profile_piece read = {.offset = take_u16(&bytes),
                              .count = (uint8_t)(length - PIECE_HEADER_BYTES)};
    if (!is_piece(&read)) {
        return PEP_ERROR_FORMAT;
    }
    memcpy(read.bytes, bytes, read.count);
    *piece = read;
    return PEP_OK;
}

/* Checks what a client needs to copy the piece. Later devices may add values to the other fields.
 */
static bool is_usable_answer(const pep_profile_answer *answer) {
    return answer->size <= PEP_PROFILE_MAX_BYTES &&
           (answer->piece.count == 0 || lies_within(&answer->piece, answer->size));
}

size_t pep_profile_answer_encode(const pep_profile_answer *answer, uint8_t *bytes, size_t room) {
    if (!answer || !bytes || !is_usable_answer(answer) ||
        room < ANSWER_HEADER_BYTES + (size_t)answer->piece.count) {
        return 0;
    }
    put_u8(&bytes, MESSAGE_PROFILE);
    put_u8(&bytes, answer->opcode);
    put_u8(&bytes, answer->result);
    put_u8(&bytes, answer->state);
    put_u16(&bytes, answer->size);
    put_u16(&bytes, answer->piece.offset);
    put_u8(&bytes, answer->piece.count);
    memcpy(bytes, answer->piece.bytes, answer->piece.count);
    return ANSWER_HEADER_BYTES + (size_t)answer->piece.count;
}

pep_status pep_profile_answer_decode(const uint8_t *bytes, size_t length,
                                     pep_profile_answer *answer) {
    if (!bytes || !answer) {
        return PEP_ERROR_ARGUMENT;
    }
    if (!is_message(bytes, length, MESSAGE_PROFILE, ANSWER_HEADER_BYTES)) {
        return PEP_ERROR_FORMAT;
    }
    const uint8_t *at = bytes + 1;
    pep_profile_answer read = {.opcode = (pep_opcode)take_u8(&at)};
    read.result = (pep_profile_result)take_u8(&at);
    read.state = (pep_profile_state)take_u8(&at);
    read.size = take_u16(&at);
    read.piece.offset = take_u16(&at);
    read.piece.count = take_u8(&at);
    if (!is_usable_answer(&read) || length < ANSWER_HEADER_BYTES + (size_t)read.piece.count) {
        return PEP_ERROR_FORMAT;
    }
    memcpy(read.piece.bytes, at, read.piece.count);
    *answer = read;
    return PEP_OK;
}
