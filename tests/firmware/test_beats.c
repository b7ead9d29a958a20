/* The image against the host's estimator, on a simulated recording. */
#include "against_host.h"

TEST(a_simulated_recording_gives_the_hosts_beats_at_any_rate) {
    static const unsigned RATES_HZ[] = {100, 333, 1000, 10000};
    for (size_t i = 0; i < 2 * LENGTH(RATES_HZ); i++) {
        comparison total = {0};
        play_against_host((experiment){PEP_SOURCE_DIR "/data/recordings/wearable_bcg.csv",
                                       {[INPUT_BCG] = "bcg", [INPUT_ECG] = "ecg"},
                                       RATES_HZ[i / 2],
                                       i % 2 ? PEP_OUTPUT_BOTH : PEP_OUTPUT_BEATS},
                          &total);
        assert_true(total.timed >= 5);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_simulated_recording_gives_the_hosts_beats_at_any_rate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
