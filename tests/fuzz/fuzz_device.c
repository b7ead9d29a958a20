/* The input is a byte for the kind of link, then events: a byte for which, and a byte for how much.
 * Whatever happens, the device must send only what a receiver accepts. */
#include "client.h"
#include "crc32.h"
#include "fuzz.h"
#include "host/board.h"

#include <stdlib.h>
#include <string.h>

enum { COMMAND, BYTES, SAMPLES, WAIT, LINK_ROOM, OVERRUN, CONNECTION, PROFILE, EVENTS };
enum { MOST_EVENTS = 128, WAIT_STEP_MS = 20, BEAT_SAMPLES = 200 };

typedef struct {
    pep_host_board board;
    client host;
    bool serial;
    uint32_t sequence;
    size_t sample;
} bench;

static void deliver(const uint8_t *bytes, size_t length, void *context) {
    const bench *self = context;
    PROMISE((self->serial ? pep_receiver_push_serial : pep_receiver_push_message)(
                self->host.receiver, bytes, length) == PEP_OK);
}

static void send_bytes(bench *self, input part) {
    uint8_t *bytes = exact_copy(part);
    pep_host_board_write(&self->board, bytes, part.size);
    free(bytes);
}

static void send_message(bench *self, const uint8_t *message, size_t length) {
    uint8_t framed[PEP_FRAME_MAX_BYTES];
    const pep_frame frame = {.sequence = self->sequence++, .message = message, .length = length};
    send_bytes(self, self->serial ? (input){framed, pep_frame_encode(&frame, framed)}
                                  : (input){message, length});
}

static void send_command(bench *self, uint8_t opcode, input *rest) {
    uint8_t command[PEP_COMMAND_BYTES] = {opcode};
    command[1] = take_byte(rest);
    command[2] = take_byte(rest);
    send_message(self, command, sizeof command);
}

/* Mutation seldom finds a right checksum, so the pieces end in one. */
static void send_pieces(bench *self, input part) {
    enum { CHECKSUM_BYTES = 4 };
    uint8_t profile[PEP_PROFILE_MAX_BYTES];
    memcpy(profile, part.bytes, part.size);
    const uint32_t checksum = pep_crc32(0, profile, part.size);
    for (size_t i = 0; i < CHECKSUM_BYTES; i++) {
        profile[part.size + i] = (uint8_t)(checksum >> (8 * i));
    }
    const size_t size = part.size + CHECKSUM_BYTES;
    for (size_t offset = 0; offset < size; offset += PEP_PROFILE_PIECE_BYTES) {
        const pep_profile_piece piece = pep_profile_piece_at(profile, size, offset);
        uint8_t command[PEP_PROFILE_COMMAND_BYTES];
        send_message(self, command, pep_profile_piece_encode(&piece, command));
    }
}

/* A spike now and then, so that the estimator has beats to send. */
static void play(bench *self, size_t count, uint8_t height) {
    int16_t codes[UINT8_MAX];
    for (size_t i = 0; i < count; i++) {
        const int from_peak = abs((int)(self->sample++ % BEAT_SAMPLES) - BEAT_SAMPLES / 2);
        codes[i] = (int16_t)(from_peak < 8 ? (8 - from_peak) * 32 * (height - 128) : 0);
    }
    pep_host_board_play(&self->board, codes, codes, count);
}

static void take_event(bench *self, input *rest) {
    pep_device *device = &self->board.device;
    const int event = take_byte(rest) % EVENTS;
    const uint8_t amount = take_byte(rest);
    switch (event) {
    case COMMAND:
        send_command(self, amount, rest);
        break;
    case BYTES:
        send_bytes(self, take_bytes(rest, amount));
        break;
    case SAMPLES:
        play(self, amount, take_byte(rest));
        break;
    case WAIT:
        pep_host_board_wait(&self->board, (uint32_t)amount * WAIT_STEP_MS);
        break;
    case LINK_ROOM:
        self->board.link_credit = amount == UINT8_MAX ? SIZE_MAX : amount;
        break;
    case OVERRUN:
        pep_device_overrun(device, (uint32_t)amount * amount);
        break;
    case PROFILE:
        send_pieces(self, take_bytes(rest, (size_t)amount + take_byte(rest)));
        break;
    default:
        (amount % 2 ? pep_device_connect : pep_device_disconnect)(device);
    }
    PROMISE(pep_device_poll(device) == PEP_OK);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static bench self;
    input rest = {data, size};
    const uint8_t kind = take_byte(&rest);
    const size_t memory = kind & 2U ? PEP_ESTIMATOR_SIZE_MAX : PEP_DEVICE_ESTIMATOR_BYTES;
    self.serial = kind & 1U;
    self.sequence = 0;
    self.sample = 0;
    client_open(&self.host);
    PROMISE(pep_host_board_init(&self.board, self.serial, memory, deliver, &self) == PEP_OK);
    for (int i = 0; i < MOST_EVENTS && rest.size; i++) {
        take_event(&self, &rest);
    }
    const pep_link_counts counts = client_close(&self.host);
    PROMISE(counts.damaged == 0 && counts.unsupported == 0);
    return 0;
}
