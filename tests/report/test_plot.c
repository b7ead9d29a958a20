/* Axes and shapes, against places worked out by hand. */
#include "report/page.h"
#include "report/plot.h"

#include "check.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define GAP ((double)NAN)

const char PAGE_CSS[] = "";

static void assert_ticks(plot_axis axis, const double *expected, size_t count) {
    axis.tight = true;
    axis = axis_settled(axis);
    const axis_ticks ticks = axis_ticks_of(&axis);
    assert_int_equal(ticks.count, count);
    for (size_t i = 0; i < count; i++) {
        assert_near(ticks.values[i], expected[i], 1e-12);
    }
}

TEST(ticks_are_round_numbers) {
    assert_ticks((plot_axis){.low = -13, .high = 27}, (double[]){-10, 0, 10, 20}, 4);
    assert_ticks((plot_axis){.low = 0.1, .high = 0.3}, (double[]){0.1, 0.15, 0.2, 0.25, 0.3}, 5);
    assert_ticks((plot_axis){.low = 0.5, .high = 2.5, .whole = true}, (double[]){1, 2}, 2);
}

TEST(logarithmic_ticks_thin_out_as_the_range_grows) {
    assert_ticks((plot_axis){.low = 0.03, .high = 0.6, .logarithmic = true},
                 (double[]){0.05, 0.1, 0.2, 0.5}, 4);
    assert_ticks((plot_axis){.low = 0.5, .high = 2000, .logarithmic = true},
                 (double[]){1, 10, 100, 1000}, 4);
}

TEST(logarithmic_axis_passes_over_what_it_cannot_show) {
    plot_axis axis = {.low = GAP, .high = GAP, .logarithmic = true, .tight = true};
    axis_include_all(&axis, (double[]){0, -4, GAP, 1, 100}, 5);
    axis = axis_settled(axis);
    assert_near(axis_share(&axis, 10), 0.5, 1e-12);
    assert_nan(axis_share(&axis, 0));
}

TEST(axis_of_one_value_or_none_has_a_width) {
    const plot_axis empty = axis_settled(axis_named(""));
    const plot_axis flat = axis_settled((plot_axis){.low = 60, .high = 60});
    assert_near(axis_share(&empty, 0), 0.5, 1e-12);
    assert_near(axis_share(&flat, 60), 0.5, 1e-12);
}

TEST(lines_and_bands_break_at_gaps_and_labels_stay_text) {
    const double x[] = {0, 1, 2, 3, 4};
    const double high[] = {4, 3, GAP, 2, 1};
    const plot_axis axis = {"", 0, 4, .tight = true};
    const plot_style style = {.colour = PLOT_BLUE};
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    plot chart = plot_begin(stream, "", axis, axis);
    plot_line(&chart, style, x, high, 5);
    plot_band(&chart, style, x, (double[5]){0}, high, 5);
    plot_x_strip(&chart, style, 1, 2);
    plot_mark(&chart, style, 1, 1, "<J>");
    plot_mark(&chart, style, 5, 1, "outside");
    plot_end(&chart, NULL);
    fclose(stream);
    assert_non_null(strstr(text, "\"M0.000 0.00h0L25.000 25.00M75.000 50.00h0L100.000 75.00\""));
    assert_non_null(strstr(text, "L25.000 100.00L0.000 100.00M75.000 50.00L100.000 75.00L"));
    assert_non_null(strstr(text, "\"M25.000 0.00L50.000 0.00L50.000 100.00L25.000 100.00\""));
    assert_non_null(strstr(text, "x=\"25.00%\" y=\"75.00%\">&#60;J&#62;<"));
    assert_null(strstr(text, "outside"));
    free(text);
}

TEST(data_urls_match_the_examples_of_rfc_4648) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    for (size_t length = 4; length <= 6; length++) {
        html_data_url(stream, "", (const uint8_t *)"foobar", length);
    }
    fclose(stream);
    assert_string_equal(text, "data:;base64,Zm9vYg==data:;base64,Zm9vYmE=data:;base64,Zm9vYmFy");
    free(text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ticks_are_round_numbers),
        cmocka_unit_test(logarithmic_ticks_thin_out_as_the_range_grows),
        cmocka_unit_test(logarithmic_axis_passes_over_what_it_cannot_show),
        cmocka_unit_test(axis_of_one_value_or_none_has_a_width),
        cmocka_unit_test(lines_and_bands_break_at_gaps_and_labels_stay_text),
        cmocka_unit_test(data_urls_match_the_examples_of_rfc_4648),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
