/* WFDB records, written here from the format's definition. */
#include "files.h"

enum { FRAMES = 9001, SIGNALS = 3 }; /* both odd, so that pairs of format 212 straddle frames */

static const char HEADER[] = SCRATCH("r.hea");
static const char SAMPLES[] = SCRATCH("r.dat");

/* Runs through every code from -`top` to `top`. */
static int code_of(size_t index, int top) {
    return (int)(index * 7919 % (size_t)(2 * top + 1)) - top;
}

static void write_header(int format) {
    FILE *file = file_create(HEADER);
    fprintf(file,
            "# a comment\nr 3 250/360 %d\n"
            "wfdb_r.dat %d 100(-7)/uV 12 0 0 0 0 lead II,\n"
            "wfdb_r.dat %d 0 12 24 0 0 0 V1\n"
            "wfdb_r.dat %d\n",
            FRAMES, format, format, format);
    file_finish(file);
}

static void write_codes(FILE *file, int format, int first, int second) {
    const unsigned a = (unsigned)first;
    const unsigned b = (unsigned)second;
    const unsigned char words[] = {a & 0xFFU, a >> 8 & 0xFFU, b & 0xFFU, b >> 8 & 0xFFU};
    const unsigned char packed[] = {a & 0xFFU, (a >> 8 & 0x0FU) | (b >> 4 & 0xF0U), b & 0xFFU};
    fwrite(format == 16 ? words : packed, format == 16 ? sizeof words : sizeof packed, 1, file);
}

static void write_record(int format, int top, size_t frames) {
    write_header(format);
    FILE *file = file_create(SAMPLES);
    for (size_t i = 0; i < frames * SIGNALS; i += 2) {
        write_codes(file, format, code_of(i, top), code_of(i + 1, top));
    }
    file_finish(file);
}

static void assert_read_back(int format, int top) {
    static const double BASELINES[] = {-7, 24, 0};
    static const double GAINS[] = {100, 200, 200};
    write_record(format, top, FRAMES);
    const reading *read = read_channels(LIST(HEADER), LIST("lead_ii", "V1", "3"), NULL);
    assert_ok(read->status);
    assert_near(read->rate_hz, 250, 0);
    assert_int_equal(read->count, FRAMES);
    for (size_t i = 0; i < (size_t)FRAMES * SIGNALS; i++) {
        const size_t signal = i % SIGNALS;
        assert_near((double)read->samples[signal][i / SIGNALS] * GAINS[signal] + BASELINES[signal],
                    code_of(i, top), 0.01);
    }
}

TEST(format_16_gives_back_every_code) {
    assert_read_back(16, 32767);
}

TEST(format_212_gives_back_every_code) {
    assert_read_back(212, 2047);
}

TEST(record_opens_by_any_of_its_names_and_describes_its_signals) {
    write_record(16, 100, FRAMES);
    const char *const names[] = {HEADER, SAMPLES, SCRATCH("r")};
    for (size_t i = 0; i < LENGTH(names); i++) {
        pep_recording *recording = NULL;
        assert_ok(pep_recording_open(&recording, &names[i], 1, NULL, NULL));
        const pep_channel *channel = pep_recording_channel(recording, 0);
        assert_string_equal(channel->name, "lead II");
        assert_string_equal(channel->unit, "uV");
        assert_string_equal(channel->path, HEADER);
        assert_string_equal(channel->samples_path, SAMPLES);
        assert_string_equal(pep_recording_channel(recording, 1)->unit, "mV");
        pep_recording_close(recording);
    }
}

TEST(lowest_code_is_a_missing_sample_and_is_not_bridged) {
    const int formats[] = {16, 212};
    for (size_t i = 0; i < LENGTH(formats); i++) {
        write_header(formats[i]);
        FILE *file = file_create(SAMPLES);
        for (int pair = 0; pair < 15; pair++) {
            write_codes(file, formats[i], pair != 6 ? 1 : (i ? -2048 : -32768), 1);
        }
        file_finish(file);
        const reading *read = read_channels(LIST(HEADER), LIST("1", "2"), NULL);
        assert_nan(read->samples[0][4]);
        assert_int_equal(count_missing(read, 0) + count_missing(read, 1), 1);
        assert_int_equal(read->bridged, 0);
    }
}

TEST(signal_file_that_is_cut_short_gets_a_warning) {
    write_record(212, 2047, 5000);
    const reading *read = read_channels(LIST(HEADER), LIST("1"), NULL);
    assert_int_equal(read->count, 5000);
    assert_contains(read->last_warning.message, "ends after 5000 of its 9001 samples");
}

TEST(bad_record_is_refused_with_the_cause) {
    static const char *const CASES[][2] = {
        {"r 1 250\nr.dat 310\n", "line 2: WFDB format '310' is not supported"},
        {"r 1 250\nr.dat 16x2\n", "'16x2' is not supported"},
        {"r 2 250\nr.dat 16\n", "promises 2 signals and describes 1"},
        {"r 1 0\nr.dat 16\n", "a positive rate"},
        {"r 1 250\nabsent.dat 16\n", "absent.dat (named in"},
    };
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        const reading *read = read_channels(LIST(file_with(HEADER, CASES[i][0])), LIST("1"), NULL);
        assert_int_not_equal(read->status, PEP_OK);
        assert_contains(read->error.message, CASES[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(format_16_gives_back_every_code),
        cmocka_unit_test(format_212_gives_back_every_code),
        cmocka_unit_test(record_opens_by_any_of_its_names_and_describes_its_signals),
        cmocka_unit_test(lowest_code_is_a_missing_sample_and_is_not_bridged),
        cmocka_unit_test(signal_file_that_is_cut_short_gets_a_warning),
        cmocka_unit_test(bad_record_is_refused_with_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
