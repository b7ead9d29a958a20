/* The one matcher of beats, against pairs worked out by hand. */
#include "analysis/match.h"

#include "check.h"

static void assert_partners(double *own, size_t own_count, double *other, size_t other_count,
                            const size_t *expected) {
    pep_beat_matcher matcher = {pep_times_of(own, own_count), pep_times_of(other, other_count),
                                .tolerance_s = SAME_BEAT_S};
    for (size_t i = 0; i < own_count; i++) {
        assert_int_equal(pep_partner_of(&matcher, i), expected[i]);
    }
}

TEST(missing_and_extra_beats_shift_no_later_pair) {
    assert_partners((double[]){1, 2, 3, 4}, 4, (double[]){0.2, 1.01, 2.5, 2.96, 4.06}, 5,
                    (size_t[]){1, NO_PARTNER, 3, NO_PARTNER});
}

TEST(beat_pairs_with_its_nearest_alone) {
    assert_partners((double[]){0.97, 1.01}, 2, (double[]){1}, 1, (size_t[]){NO_PARTNER, 0});
}

TEST(empty_series_has_no_partner) {
    assert_partners((double[]){1}, 1, NULL, 0, (size_t[]){NO_PARTNER});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(missing_and_extra_beats_shift_no_later_pair),
        cmocka_unit_test(beat_pairs_with_its_nearest_alone),
        cmocka_unit_test(empty_series_has_no_partner),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
