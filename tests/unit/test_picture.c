/* The steps of the published Doppler method, on shapes whose answers follow from geometry. */
#include "check.h"
#include "guarded.h"
#include "pep/doppler.h"

#include <string.h>

enum { SIDE = 200 };

static uint8_t mask[SIDE][SIDE];

static void draw_box(size_t left, size_t top, size_t width, size_t height) {
    for (size_t y = top; y < top + height; y++) {
        memset(&mask[y][left], 100, width);
    }
}

static size_t keep(pep_components_config config, pep_component *kept, size_t capacity) {
    const size_t size = pep_picture_keep_components_size(SIDE, SIDE);
    void *memory = guarded_new(size);
    size_t found = 0;
    const pep_status status = pep_picture_keep_components(&config, mask[0], SIDE, SIDE, kept,
                                                          capacity, &found, memory, size);
    assert_int_equal(status, kept && found > capacity ? PEP_ERROR_CAPACITY : PEP_OK);
    guarded_free(memory);
    return found;
}

TEST(hsv_mask_takes_a_range_of_hues_also_through_red) {
    /* Hues 0, 120, 240 and 330; then grey, and a dark green. */
    static const uint8_t COLOURS[] = {255, 0, 0,   0,   255, 0,   0, 0,  255,
                                      254, 0, 127, 200, 200, 200, 0, 60, 0};
    const pep_image image = {COLOURS, 6, 1, sizeof COLOURS};
    uint8_t found[6];
    assert_ok(pep_picture_mask_hsv(&image, &(pep_hsv_range){100, 140, 0.5f, 1, 0.5f, 1}, found));
    assert_memory_equal(found, ((uint8_t[]){0, 255, 0, 0, 0, 0}), sizeof found);
    assert_ok(pep_picture_mask_hsv(&image, &(pep_hsv_range){329, 10, 0.5f, 1, 0, 1}, found));
    assert_memory_equal(found, ((uint8_t[]){255, 0, 0, 255, 0, 0}), sizeof found);
    assert_ok(pep_picture_mask_grey(&image, 40, found));
    assert_memory_equal(found, ((uint8_t[]){76, 150, 0, 90, 200, 0}), sizeof found);
}

TEST(components_join_across_corners_and_have_their_outline_as_perimeter) {
    memset(mask, 0, sizeof mask);
    draw_box(0, 0, 10, 6);
    draw_box(50, 20, 5, 5);
    draw_box(55, 25, 5, 5);
    draw_box(SIDE - 1, SIDE - 1, 1, 1);
    pep_component kept[3];
    assert_int_equal(keep((pep_components_config){0}, kept, 3), 3);
    assert_int_equal(kept[0].area_px, 60);
    assert_near(kept[0].perimeter_px, 2 * (9 + 5), 1e-9);
    assert_int_equal(kept[1].area_px, 50);
    assert_int_equal(kept[1].left, 50);
    assert_int_equal(kept[1].height, 10);
    assert_near(kept[1].perimeter_px, 2 * 16 + 2 * sqrt(2), 1e-9);
    assert_near(kept[2].perimeter_px, 0, 0);
}

TEST(published_filter_keeps_the_large_and_the_middling_that_are_round) {
    memset(mask, 0, sizeof mask);
    draw_box(0, 0, 200, 26);    /* large, though thin */
    draw_box(0, 40, 45, 45);    /* middling and round */
    draw_box(60, 40, 100, 20);  /* middling and thin */
    draw_box(0, 100, 30, 30);   /* round, but small */
    draw_box(100, 100, 90, 10); /* with the next, an L: square in outline, but not round */
    draw_box(100, 100, 10, 90);
    assert_int_equal(keep(pep_components_config_defaults(1000 / 3.5), NULL, 0), 2);
    assert_true(mask[0][0] && mask[40][0]);
    assert_false(mask[40][60] || mask[100][0] || mask[100][100]);
    assert_near(pep_components_config_defaults(2000 / 3.5).large_area_px, 20000, 1e-6);
}

TEST(centroid_is_weighted_and_unknown_in_an_empty_column) {
    static const uint8_t WEIGHTS[] = {10, 0, 0, 0, 30, 0};
    float rows[2];
    assert_ok(pep_picture_centroids(WEIGHTS, 2, 3, rows));
    assert_near(rows[0], 1.5, 1e-6);
    assert_nan(rows[1]);
}

TEST(slope_has_the_published_weights) {
    static const float IMPULSE[] = {0, 0, 0, 1, 0, 0, 0};
    static const double EXPECTED[] = {0, 0.4 / 4, 0.4 / 2, 0.2, -0.2 - 0.4 / 2, -0.4 / 4, 0};
    float slope[LENGTH(IMPULSE)];
    assert_ok(pep_picture_slope(IMPULSE, LENGTH(IMPULSE), slope));
    for (size_t i = 0; i < LENGTH(IMPULSE); i++) {
        assert_near(slope[i], EXPECTED[i], 1e-6);
    }
}

TEST(onset_is_the_corner_of_a_ramp_and_a_straight_line_has_none) {
    float curve[80];
    for (size_t i = 0; i < LENGTH(curve); i++) {
        curve[i] = i < 40 ? 5 : 5 + 3 * (float)(i - 40);
    }
    size_t onset = 0;
    float uncertainty_px = 0;
    assert_ok(pep_picture_onset(curve, LENGTH(curve), 5, 75, &onset, &uncertainty_px));
    assert_int_equal(onset, 40);
    assert_near(uncertainty_px, 1 + 3 / 1.2, 1e-5); /* the slope there is 0.4 of the ramp's */
    assert_int_equal(pep_picture_onset(curve, LENGTH(curve), 45, 75, &onset, &uncertainty_px),
                     PEP_ERROR_NO_RESULT);
}

TEST(wrong_calls_are_refused_and_an_empty_picture_names_its_problem) {
    const pep_image image = {mask[0], 60, 60, SIDE};
    const pep_image narrow = {mask[0], 60, 60, 179};
    pep_doppler_config config = pep_doppler_config_defaults(300);
    pep_doppler_reading reading;
    const size_t size = pep_doppler_read_size(60, 60);
    void *memory = guarded_new(size);
    memset(mask, 0, sizeof mask);
    assert_int_equal(pep_doppler_read(&config, &image, &reading, memory, size),
                     PEP_ERROR_NO_RESULT);
    assert_non_null(strstr(reading.problem, "no Doppler spectrum"));
    assert_int_equal(pep_doppler_read(&config, &image, &reading, memory, size - 1),
                     PEP_ERROR_MEMORY);
    assert_int_equal(pep_doppler_read(&config, &narrow, &reading, memory, size),
                     PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_doppler_read(NULL, &image, &reading, memory, size), PEP_ERROR_ARGUMENT);
    config.px_per_second = 0;
    assert_non_null(pep_doppler_config_problem(&config));
    assert_int_equal(pep_doppler_read_size(PEP_IMAGE_MAX_SIDE + 1, 1), 0);
    assert_int_equal(pep_picture_keep_components_size(0, 1), 0);
    assert_int_equal(pep_picture_mask_hsv(&image, NULL, mask[0]), PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_picture_mask_grey(&narrow, 0, mask[0]), PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_picture_centroids(mask[0], 1, 1, NULL), PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_picture_slope(NULL, 1, NULL), PEP_ERROR_ARGUMENT);
    guarded_free(memory);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hsv_mask_takes_a_range_of_hues_also_through_red),
        cmocka_unit_test(components_join_across_corners_and_have_their_outline_as_perimeter),
        cmocka_unit_test(published_filter_keeps_the_large_and_the_middling_that_are_round),
        cmocka_unit_test(centroid_is_weighted_and_unknown_in_an_empty_column),
        cmocka_unit_test(slope_has_the_published_weights),
        cmocka_unit_test(onset_is_the_corner_of_a_ramp_and_a_straight_line_has_none),
        cmocka_unit_test(wrong_calls_are_refused_and_an_empty_picture_names_its_problem),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
