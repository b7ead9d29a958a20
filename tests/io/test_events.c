/* A recording's events, its survey and its list of files, through the public calls. */
#include "files.h"

#include <string.h>

#define assert_refused(call) assert_int_equal(call, PEP_ERROR_ARGUMENT)

static const char LABCHART[] = "Interval=\t0.25 s\nChannelTitle=\tx\n"
                               "0\t1\n0.25\t2\t#* first\n0.5\t6\n0.75\t3\t#* second\n";
static const char GAPPED[] = "time_ms,x,y\n0,1,5\n4,2,\n8,3,\n12,4,7\n16,5,9\n";

static pep_recording *open_file(const char *path) {
    pep_recording *recording = NULL;
    assert_ok(pep_recording_open(&recording, &path, 1, NULL, NULL));
    return recording;
}

/* Four samples at 4 Hz, and two markers that are out of order. */
static pep_recording *open_with_markers(void) {
    file_with(SCRATCH("v.eeg"), "aabbccdd");
    file_with(SCRATCH("v.vmrk"), "Mk1=Stimulus,late,3,2,0\nMk2=Response,,2,1,0\n");
    return open_file(file_with(SCRATCH("v.vhdr"),
                               "Brain Vision Data Exchange Header File\nDataFile=$b.eeg\n"
                               "MarkerFile=$b.vmrk\nDataFormat=BINARY\nBinaryFormat=INT_16\n"
                               "NumberOfChannels=1\nSamplingInterval=250000\nCh1=x,,1,mV\n"));
}

static void read_through(pep_recording *recording, size_t channel_count) {
    double rate_hz = 0;
    pep_block block = {.count = 1};
    assert_ok(pep_recording_select(recording, (size_t[]){0, 1}, channel_count, &rate_hz, NULL));
    while (block.count) {
        assert_ok(pep_recording_read(recording, &block, NULL));
    }
}

static void assert_event(const pep_event *event, const char *label, const char *kind, double time_s,
                         double duration_s) {
    assert_non_null(event);
    assert_string_equal(event->label, label);
    assert_string_equal(event->kind, kind);
    assert_true(fabs(event->time_s - time_s) < 1e-6 && event->duration_s == duration_s);
    assert_true(!event->reserved[0] && !event->reserved[1]);
}

TEST(events_come_in_order_of_time) {
    pep_recording *recording = open_with_markers();
    assert_int_equal(pep_recording_event_count(recording), 2);
    assert_event(pep_recording_event(recording, 0), "Response", "Response", 0.25, 0);
    assert_event(pep_recording_event(recording, 1), "late", "Stimulus", 0.5, 0.5);
    assert_null(pep_recording_event(recording, 2));
    assert_null(pep_recording_event(recording, SIZE_MAX));
    pep_recording_close(recording);
}

TEST(every_file_that_is_read_is_listed) {
    pep_recording *recording = open_with_markers();
    assert_string_equal(pep_recording_file(recording, 0), SCRATCH("v.vhdr"));
    assert_string_equal(pep_recording_file(recording, 1), SCRATCH("v.eeg"));
    assert_string_equal(pep_recording_file(recording, 2), SCRATCH("v.vmrk"));
    assert_null(pep_recording_file(recording, 3));
    assert_null(pep_recording_file(recording, SIZE_MAX));
    pep_recording_close(recording);
}

TEST(comments_count_once_the_samples_are_read) {
    pep_recording *recording = open_file(file_with(SCRATCH("l.txt"), LABCHART));
    read_through(recording, 1);
    assert_int_equal(pep_recording_event_count(recording), 2);
    assert_event(pep_recording_event(recording, 0), "first", "comment", 0.25, 0);
    assert_event(pep_recording_event(recording, 1), "second", "comment", 0.75, 0);
    pep_recording_close(recording);
}

static const char *labchart_file(const char *path, double day, int noted_row, const char *notes) {
    FILE *file = file_create(path);
    (void)fprintf(file, "Interval=\t9.765625 ms\nExcelDateTime=\t%.16f\nChannelTitle=\tx\n", day);
    for (int row = 0; row < 200; row++) {
        (void)fprintf(file, "%.9f\t%d\t%s\n", row / 102.4, row % 7, row == noted_row ? notes : "");
    }
    file_finish(file);
    return path;
}

/* The second file starts 2^-16 days later, which is 135 of the 1,024 samples in 10 s. */
TEST(events_of_a_later_file_lie_on_the_time_base_and_count_once) {
    const char *const paths[] = {
        labchart_file(SCRATCH("1.txt"), 45000, 140, "#* both"),
        labchart_file(SCRATCH("2.txt"), 45000 + 0x1p-16, 5, "#* both #* own")};
    pep_recording *recording = NULL;
    assert_ok(pep_recording_open(&recording, paths, 2, NULL, NULL));
    read_through(recording, 2);
    assert_int_equal(pep_recording_event_count(recording), 2);
    assert_event(pep_recording_event(recording, 0), "both", "comment", 140 / 102.4, 0);
    assert_event(pep_recording_event(recording, 1), "own", "comment", 140 / 102.4, 0);
    pep_recording_close(recording);
}

TEST(survey_counts_samples_and_gaps) {
    pep_recording *recording = open_file(file_with(SCRATCH("g.csv"), GAPPED));
    pep_channel_survey found[2];
    memset(found, 0xFF, sizeof found);
    assert_ok(pep_recording_survey(recording, found, NULL, NULL, NULL));
    assert_true(found[0].samples == 5 && found[0].gaps == 0 && found[0].mean == 3);
    assert_true(found[1].samples == 3 && found[1].gaps == 1 && found[1].reserved[0] == 0);
    assert_true(found[1].least == 5 && found[1].greatest == 9 && found[1].mean == 7);
    assert_true(fabs(found[1].duration_s - 0.020) < 1e-9 &&
                fabs(found[1].missing_s - 0.008) < 1e-9);
    pep_recording_close(recording);
}

TEST(survey_without_a_rate_is_unknown) {
    pep_recording *recording = open_file(file_with(SCRATCH("n.csv"), "x\n3\n1\n2\n"));
    pep_channel_survey found;
    assert_ok(pep_recording_survey(recording, &found, NULL, NULL, NULL));
    assert_true(isnan(found.duration_s) && isnan(found.mean));
    pep_recording_close(recording);
}

static bool give_up(double share, double seconds, void *calls) {
    assert_true(share >= 0 && share <= 1 && seconds > 0);
    ++*(int *)calls;
    return false;
}

TEST(survey_can_be_cancelled) {
    pep_recording *recording = open_with_markers();
    pep_channel_survey found;
    int calls = 0;
    assert_int_equal(pep_recording_survey(recording, &found, give_up, &calls, NULL),
                     PEP_ERROR_CANCELLED);
    assert_int_equal(calls, 1);
    pep_recording_close(recording);
}

TEST(null_is_refused) {
    pep_recording *recording = open_with_markers();
    pep_channel_survey found;
    assert_int_equal(pep_recording_event_count(NULL), 0);
    assert_null(pep_recording_event(NULL, 0));
    assert_null(pep_recording_file(NULL, 0));
    assert_refused(pep_recording_survey(NULL, &found, NULL, NULL, NULL));
    assert_refused(pep_recording_survey(recording, NULL, NULL, NULL, NULL));
    pep_recording_close(recording);
}

TEST(recording_is_either_surveyed_or_read_and_only_once) {
    const size_t index = 0;
    double rate_hz = 0;
    pep_channel_survey found;
    pep_block block;
    pep_recording *recording = open_with_markers();
    assert_ok(pep_recording_survey(recording, &found, NULL, NULL, NULL));
    assert_int_equal(pep_recording_survey(recording, &found, NULL, NULL, NULL), PEP_ERROR_STATE);
    assert_int_equal(pep_recording_select(recording, &index, 1, &rate_hz, NULL), PEP_ERROR_STATE);
    assert_int_equal(pep_recording_read(recording, &block, NULL), PEP_ERROR_STATE);
    pep_recording_close(recording);

    recording = open_with_markers();
    assert_ok(pep_recording_select(recording, &index, 1, &rate_hz, NULL));
    assert_int_equal(pep_recording_survey(recording, &found, NULL, NULL, NULL), PEP_ERROR_STATE);
    pep_recording_close(recording);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(events_come_in_order_of_time),
        cmocka_unit_test(every_file_that_is_read_is_listed),
        cmocka_unit_test(comments_count_once_the_samples_are_read),
        cmocka_unit_test(events_of_a_later_file_lie_on_the_time_base_and_count_once),
        cmocka_unit_test(survey_counts_samples_and_gaps),
        cmocka_unit_test(survey_without_a_rate_is_unknown),
        cmocka_unit_test(survey_can_be_cancelled),
        cmocka_unit_test(null_is_refused),
        cmocka_unit_test(recording_is_either_surveyed_or_read_and_only_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
