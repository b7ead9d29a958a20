/* Little-endian fields. Each function moves the cursor past its field; callers check the length. */
#ifndef PEP_BYTES_H
#define PEP_BYTES_H

#include <stdint.h>
#include <string.h>

static inline void put_u8(uint8_t **at, uint32_t value) {
    *(*at)++ = (uint8_t)value;
}

static inline void put_u16(uint8_t **at, uint32_t value) {
    put_u8(at, value);
    put_u8(at, value >> 8);
}

static inline void put_u32(uint8_t **at, uint32_t value) {
    put_u16(at, value);
    put_u16(at, value >> 16);
}

static inline void put_u64(uint8_t **at, uint64_t value) {
    put_u32(at, (uint32_t)value);
    put_u32(at, (uint32_t)(value >> 32));
}

static inline void put_float(uint8_t **at, float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    put_u32(at, bits);
}

static inline uint8_t take_u8(const uint8_t **at) {
    return *(*at)++;
}

static inline uint16_t take_u16(const uint8_t **at) {
    const unsigned low = take_u8(at);
    return (uint16_t)(low | (unsigned)take_u8(at) << 8);
}

static inline uint32_t take_u32(const uint8_t **at) {
    const uint32_t low = take_u16(at);
    return low | (uint32_t)take_u16(at) << 16;
}

static inline uint64_t take_u64(const uint8_t **at) {
    const uint64_t low = take_u32(at);
    return low | (uint64_t)take_u32(at) << 32;
}

static inline float take_float(const uint8_t **at) {
    const uint32_t bits = take_u32(at);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

#endif
