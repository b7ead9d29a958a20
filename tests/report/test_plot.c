/* Axes and shapes, against places worked out by hand. */
#include "report/page.h"
#include "report/plot.h"

#include "check.h"

#include <math.h>
#include <string.h>

#define GAP ((double)NAN)

static void assert_ticks(plot_axis axis, const double *expected, size_t count) {
    axis.tight = true;
    axis = pep_axis_settled(axis);
    const axis_ticks ticks = pep_axis_ticks_of(&axis);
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
    pep_axis_include_all(&axis, (double[]){0, -4, GAP, 1, 100}, 5);
    axis = pep_axis_settled(axis);
    assert_near(pep_axis_share(&axis, 10), 0.5, 1e-12);
    assert_nan(pep_axis_share(&axis, 0));
}

TEST(axis_of_one_value_or_none_has_a_width) {
    const plot_axis empty = pep_axis_settled(pep_axis_named(""));
    const plot_axis flat = pep_axis_settled((plot_axis){.low = 60, .high = 60});
    assert_near(pep_axis_share(&empty, 0), 0.5, 1e-12);
    assert_near(pep_axis_share(&flat, 60), 0.5, 1e-12);
}

TEST(lines_and_bands_break_at_gaps_and_labels_stay_text) {
    const double x[] = {0, 1, 2, 3, 4};
    const double high[] = {4, 3, GAP, 2, 1};
    const plot_axis axis = {"", 0, 4, .tight = true};
    const plot_style style = {.colour = PLOT_BLUE};
    pep_text html = {.job = pep_job_create("analyze")};
    plot chart = pep_plot_begin(&html, "", axis, axis);
    pep_plot_line(&chart, style, x, high, 5);
    pep_plot_band(&chart, style, x, (double[5]){0}, high, 5);
    pep_plot_x_strip(&chart, style, 1, 2);
    pep_plot_mark(&chart, style, 1, 1, "<J>");
    pep_plot_mark(&chart, style, 5, 1, "outside");
    pep_plot_end(&chart, NULL);
    const char *text = pep_text_chars(&html);
    assert_non_null(strstr(text, "\"M0.000 0.00h0L25.000 25.00M75.000 50.00h0L100.000 75.00\""));
    assert_non_null(strstr(text, "L25.000 100.00L0.000 100.00M75.000 50.00L100.000 75.00L"));
    assert_non_null(strstr(text, "\"M25.000 0.00L50.000 0.00L50.000 100.00L25.000 100.00\""));
    assert_non_null(strstr(text, "x=\"25.00%\" y=\"75.00%\">&#60;J&#62;<"));
    assert_null(strstr(text, "outside"));
    pep_job_free(html.job);
}

TEST(data_urls_match_the_examples_of_rfc_4648) {
    pep_text html = {.job = pep_job_create("analyze")};
    for (size_t length = 4; length <= 6; length++) {
        pep_html_data_url(&html, "", (const uint8_t *)"foobar", length);
    }
    const char *text = pep_text_chars(&html);
    assert_string_equal(text, "data:;base64,Zm9vYg==data:;base64,Zm9vYmE=data:;base64,Zm9vYmFy");
    pep_job_free(html.job);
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
