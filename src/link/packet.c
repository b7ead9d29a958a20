#include "bytes.h"
#include "pep/link.h"

/* Compilers fold this to a constant. */
static bool is_little_endian(void) {
    const uint16_t one = 1;
    return *(const unsigned char *)&one == 1;
}

size_t pep_packet_encode(const int16_t *codes, uint8_t *bytes) {
    if (!codes || !bytes) {
        return 0;
    }
    if (is_little_endian()) {
        memcpy(bytes, codes, PEP_PACKET_BYTES);
        return PEP_PACKET_BYTES;
    }
    for (size_t i = 0; i < PEP_PACKET_CODES; i++) {
        put_u16(&bytes, (uint16_t)codes[i]);
    }
    return PEP_PACKET_BYTES;
}

pep_status pep_packet_decode(const uint8_t *bytes, size_t length, int16_t *codes) {
    if (!bytes || !codes) {
        return PEP_ERROR_ARGUMENT;
    }
    if (length != PEP_PACKET_BYTES) {
        return PEP_ERROR_FORMAT;
    }
    for (size_t i = 0; i < PEP_PACKET_CODES; i++) {
        const uint16_t bits = take_u16(&bytes);
        memcpy(&codes[i], &bits, sizeof bits);
    }
    return PEP_OK;
}
