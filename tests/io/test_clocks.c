/* Time columns. Each file holds a sine of true time, so a sample's value tells where it belongs. */
#include "files.h"

#include <inttypes.h>

static const char A[] = SCRATCH("a.csv");
static const char B[] = SCRATCH("b.csv");
static const double SINE_HZ = 7;
static const double YEAR_S = 365 * 86400.0;

static double sine(double time_s) {
    return sin(2 * PI * SINE_HZ * time_s);
}

/* From 0 up to 1, the same on every run. */
static double chance(size_t row) {
    uint64_t bits = (row + 1) * UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return (double)(bits >> 11) / 9007199254740992.0;
}

typedef struct {
    const char *header;
    double rate_hz, start_s;
    size_t rows;
    /* Writes the stamp and returns true, or returns false to lose the row. */
    bool (*stamp)(FILE *file, size_t row, double time_s);
} plan;

static void plant(const char *path, plan of) {
    FILE *file = file_create(path);
    fprintf(file, "%s\n", of.header);
    for (size_t row = 0; row < of.rows; row++) {
        const double time_s = of.start_s + (double)row / of.rate_hz;
        if (of.stamp(file, row, time_s)) {
            fprintf(file, ",%.7f\n", sine(time_s));
        }
    }
    file_finish(file);
}

/* The greatest error of a channel, as the time in which the sine can change by that much. */
static double worst_shift_ms(const reading *of, size_t channel, double start_s) {
    double worst = 0;
    assert_ok(of->status);
    assert_true(count_missing(of, channel) < of->count / 2);
    for (size_t i = 0; i < of->count; i++) {
        const double time_s = start_s + (double)of->places[i] / of->rate_hz;
        worst = fmax(worst, fabs((double)of->samples[channel][i] - sine(time_s)));
    }
    return 1000 * worst / (2 * PI * SINE_HZ);
}

static const reading *read_x(void) {
    return read_channels(LIST(A), LIST("x"), NULL);
}

static void assert_even_and_whole(const reading *of, double rate_hz, size_t rows) {
    assert_ok(of->status);
    assert_near(of->rate_hz, rate_hz, 1e-5 * rate_hz);
    assert_between(of->count, rows - 1, rows + 1);
    assert_int_equal(count_missing(of, 0), 0);
    assert_int_equal(of->bridged, 0);
    assert_string_equal(of->last_warning.message, "");
}

#define STAMP(name) static bool name(FILE *file, size_t row, double time_s)
#define WRITE(...) ((void)row, (void)time_s, fprintf(file, __VA_ARGS__) > 0)

STAMP(seconds) {
    return WRITE("%.7f", time_s);
}

STAMP(milliseconds) {
    return WRITE("%.4f", 1000 * time_s);
}

TEST(files_with_their_own_clocks_meet_on_one_base_and_neither_shifts) {
    const double other_rates_hz[] = {500.236, 505.783, 256, 101.156, 2000};
    for (size_t i = 0; i < LENGTH(other_rates_hz); i++) {
        const double other_hz = other_rates_hz[i];
        plant(A, (plan){"t,x", 500.236, 0.0015, 9000, milliseconds});
        plant(B, (plan){"time_s,y", other_hz, -0.0307, (size_t)(19 * other_hz), seconds});
        const reading *both = read_channels(LIST(A, B), LIST("x", "y"), NULL);
        assert_near(both->rate_hz, other_hz > 1000 ? other_hz : 500.236, 1e-4);
        assert_int_equal(count_missing(both, 0) + count_missing(both, 1) + both->bridged, 0);
        assert_between(worst_shift_ms(both, 0, 0.0015), 0, 0.025);
        assert_between(worst_shift_ms(both, 1, 0.0015), 0, 0.025);
    }
}

TEST(channel_is_missing_outside_its_own_file) {
    plant(A, (plan){"time_s,x", 250, 0, 1000, seconds});
    plant(B, (plan){"time_s,y", 250, 1, 500, seconds});
    const reading *both = read_channels(LIST(A, B), LIST("x", "y"), NULL);
    assert_int_equal(both->count, 1000);
    for (size_t i = 0; i < both->count; i++) {
        assert_int_equal(isnan(both->samples[1][i]) != 0, i < 250 || i >= 750);
    }
}

TEST(files_that_never_overlap_are_refused) {
    plant(A, (plan){"time_s,x", 250, 0, 1000, seconds});
    plant(B, (plan){"time_s,y", 250, 60, 1000, seconds});
    const reading *both = read_channels(LIST(A, B), LIST("x", "y"), NULL);
    assert_int_equal(both->status, PEP_ERROR_FORMAT);
    assert_contains(both->error.message, "b.csv: its times do not overlap");
    assert_contains(both->error.message, "60 s earlier");
}

STAMP(whole_milliseconds) {
    return WRITE("%.0f", 1000 * time_s);
}

TEST(rounded_stamps_are_no_gaps) {
    const double rates_hz[] = {256, 360, 499.31, 900, 1024, 2048};
    for (size_t i = 0; i < LENGTH(rates_hz); i++) {
        plant(A, (plan){"time_ms,x", rates_hz[i], 0, 20000, whole_milliseconds});
        const reading *read = read_x();
        assert_even_and_whole(read, rates_hz[i], 20000);
        assert_between(worst_shift_ms(read, 0, 0), 0, 0.1);
    }
}

STAMP(jittery) {
    return WRITE("%.5f", time_s + 0.003 * (chance(row) - 0.5));
}

TEST(jittery_stamps_are_no_gaps) {
    plant(A, (plan){"time_s,x", 250, 0, 20000, jittery});
    const reading *read = read_x();
    assert_even_and_whole(read, 250, 20000);
    assert_between(worst_shift_ms(read, 0, 0), 0, 0.15); /* the stamps are off by up to 1.5 */
}

STAMP(one_for_each_packet) {
    return WRITE("%.3f", (double)(row - row % 10) / 250);
}

TEST(samples_that_share_their_packets_stamp_are_spread_evenly) {
    plant(A, (plan){"time_s,x", 250, 0, 20000, one_for_each_packet});
    const reading *read = read_x();
    assert_even_and_whole(read, 250, 20000);
    assert_between(worst_shift_ms(read, 0, 0), 0, 0.1);
}

/* At 250 Hz: holes of 4, 8, 12 and 400 ms. The second starts where the first read of rows ends. */
STAMP(with_holes) {
    const bool lost = row == 1000 || row == 4097 || row == 4098 || (row >= 5000 && row < 5003) ||
                      (row >= 6000 && row < 6100);
    return !lost && WRITE("%.3f", time_s);
}

TEST(holes_of_up_to_10_ms_are_bridged_and_longer_ones_are_gaps) {
    plant(A, (plan){"time_s,x", 250, 0, 9000, with_holes});
    const reading *read = read_x();
    assert_int_equal(read->count, 9000);
    assert_int_equal(read->bridged, 2);
    assert_int_equal(count_missing(read, 0), 103);
    assert_nan(read->samples[0][5000]);
    assert_nan(read->samples[0][6099]);
    assert_near(read->samples[0][8999], sine(8999 / 250.0), 1e-6);
    assert_between(worst_shift_ms(read, 0, 0), 0, 0.75); /* a chord of 12 ms sags by 0.7 */
}

TEST(holes_count_once_for_each_file_and_only_where_it_is_used) {
    plant(A, (plan){"time_s,x", 250, 0, 2000, with_holes});
    plant(B, (plan){"time_s,y", 250, 0, 9000, with_holes});
    assert_int_equal(read_channels(LIST(A), LIST("x", "x"), NULL)->bridged, 1);
    assert_int_equal(read_channels(LIST(A, B), LIST("x", "y"), NULL)->bridged, 2);
    plant(A, (plan){"time_s,x", 1000, 0, 3000, seconds});
    assert_int_equal(read_channels(LIST(A, B), LIST("x", "y"), NULL)->bridged, 0);
    plant(A, (plan){"time_s,x", 1000, 0, 5000, seconds});
    assert_int_equal(read_channels(LIST(A, B), LIST("x", "y"), NULL)->bridged, 1);
}

STAMP(losing_a_tenth) {
    return (row == 0 || chance(row) > 0.1) && WRITE("%.3f", time_s);
}

TEST(frequent_losses_are_not_taken_for_a_lower_rate) {
    plant(A, (plan){"time_s,x", 1000, 0, 20000, losing_a_tenth});
    const reading *read = read_x();
    assert_near(read->rate_hz, 1000, 0);
    assert_between(read->bridged, 1650, 1950); /* 20000 x 0.1 x 0.9 runs of lost rows */
    assert_between(worst_shift_ms(read, 0, 0), 0, 0.25);
}

STAMP(speeding_up) {
    return WRITE("%.3f", row < 18000 ? time_s : 36 + time_s / 2);
}

TEST(change_of_rate_gets_a_warning) {
    plant(A, (plan){"time_s,x", 250, 0, 20000, speeding_up});
    assert_contains(read_x()->last_warning.message, "follow no even clock");
}

TEST(nan_and_empty_cells_are_missing_samples_of_their_own_channel) {
    file_with(A, "time_s,x,y\n0.000,1,1\n0.004,,2\n0.008,NaN,3\n0.012,4,NA\n0.016,5,\n0.020,6,6\n");
    const reading *read = read_channels(LIST(A), LIST("x", "y"), NULL);
    assert_int_equal(read->count, 6);
    for (size_t i = 0; i < read->count; i++) {
        for (size_t channel = 0; channel < 2; channel++) {
            const bool missing = i == 1 + 2 * channel || i == 2 + 2 * channel;
            const float value = read->samples[channel][i];
            assert_true(missing ? isnan(value) : value == (float)i + 1);
        }
    }
}

STAMP(some_empty) {
    return row < 2 || row == 500 || WRITE("%.3f", time_s);
}

TEST(row_without_a_stamp_keeps_its_place) {
    plant(A, (plan){"time_s,x", 250, 0, 1000, some_empty});
    const reading *read = read_x();
    assert_even_and_whole(read, 250, 1000);
    assert_between(worst_shift_ms(read, 0, 0), 0, 0.001);
}

STAMP(pausing_for_a_year) {
    return WRITE("%.3f", time_s + (row < 1000 ? 0 : YEAR_S));
}

TEST(gap_of_a_year_is_jumped_over) {
    plant(A, (plan){"time_s,x", 250, 0, 2000, pausing_for_a_year});
    plant(B, (plan){"time_s,y", 250, 0, 2000, pausing_for_a_year});
    const reading *both = read_channels(LIST(A, B), LIST("x", "y"), NULL);
    assert_ok(both->status);
    assert_int_equal(both->count - count_missing(both, 0), 2000);
    assert_int_equal(both->places[both->count - 1], (int64_t)YEAR_S * 250 + 1999);
    assert_between(worst_shift_ms(both, 1, 0), 0, 0.01); /* a year is a whole number of cycles */
}

STAMP(starting_again) {
    return WRITE("%.3f", row < 1000 ? time_s : time_s - 4);
}

TEST(time_that_runs_backward_is_refused_with_its_line) {
    plant(A, (plan){"time_s,x", 250, 0, 2000, starting_again});
    const reading *read = read_x();
    assert_int_equal(read->status, PEP_ERROR_FORMAT);
    assert_contains(read->error.message, "a.csv: line 1002: time runs backward by 3.996 s");
    const pep_io_config untimed = {.rate_hz = 250, .time_column = "none"};
    assert_even_and_whole(read_channels(LIST(A), LIST("x"), &untimed), 250, 2000);
}

/* These six are one clock. Time 0 is Unix time 1709251198, two seconds before March 2024. */
STAMP(unix_nanoseconds) {
    return WRITE("%" PRId64, INT64_C(1709251198000000000) + (int64_t)llround(1e9 * time_s));
}

STAMP(unix_milliseconds) {
    return WRITE("%.3f", 1709251198000 + 1000 * time_s);
}

static bool write_date(FILE *file, double time_s, const char *february, const char *march,
                       const char *zone) {
    return fprintf(file, "%s:%09.6f%s", time_s < 2 ? february : march,
                   time_s < 2 ? 58 + time_s : time_s - 2, zone) > 0;
}

#define DATE(...) ((void)row, write_date(file, time_s, __VA_ARGS__))

STAMP(iso_utc) {
    return DATE("2024-02-29T23:59", "2024-03-01T00:00", "Z");
}

STAMP(iso_india) {
    return DATE("2024-03-01 05:29", "2024-03-01 05:30", "+05:30");
}

STAMP(iso_uruguay) {
    return DATE("2024-02-29T20:59", "2024-02-29T21:00", "-0300");
}

STAMP(spelt_with_half_days) {
    return DATE("29-Feb-2024 11:59", "1 March 2024 12:00", time_s < 2 ? " PM" : " AM");
}

TEST(dates_in_any_zone_and_unix_times_of_19_digits_are_one_clock) {
    bool (*const stamps[])(FILE *, size_t, double) = {unix_milliseconds, iso_utc, iso_india,
                                                      iso_uruguay, spelt_with_half_days};
    plant(A, (plan){"time,x", 500, 0.1, 2000, unix_nanoseconds});
    for (size_t i = 0; i < LENGTH(stamps); i++) {
        plant(B, (plan){"timestamp,y", 400, 0.0007, 2000, stamps[i]});
        const reading *both = read_channels(LIST(A, B), LIST("x", "y"), NULL);
        assert_even_and_whole(both, 500, 2000);
        assert_int_equal(count_missing(both, 1), 0);
        assert_between(worst_shift_ms(both, 1, 0.1), 0, 0.025);
    }
}

STAMP(time_of_day) {
    return DATE("23:59", "00:00", "");
}

TEST(time_of_day_runs_on_past_midnight) {
    plant(A, (plan){"clock,x", 250, 0, 2000, time_of_day});
    assert_even_and_whole(read_x(), 250, 2000);
}

TEST(rate_is_unknown_without_a_time_column_until_it_is_given) {
    file_with(A, "x,y\n1,2\n3,4\n5,6\n");
    const reading *read = read_x();
    assert_int_equal(read->status, PEP_ERROR_NO_RESULT);
    assert_contains(read->error.message, "the sampling rate is unknown");
    assert_even_and_whole(read_channels(LIST(A), LIST("x"), &(pep_io_config){.rate_hz = 499.31}),
                          499.31, 3);
}

TEST(given_rate_overrules_the_file_with_a_warning) {
    plant(A, (plan){"time_s,x", 250, 0, 1000, seconds});
    const reading *read = read_channels(LIST(A), LIST("x"), &(pep_io_config){.rate_hz = 500});
    assert_near(read->rate_hz, 500, 0);
    assert_int_equal(read->count, 1000);
    assert_contains(read->last_warning.message, "own rate is 250 Hz");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(files_with_their_own_clocks_meet_on_one_base_and_neither_shifts),
        cmocka_unit_test(channel_is_missing_outside_its_own_file),
        cmocka_unit_test(files_that_never_overlap_are_refused),
        cmocka_unit_test(rounded_stamps_are_no_gaps),
        cmocka_unit_test(jittery_stamps_are_no_gaps),
        cmocka_unit_test(samples_that_share_their_packets_stamp_are_spread_evenly),
        cmocka_unit_test(holes_of_up_to_10_ms_are_bridged_and_longer_ones_are_gaps),
        cmocka_unit_test(holes_count_once_for_each_file_and_only_where_it_is_used),
        cmocka_unit_test(frequent_losses_are_not_taken_for_a_lower_rate),
        cmocka_unit_test(change_of_rate_gets_a_warning),
        cmocka_unit_test(nan_and_empty_cells_are_missing_samples_of_their_own_channel),
        cmocka_unit_test(row_without_a_stamp_keeps_its_place),
        cmocka_unit_test(gap_of_a_year_is_jumped_over),
        cmocka_unit_test(time_that_runs_backward_is_refused_with_its_line),
        cmocka_unit_test(dates_in_any_zone_and_unix_times_of_19_digits_are_one_clock),
        cmocka_unit_test(time_of_day_runs_on_past_midnight),
        cmocka_unit_test(rate_is_unknown_without_a_time_column_until_it_is_given),
        cmocka_unit_test(given_rate_overrules_the_file_with_a_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
