/* The image against the host's estimator, on patients' recordings. */
#include "against_host.h"

#include <stdio.h>

static experiment patient(const char *name, unsigned rate_hz, pep_device_output output) {
    static char path[sizeof PEP_PUBLIC_DATA + 64];
    snprintf(path, sizeof path, "%s/bcg/%s.csv", PEP_PUBLIC_DATA, name);
    FILE *file = fopen(path, "r");
    if (file) {
        fclose(file);
    } else {
        print_message("%s is absent\n", path);
        skip();
    }
    return (experiment){path, {[INPUT_BCG] = "acc_y", [INPUT_ECG] = "ecg_ii_mv"}, rate_hz, output};
}

TEST(real_recordings_give_the_hosts_beats) {
    static const char *const NAMES[] = {"CP-06", "CP-24", "CP-39", "CP-41", "CP-43", "CP-45",
                                        "CP-47", "CP-52", "CP-58", "CP-60", "CP-63", "CP-66",
                                        "CP-69", "UP-01", "UP-03", "UP-05", "UP-07", "UP-09",
                                        "UP-11", "UP-13", "UP-15", "UP-17", "UP-19", "UP-21"};
    comparison total = {0};
    for (size_t i = 0; i < LENGTH(NAMES); i++) {
        /* At the recording's own rate, and at the wearable's. */
        play_against_host(
            patient(NAMES[i], i % 4 ? 256 : 1000, i % 8 ? PEP_OUTPUT_BEATS : PEP_OUTPUT_BOTH),
            &total);
    }
    print_message("%zu beats, %zu timed; PEP differs by at most %g ms\n", total.beats, total.timed,
                  total.worst_ms);
    assert_true(total.timed > total.beats / 4);
}

TEST(real_recordings_give_the_hosts_beats_with_a_profile_of_a_later_wave) {
    static const char *const NAMES[] = {"CP-24", "UP-03", "UP-09", "UP-13"};
    enum { LATER_WAVE_MS = 200 };
    comparison total = {0};
    size_t moved = 0;
    for (size_t i = 0; i < LENGTH(NAMES); i++) {
        moved += play_with_profile(patient(NAMES[i], 256, PEP_OUTPUT_BEATS), LATER_WAVE_MS, &total)
                     .moved;
    }
    print_message("%zu beats, %zu timed, %zu on another wave; PEP differs by at most %g ms\n",
                  total.beats, total.timed, moved, total.worst_ms);
    assert_true(moved > total.beats / 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(real_recordings_give_the_hosts_beats),
        cmocka_unit_test(real_recordings_give_the_hosts_beats_with_a_profile_of_a_later_wave),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
