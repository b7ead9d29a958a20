/* How each WFDB format packs its samples. */
#include "io/formats/wfdb.h"

#include "numeric.h"

/* `count` samples of `bits` each take `size` bytes. */
static const struct packing {
    int format;
    uint8_t bits, count, size;
} PACKINGS[] = {{16, 16, 1, 2}, {212, 12, 2, 3}, {8, 8, 1, 1},    {24, 24, 1, 3},  {32, 32, 1, 4},
                {61, 16, 1, 2}, {80, 8, 1, 1},   {160, 16, 1, 2}, {310, 10, 3, 4}, {311, 10, 3, 4}};

static const struct packing *packing_of(double format) {
    for (size_t i = 0; i < COUNT_OF(PACKINGS); i++) {
        if (PACKINGS[i].format == format) {
            return &PACKINGS[i];
        }
    }
    return NULL;
}

bool pep_wfdb_has_format(double format) {
    return packing_of(format) != NULL;
}

uint64_t pep_wfdb_codes_in(int format, uint64_t size) {
    const struct packing *packing = packing_of(format);
    const uint64_t rest = size % packing->size;
    return size / packing->size * packing->count +
           (format == 310 ? rest / 2 : rest * 8 / packing->bits);
}

/* The sample's bits come lowest; those above them are to be ignored. */
static uint64_t bits_at(byte_file *file, int format, uint64_t at, size_t size, uint64_t place) {
    switch (format) {
    case 212:
        return place ? (pep_bytes_unsigned(file, at + 1, 1) & 0xF0U) << 4 |
                           pep_bytes_unsigned(file, at + 2, 1)
                     : pep_bytes_unsigned(file, at, 2);
    case 310:
        return place < 2 ? pep_bytes_unsigned(file, at + 2 * place, 2) >> 1
                         : pep_bytes_unsigned(file, at, 2) >> 11 |
                               pep_bytes_unsigned(file, at + 2, 2) >> 11 << 5;
    case 311:
        return pep_bytes_unsigned(file, at + place, 2) >> 2 * place;
    case 61:
        return pep_bytes_unsigned(file, at, 1) << 8 | pep_bytes_unsigned(file, at + 1, 1);
    case 80:
    case 160: /* offset binary */
        return pep_bytes_unsigned(file, at, size) ^ (format == 80 ? 0x80U : 0x8000U);
    default:
        return pep_bytes_unsigned(file, at, size);
    }
}

double pep_wfdb_code_at(byte_file *file, const wfdb_signal *signal, uint64_t index) {
    const struct packing *packing = packing_of(signal->format);
    const uint64_t at = signal->byte_offset + index / packing->count * packing->size;
    const double code = signed_in(
        bits_at(file, signal->format, at, packing->size, index % packing->count), packing->bits);
    const bool is_lowest = code == -(double)((uint64_t)1 << (packing->bits - 1));
    return is_lowest && signal->format != 8 ? (double)NAN : code;
}
