/* The image against the host's estimator, on patients' recordings. */
#include "against_host.h"

#include <stdio.h>

TEST(real_recordings_give_the_hosts_beats) {
    static const char *const NAMES[] = {"CP-06", "CP-24", "CP-39", "CP-41", "CP-43", "CP-45",
                                        "CP-47", "CP-52", "CP-58", "CP-60", "CP-63", "CP-66",
                                        "CP-69", "UP-01", "UP-03", "UP-05", "UP-07", "UP-09",
                                        "UP-11", "UP-13", "UP-15", "UP-17", "UP-19", "UP-21"};
    comparison total = {0};
    for (size_t i = 0; i < LENGTH(NAMES); i++) {
        char path[sizeof PEP_PUBLIC_DATA + 64];
        snprintf(path, sizeof path, "%s/bcg/%s.csv", PEP_PUBLIC_DATA, NAMES[i]);
        FILE *file = fopen(path, "r");
        if (!file) {
            print_message("%s is absent\n", path);
            skip();
            return;
        }
        fclose(file);
        /* At the recording's own rate, and at the wearable's. */
        play_against_host((experiment){path,
                                       {[INPUT_BCG] = "acc_y", [INPUT_ECG] = "ecg_ii_mv"},
                                       i % 4 ? 256 : 1000,
                                       i % 8 ? PEP_OUTPUT_BEATS : PEP_OUTPUT_BOTH},
                          &total);
    }
    print_message("%zu beats, %zu timed; PEP differs by at most %g ms\n", total.beats, total.timed,
                  total.worst_ms);
    assert_true(total.timed > total.beats / 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(real_recordings_give_the_hosts_beats),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
