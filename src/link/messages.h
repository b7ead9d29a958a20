/* What the messages' codecs and the receiver share. */
#ifndef PEP_LINK_MESSAGES_H
#define PEP_LINK_MESSAGES_H

#include "pep/link.h"

/* The first byte of a message that is not a sample packet. */
enum { MESSAGE_BEAT = 0x81, MESSAGE_STATUS = 0x82, MESSAGE_PROFILE = 0x83 };

/* Millions of years. Up to here, sums and differences of sample numbers cannot overflow. */
#define MOST_SAMPLES (UINT64_C(1) << 61)

static inline bool is_message(const uint8_t *bytes, size_t length, uint8_t type, size_t shortest) {
    return length >= shortest && length < PEP_PACKET_BYTES && bytes[0] == type;
}

static inline bool is_channels(uint32_t value) {
    return value == PEP_CHANNELS_BOTH || value == PEP_CHANNELS_BCG || value == PEP_CHANNELS_ECG;
}

static inline bool is_rate(uint32_t rate_hz) {
    return rate_hz >= PEP_LINK_MIN_RATE_HZ && rate_hz <= PEP_LINK_MAX_RATE_HZ;
}

#endif
