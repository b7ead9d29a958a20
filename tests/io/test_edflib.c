/* Our EDF reader against EDFlib's, on tidy files that EDFlib writes. */
#include "files.h"

#if HAVE_EDFLIB
#include <edflib.h>

enum { SIGNALS = 2, SECONDS = 20, MOST_RATE_HZ = 500, ANNOTATIONS = 5 };

static const char PATH[] = SCRATCH("tidy");
static const char *const NAMES[SIGNALS] = {"ECG", "dZ/dt"};
static const int RATES_HZ[SIGNALS] = {MOST_RATE_HZ, 127};

static void describe_signal(int handle, int signal, int greatest_code) {
    assert_int_equal(edf_set_label(handle, signal, NAMES[signal]), 0);
    assert_int_equal(edf_set_samplefrequency(handle, signal, RATES_HZ[signal]), 0);
    assert_int_equal(edf_set_digital_minimum(handle, signal, -greatest_code / (signal + 1)), 0);
    assert_int_equal(edf_set_digital_maximum(handle, signal, greatest_code), 0);
    assert_int_equal(edf_set_physical_minimum(handle, signal, signal ? 3 : -2.5), 0);
    assert_int_equal(edf_set_physical_maximum(handle, signal, signal ? -3 : 7), 0);
}

static void write_file(int type, int greatest_code) {
    const int handle = edfopen_file_writeonly(PATH, type, SIGNALS);
    assert_true(handle >= 0);
    for (int signal = 0; signal < SIGNALS; signal++) {
        describe_signal(handle, signal, greatest_code);
    }
    /* Annotations count from the first sample, which then lies after the header's whole second. */
    assert_int_equal(edf_set_subsecond_starttime(handle, (int)(EDFLIB_TIME_DIMENSION / 4)), 0);
    for (int piece = 0; piece < SECONDS * SIGNALS; piece++) {
        double values[MOST_RATE_HZ];
        for (int i = 0; i < MOST_RATE_HZ; i++) {
            values[i] = 2.4 * sin(piece + 0.37 * i);
        }
        assert_int_equal(edfwrite_physical_samples(handle, values), 0);
    }
    for (long long i = 0; i < ANNOTATIONS; i++) {
        assert_int_equal(edfwrite_annotation_utf8(handle, 31234 * i, 5000 * i, "\303\234bung"), 0);
    }
    assert_int_equal(edfclose_file(handle), 0);
}

static void compare_samples(int handle, int signal) {
    static double expected[SECONDS * MOST_RATE_HZ];
    const reading *read = read_channels(LIST(PATH), LIST(NAMES[signal]), NULL);
    assert_ok(read->status);
    assert_true(read->rate_hz == RATES_HZ[signal]);
    assert_int_equal(read->count,
                     edfread_physical_samples(handle, signal, (int)LENGTH(expected), expected));
    for (size_t i = 0; i < read->count; i++) {
        assert_true(fabs((double)read->samples[0][i] - expected[i]) < 2e-7);
    }
}

static void compare_events(int handle) {
    pep_recording *recording = NULL;
    assert_ok(pep_recording_open(&recording, LIST(PATH), 1, NULL, NULL));
    assert_int_equal(pep_recording_channel_count(recording), SIGNALS);
    assert_int_equal(pep_recording_event_count(recording), ANNOTATIONS);
    for (int i = 0; i < ANNOTATIONS; i++) {
        struct edf_annotation_struct expected;
        const pep_event *event = pep_recording_event(recording, (size_t)i);
        assert_int_equal(edf_get_annotation(handle, i, &expected), 0);
        assert_string_equal(event->label, expected.annotation);
        assert_true(fabs(event->time_s - (double)expected.onset / EDFLIB_TIME_DIMENSION) < 1e-9);
        assert_true(event->duration_s == 0.5 * i);
    }
    pep_recording_close(recording);
}

static void compare(int type, int greatest_code) {
    static struct edf_hdr_struct header;
    write_file(type, greatest_code);
    assert_int_equal(edfopen_file_readonly(PATH, &header, EDFLIB_READ_ALL_ANNOTATIONS), 0);
    for (int signal = 0; signal < SIGNALS; signal++) {
        compare_samples(header.handle, signal);
    }
    compare_events(header.handle);
    assert_int_equal(edfclose_file(header.handle), 0);
}
#endif

TEST(edf_and_bdf_read_as_in_edflib) {
#if HAVE_EDFLIB
    compare(EDFLIB_FILETYPE_EDFPLUS, 32767);
    compare(EDFLIB_FILETYPE_BDFPLUS, 8388607);
#else
    print_message("EDFlib is not installed (Debian: libedf-dev)\n");
    skip();
#endif
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(edf_and_bdf_read_as_in_edflib)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
