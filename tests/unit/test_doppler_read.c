/* Whole screenshots from the simulated scanner, read back and compared with what was planted. */
#include "check.h"
#include "guarded.h"
#include "pep/doppler.h"
#include "pep/scanner.h"

static const double R_TOLERANCE_PX = 1.5;
static const double TANGENT_TOLERANCE_MS = 7;  /* two columns */
static const double CLASSIC_TOLERANCE_MS = 17; /* five: the elbow is rounded by its smoothing */

static void compare(const pep_doppler_reading *reading, const pep_scanner_picture *truth,
                    double tolerance_ms) {
    size_t timed = 0;
    assert_int_equal(reading->beat_count, truth->beat_count);
    for (size_t i = 0; i < truth->beat_count; i++) {
        assert_near(reading->beats[i].x_r_px, truth->beats[i].x_r_px, R_TOLERANCE_PX);
        if (reading->beats[i].status == PEP_BEAT_OK) {
            assert_near(reading->beats[i].pep_ms, truth->beats[i].pep_ms, tolerance_ms);
            timed++;
        }
    }
    assert_true(timed + 1 >= truth->beat_count); /* the picture's edge may cut one */
}

static void read_back(pep_doppler_method method, bool flipped, double tolerance_ms) {
    const pep_simulator_config person = pep_simulator_config_defaults(1000);
    pep_scanner_config scanner = pep_scanner_config_defaults();
    scanner.flow_up = scanner.invert_ecg = flipped;
    const size_t draw_size = pep_scanner_draw_size(&scanner);
    void *canvas = guarded_new(draw_size);
    pep_scanner_picture truth;
    assert_ok(pep_scanner_draw(&scanner, &person, &truth, canvas, draw_size));

    pep_doppler_config config = pep_doppler_config_defaults(scanner.px_per_second);
    config.method = method;
    const pep_image image = {truth.rgb, scanner.width, scanner.height, 3 * (size_t)scanner.width};
    const size_t size = pep_doppler_read_size(image.width, image.height);
    void *memory = guarded_new(size);
    pep_doppler_reading reading;
    assert_ok(pep_doppler_read(&config, &image, &reading, memory, size));

    assert_int_equal(reading.flow, flipped ? PEP_DIRECTION_UP : PEP_DIRECTION_DOWN);
    assert_int_equal(reading.r_wave, flipped ? PEP_DIRECTION_DOWN : PEP_DIRECTION_UP);
    compare(&reading, &truth, tolerance_ms);
    guarded_free(memory);
    guarded_free(canvas);
}

TEST(the_tangent_finds_the_planted_pep_whichever_way_the_traces_point) {
    read_back(PEP_DOPPLER_TANGENT, false, TANGENT_TOLERANCE_MS);
    read_back(PEP_DOPPLER_TANGENT, true, TANGENT_TOLERANCE_MS);
}

TEST(the_classic_elbow_is_near_the_planted_pep) {
    read_back(PEP_DOPPLER_CLASSIC, false, CLASSIC_TOLERANCE_MS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tangent_finds_the_planted_pep_whichever_way_the_traces_point),
        cmocka_unit_test(the_classic_elbow_is_near_the_planted_pep),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
