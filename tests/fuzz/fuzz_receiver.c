/* The input is a row of deliveries: a byte for the way, a byte of length, and the bytes. */
#include "client.h"
#include "fuzz.h"

#include <stdlib.h>

enum { NOTIFICATION, SERIAL_BYTES, GOOD_FRAME, WAYS };

static uint32_t take_word(input *rest) {
    uint32_t word = 0;
    for (unsigned shift = 0; shift < 32; shift += 8) {
        word |= (uint32_t)take_byte(rest) << shift;
    }
    return word;
}

/* The frame's fields follow its message. */
static pep_status push_frame(pep_receiver *receiver, input message, input *rest) {
    uint8_t bytes[PEP_FRAME_MAX_BYTES];
    pep_frame frame = {.message = message.bytes, .length = message.size};
    frame.sequence = take_word(rest);
    frame.sample = take_word(rest);
    frame.stream = take_byte(rest);
    return pep_receiver_push_serial(receiver, bytes, pep_frame_encode(&frame, bytes));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    client host;
    client_open(&host);
    for (input rest = {data, size}; rest.size;) {
        const int way = take_byte(&rest) % WAYS;
        const input part = take_bytes(&rest, take_byte(&rest));
        uint8_t *bytes = exact_copy(part);
        if (way == NOTIFICATION) {
            PROMISE(pep_receiver_push_message(host.receiver, bytes, part.size) == PEP_OK);
        } else if (way == SERIAL_BYTES) {
            PROMISE(pep_receiver_push_serial(host.receiver, bytes, part.size) == PEP_OK);
        } else {
            PROMISE(push_frame(host.receiver, part, &rest) == PEP_OK);
        }
        free(bytes);
    }
    client_close(&host);
    return 0;
}
