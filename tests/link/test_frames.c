/* Serial framing, and its recovery from damage. */
#include "check.h"
#include "crc32.h"
#include "guarded.h"
#include "pep/link.h"

#include <string.h>

typedef struct {
    uint8_t message[PEP_PACKET_BYTES];
    uint8_t bytes[PEP_FRAME_MAX_BYTES];
    size_t length;
} example;

static uint8_t random_byte(uint32_t *seed) {
    *seed = *seed * 1664525 + 1013904223;
    return (uint8_t)(*seed >> 24);
}

/* A packet of 12-bit codes, which has some zeros. */
static example example_frame(uint32_t sequence) {
    example made;
    uint32_t seed = sequence;
    for (size_t i = 0; i < PEP_PACKET_BYTES; i++) {
        made.message[i] = random_byte(&seed) & (i % 2 ? 0x0F : 0xFF);
    }
    const pep_frame frame = {sequence, 60, 1, made.message, PEP_PACKET_BYTES};
    made.length = pep_frame_encode(&frame, made.bytes);
    return made;
}

/* The number of good frames; `last` gets the last of them. */
static size_t feed(pep_deframer *deframer, const uint8_t *bytes, size_t count, pep_frame *last) {
    size_t good = 0;
    for (size_t i = 0; i < count; i++) {
        good += pep_deframer_push(deframer, bytes[i], last) == PEP_OK;
    }
    return good;
}

/* After `damage`, the very next frame arrives. Nothing else does, but `survivors` frames. */
static void expect_recovery(const uint8_t *damage, size_t count, const example *next,
                            size_t survivors) {
    pep_deframer deframer = {0};
    pep_frame frame = {0};
    size_t good = feed(&deframer, damage, count, &frame);
    good += feed(&deframer, next->bytes, next->length, &frame);
    assert_int_equal(good, survivors + 1);
    assert_int_equal(frame.length, PEP_PACKET_BYTES);
    assert_memory_equal(frame.message, next->message, PEP_PACKET_BYTES);
}

TEST(the_crc_has_the_standard_check_value_and_table) {
    assert_int_equal(pep_crc32(0, (const uint8_t *)"123456789", 9), 0xCBF43926);
    for (unsigned value = 0; value < 256; value++) {
        const uint8_t byte = (uint8_t)value;
        uint32_t crc = UINT32_MAX ^ byte;
        for (int bit = 0; bit < 8; bit++) {
            crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
        }
        assert_int_equal(pep_crc32(0, &byte, 1), (uint32_t)~crc);
    }
}

TEST(a_frame_has_the_bytes_that_python_and_zlib_give) {
    static const uint8_t EXPECTED[] = {0x00, 0x02, 0x07, 0x01, 0x01, 0x01, 0x01, 0x01, 0x01, 0x01,
                                       0x08, 0x02, 0xE8, 0x03, 0xD0, 0xD3, 0x67, 0x03, 0x00};
    const uint8_t command[] = {0x02, 0xE8, 0x03};
    uint8_t bytes[sizeof EXPECTED];
    const pep_frame frame = {.sequence = 7, .message = command, .length = sizeof command};
    assert_int_equal(pep_frame_encode(&frame, bytes), sizeof EXPECTED);
    assert_memory_equal(bytes, EXPECTED, sizeof EXPECTED);
}

TEST(every_length_passes_whether_full_of_zeros_or_free_of_them) {
    for (size_t length = 1; length <= PEP_PACKET_BYTES; length++) {
        for (uint8_t fill = 0; fill < 2; fill++) {
            uint8_t message[PEP_PACKET_BYTES];
            memset(message, fill, sizeof message);
            const pep_frame sent = {0x01020304U * fill, UINT32_MAX * fill, fill, message, length};
            uint8_t *bytes = guarded_new(length + 16);
            assert_int_equal(pep_frame_encode(&sent, bytes), length + 16);
            assert_null(memchr(bytes + 1, 0, length + 14));
            pep_deframer deframer = {0};
            pep_frame got = {0};
            assert_int_equal(feed(&deframer, bytes, length + 16, &got), 1);
            assert_true(got.sequence == sent.sequence && got.sample == sent.sample &&
                        got.stream == fill);
            assert_int_equal(got.length, length);
            assert_memory_equal(got.message, message, length);
            guarded_free(bytes);
        }
    }
}

TEST(every_corruption_of_one_byte_costs_that_frame_alone) {
    const example next = example_frame(2);
    example hit = example_frame(1);
    for (size_t at = 0; at < hit.length; at++) {
        for (unsigned flips = 1; flips < 256; flips++) {
            hit.bytes[at] ^= (uint8_t)flips;
            expect_recovery(hit.bytes, hit.length, &next, 0);
            hit.bytes[at] ^= (uint8_t)flips;
        }
    }
}

TEST(a_frame_that_lacks_its_head_its_tail_or_one_byte_is_refused) {
    const example whole = example_frame(1), next = example_frame(2);
    for (size_t at = 0; at < whole.length; at++) {
        const bool delimiter = at == 0 || at == whole.length - 1; /* the neighbour's will do */
        expect_recovery(whole.bytes, at, &next, at == whole.length - 1);
        expect_recovery(whole.bytes + at, whole.length - at, &next, at <= 1);
        example cut = whole;
        memmove(cut.bytes + at, cut.bytes + at + 1, cut.length - at - 1);
        expect_recovery(cut.bytes, cut.length - 1, &next, delimiter);
    }
}

TEST(garbage_of_any_length_costs_no_frame) {
    const example next = example_frame(2);
    uint8_t garbage[1200] = {0};
    uint32_t seed = 1;
    for (size_t length = 0; length < sizeof garbage; length++) {
        for (size_t i = 0; i < length; i++) {
            garbage[i] = random_byte(&seed) | (uint8_t)(length % 2); /* odd lengths have no zero */
        }
        expect_recovery(garbage, length, &next, 0);
    }
}

TEST(misuse_is_refused) {
    uint8_t message[PEP_PACKET_BYTES + 1] = {0}, bytes[PEP_FRAME_MAX_BYTES];
    pep_deframer deframer = {0};
    pep_frame frame = {.message = message, .length = 1};
    assert_int_equal(pep_frame_encode(NULL, bytes), 0);
    assert_int_equal(pep_frame_encode(&frame, NULL), 0);
    assert_int_equal(pep_frame_encode(&(pep_frame){.length = 1}, bytes), 0);
    assert_int_equal(pep_frame_encode(&(pep_frame){.message = message}, bytes), 0);
    assert_int_equal(
        pep_frame_encode(&(pep_frame){.message = message, .length = sizeof message}, bytes), 0);
    assert_int_equal(pep_deframer_push(NULL, 0, &frame), PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_deframer_push(&deframer, 0, NULL), PEP_ERROR_ARGUMENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_crc_has_the_standard_check_value_and_table),
        cmocka_unit_test(a_frame_has_the_bytes_that_python_and_zlib_give),
        cmocka_unit_test(every_length_passes_whether_full_of_zeros_or_free_of_them),
        cmocka_unit_test(every_corruption_of_one_byte_costs_that_frame_alone),
        cmocka_unit_test(a_frame_that_lacks_its_head_its_tail_or_one_byte_is_refused),
        cmocka_unit_test(garbage_of_any_length_costs_no_frame),
        cmocka_unit_test(misuse_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
