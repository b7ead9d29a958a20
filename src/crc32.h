/* The CRC-32 of Ethernet and zlib. */
#ifndef PEP_CRC32_H
#define PEP_CRC32_H

#include <stddef.h>
#include <stdint.h>

/* Extends `crc`, which is 0 for no bytes. */
uint32_t pep_crc32(uint32_t crc, const uint8_t *bytes, size_t count);

#endif
