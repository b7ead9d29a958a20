/* WFDB records, written here from the format's definition. */
#include "files.h"

#include <string.h>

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

static const struct {
    int format, top;
} FORMATS[] = {{16, 32767}, {212, 2047},  {24, 30000}, {32, 30000}, {61, 32767},
               {80, 127},   {160, 32767}, {310, 511},  {311, 511}};

static void write_bytes(FILE *file, uint32_t word, int count) {
    for (int i = 0; i < count; i++) {
        fputc((int)(word >> 8 * i & 0xFFU), file);
    }
}

/* Writes the codes that share bytes, of three at most, and returns their number. */
static size_t write_group(FILE *file, int format, const int codes[3]) {
    const uint32_t a = (uint32_t)codes[0];
    const uint32_t b = (uint32_t)codes[1];
    const uint32_t c = (uint32_t)codes[2];
    switch (format) {
    case 212:
        write_bytes(file, (a & 0xFFFU) | (b & 0xF00U) << 4 | b << 16, 3);
        return 2;
    case 310:
        write_bytes(file, (a & 0x3FFU) << 1 | c << 11, 2);
        write_bytes(file, (b & 0x3FFU) << 1 | c >> 5 << 11, 2);
        return 3;
    case 311:
        write_bytes(file, (a & 0x3FFU) | (b & 0x3FFU) << 10 | (c & 0x3FFU) << 20, 4);
        return 3;
    case 61:
        write_bytes(file, (a >> 8 & 0xFFU) | a << 8, 2);
        return 1;
    case 80:
    case 160:
        write_bytes(file, a + (format == 80 ? 128 : 32768), format / 80);
        return 1;
    default:
        write_bytes(file, a, format / 8);
        return 1;
    }
}

/* Sample `missing` gets the lowest code. */
static void write_samples(const char *path, const char *prolog, int format, int top, size_t count,
                          size_t missing) {
    FILE *file = file_create(path);
    fputs(prolog, file);
    for (size_t i = 0; i < count;) {
        int codes[3];
        for (size_t k = 0; k < LENGTH(codes); k++) {
            codes[k] = i + k == missing ? -top - 1 : code_of(i + k, top);
        }
        i += write_group(file, format, codes);
    }
    file_finish(file);
}

static void write_record(int format, int top, size_t frames) {
    write_header(format);
    write_samples(SAMPLES, "", format, top, frames * SIGNALS, SIZE_MAX);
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

TEST(each_format_gives_back_its_codes) {
    for (size_t i = 0; i < LENGTH(FORMATS); i++) {
        assert_read_back(FORMATS[i].format, FORMATS[i].top);
    }
}

/* `lines` are those of a header, and its signals have a gain of 1. */
static const reading *read_record(const char *lines, const char *const *names) {
    const reading *read = read_channels(LIST(file_with(HEADER, lines)), names, NULL);
    assert_ok(read->status);
    return read;
}

TEST(format_8_adds_up_its_differences_from_the_first_value) {
    write_samples(SAMPLES, "", 8, 127, 2 * (size_t)FRAMES, SIZE_MAX);
    const reading *read = read_record(
        "r 2 250\nwfdb_r.dat 8 1 8 0 1000 0 0 a\nwfdb_r.dat 8 1 8 0 -5 0 0 b\n", LIST("a", "b"));
    int sums[] = {1000, -5};
    assert_int_equal(read->count, FRAMES);
    for (size_t i = 0; i < 2 * (size_t)FRAMES; i++) {
        sums[i % 2] += code_of(i, 127);
        assert_near(read->samples[i % 2][i / 2], sums[i % 2], 0);
    }
}

TEST(offset_frames_and_skew_pick_the_right_samples) {
    write_samples(SAMPLES, "prolog.", 212, 2047, 3 * (size_t)FRAMES, SIZE_MAX);
    static const char LINES[] = "r 2 250 9001\nwfdb_r.dat 212x2+7 1\nwfdb_r.dat 212:3+7 1\n";
    const reading *read = read_record(LINES, LIST("1", "2"));
    assert_near(read->rate_hz, 500, 0);
    assert_int_equal(read->count, 2 * FRAMES);
    for (size_t frame = 0; frame + 3 < FRAMES; frame++) {
        assert_near(read->samples[0][2 * frame], code_of(3 * frame, 2047), 0);
        assert_near(read->samples[0][2 * frame + 1], code_of(3 * frame + 1, 2047), 0);
        assert_near(read->samples[1][2 * frame], code_of(3 * (frame + 3) + 2, 2047), 0);
    }
    assert_nan(read->samples[1][2 * FRAMES - 4]);
}

TEST(signals_may_lie_in_several_files) {
    write_samples(SAMPLES, "", 16, 999, 200, SIZE_MAX);
    write_samples(SCRATCH("s.dat"), "", 80, 99, 100, SIZE_MAX);
    const reading *read = read_record(
        "r 3 250 100\nwfdb_r.dat 16 1\nwfdb_r.dat 16 1\nwfdb_s.dat 80 1\n", LIST("2", "3"));
    assert_int_equal(read->count, 100);
    for (size_t i = 0; i < 100; i++) {
        assert_near(read->samples[0][i], code_of(2 * i + 1, 999), 0);
        assert_near(read->samples[1][i], code_of(i, 99), 0);
    }
}

/* Segment s has the signals a and b, t has them the other way round, and u has only a. */
static void write_segments(void) {
    write_samples(SCRATCH("s.dat"), "", 16, 999, 200, SIZE_MAX);
    write_samples(SCRATCH("t.dat"), "", 212, 99, 200, SIZE_MAX);
    file_with(SCRATCH("s.hea"), "s 2 250 100\nwfdb_s.dat 16 1 16 0 0 0 0 a\n"
                                "wfdb_s.dat 16 1 16 0 0 0 0 b\n");
    file_with(SCRATCH("t.hea"), "t 2 250 100\nwfdb_t.dat 212 2 12 0 0 0 0 b\n"
                                "wfdb_t.dat 212 4 12 0 0 0 0 a\n");
    file_with(SCRATCH("u.hea"), "u 1 250 100\nwfdb_s.dat 16 1 16 0 0 0 0 a\n");
    file_with(SCRATCH("layout.hea"), "layout 2 250 0\n~ 0 1 16 0 0 0 0 a\n~ 0 1 16 0 0 0 0 b\n");
}

TEST(fixed_segments_keep_their_places_around_a_long_pause) {
    write_segments();
    const reading *read =
        read_record("r/3 2 250 90200\nwfdb_s 100\n~ 90000\nwfdb_s 100\n", LIST("a", "b"));
    assert_int_equal(read->count - count_missing(read, 1), 200);
    for (size_t i = 0; i < 100; i++) {
        const size_t later = read->count - 100 + i;
        assert_int_equal(read->places[later], 90100 + i);
        assert_near(read->samples[0][i], code_of(2 * i, 999), 0);
        assert_near(read->samples[1][later], code_of(2 * i + 1, 999), 0);
    }
}

TEST(variable_segments_match_their_signals_by_name) {
    write_segments();
    const reading *read = read_record(
        "r/5 2 250 350\nwfdb_layout 0\nwfdb_s 100\nwfdb_u 100\n~ 50\nwfdb_t 100\n", LIST("a", "b"));
    assert_int_equal(read->count, 350);
    assert_int_equal(count_missing(read, 0), 50);
    assert_int_equal(count_missing(read, 1), 150);
    for (size_t i = 0; i < 100; i++) {
        assert_near(read->samples[1][i], code_of(2 * i + 1, 999), 0);
        assert_near(read->samples[0][100 + i], code_of(i, 999), 0);
        assert_near(read->samples[0][250 + i], code_of(2 * i + 1, 99) / 4.0, 0);
        assert_near(read->samples[1][250 + i], code_of(2 * i, 99) / 2.0, 0);
    }
}

TEST(files_of_all_segments_are_listed_before_any_is_read) {
    write_segments();
    const char *path = file_with(HEADER, "r/2 2 250\nwfdb_s 100\nwfdb_t 100\n");
    pep_recording *recording = NULL;
    assert_ok(pep_recording_open(&recording, &path, 1, NULL, NULL));
    bool is_listed = false;
    for (size_t i = 0; (path = pep_recording_file(recording, i)) != NULL; i++) {
        is_listed |= !strcmp(path, SCRATCH("t.dat"));
    }
    assert_true(is_listed);
    pep_recording_close(recording);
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
    for (size_t i = 0; i < LENGTH(FORMATS); i++) {
        if (FORMATS[i].format == 24 || FORMATS[i].format == 32) {
            continue; /* `top` is not their highest code */
        }
        write_header(FORMATS[i].format);
        write_samples(SAMPLES, "", FORMATS[i].format, FORMATS[i].top, 30, 12);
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
        {"r 1 250\nr.dat 17\n", "line 2: WFDB format '17' is not supported"},
        {"r 1 250\nr.dat 516\n", "'516' is FLAC"},
        {"r 1 250\nr.dat 16x99999999\n", "out of range"},
        {"r/2 1 250\nwfdb_s 100\n", "each of the 2 segments needs a line"},
        {"r/1 1 250\nwfdb_r 100\n", "no segments of its own"},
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
        cmocka_unit_test(each_format_gives_back_its_codes),
        cmocka_unit_test(format_8_adds_up_its_differences_from_the_first_value),
        cmocka_unit_test(offset_frames_and_skew_pick_the_right_samples),
        cmocka_unit_test(signals_may_lie_in_several_files),
        cmocka_unit_test(fixed_segments_keep_their_places_around_a_long_pause),
        cmocka_unit_test(variable_segments_match_their_signals_by_name),
        cmocka_unit_test(files_of_all_segments_are_listed_before_any_is_read),
        cmocka_unit_test(record_opens_by_any_of_its_names_and_describes_its_signals),
        cmocka_unit_test(lowest_code_is_a_missing_sample_and_is_not_bridged),
        cmocka_unit_test(signal_file_that_is_cut_short_gets_a_warning),
        cmocka_unit_test(bad_record_is_refused_with_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
