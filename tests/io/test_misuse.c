/* Every function of pep::io, called wrongly. */
#include "files.h"
#include "pep/table.h"

#define assert_refused(call) assert_int_equal(call, PEP_ERROR_ARGUMENT)

static const char *const PATHS[] = {SCRATCH("a.csv"), NULL};
static const char TEXT[] = "time_ms,x,y\n0,1,2\n4,3,4\n8,5,6\n";

TEST(settings_out_of_range_are_refused) {
    const pep_io_config configs[] = {{.rate_hz = -1},           {.rate_hz = (double)NAN},
                                     {.rate_hz = HUGE_VAL},     {.time_unit_s = -1},
                                     {.time_unit_s = HUGE_VAL}, {.delimiter = '5'},
                                     {.decimal_mark = ';'}};
    file_with(PATHS[0], TEXT);
    for (size_t i = 0; i < LENGTH(configs); i++) {
        pep_table *table = NULL;
        pep_recording *recording = NULL;
        assert_refused(pep_table_open(&table, PATHS[0], &configs[i], NULL));
        assert_refused(pep_recording_open(&recording, PATHS, 1, &configs[i], NULL));
    }
}

TEST(failed_open_leaves_null_and_names_the_file) {
    const char *const paths[] = {SCRATCH("absent.csv"), PEP_SOURCE_DIR};
    for (size_t i = 0; i < LENGTH(paths); i++) {
        pep_io_error error;
        pep_table *table = (pep_table *)&error;
        pep_recording *recording = (pep_recording *)&error;
        assert_int_equal(pep_table_open(&table, paths[i], NULL, NULL), PEP_ERROR_IO);
        assert_int_equal(pep_recording_open(&recording, &paths[i], 1, NULL, &error), PEP_ERROR_IO);
        assert_null(table);
        assert_null(recording);
        assert_contains(error.message, paths[i]);
    }
}

TEST(null_table_is_refused) {
    size_t column = 0;
    bool has_row = false;
    double value = 0;
    assert_refused(pep_table_open(NULL, PATHS[0], NULL, NULL));
    assert_int_equal(pep_table_column_count(NULL), 0);
    assert_null(pep_table_column_name(NULL, 0));
    assert_refused(pep_table_find(NULL, "x", &column, NULL));
    assert_refused(pep_table_next(NULL, &has_row, NULL));
    assert_int_equal(pep_table_line(NULL), 0);
    assert_refused(pep_table_number(NULL, 0, &value, NULL));
    assert_null(pep_table_text(NULL, 0));
    pep_table_close(NULL);
}

TEST(table_has_no_cells_outside_its_rows_and_columns) {
    pep_table *table = NULL;
    size_t column = 0;
    bool has_row = false;
    double value = 0;
    assert_refused(pep_table_open(&table, NULL, NULL, NULL));
    assert_ok(pep_table_open(&table, file_with(PATHS[0], TEXT), NULL, NULL));
    assert_null(pep_table_column_name(table, 3));
    assert_refused(pep_table_find(table, NULL, &column, NULL));
    assert_refused(pep_table_find(table, "x", NULL, NULL));
    assert_int_equal(pep_table_find(table, "", &column, NULL), PEP_ERROR_NO_RESULT);
    assert_refused(pep_table_next(table, NULL, NULL));
    assert_refused(pep_table_number(table, 0, &value, NULL));
    assert_null(pep_table_text(table, 0));
    assert_ok(pep_table_next(table, &has_row, NULL));
    assert_refused(pep_table_number(table, 3, &value, NULL));
    assert_refused(pep_table_number(table, 0, NULL, NULL));
    assert_null(pep_table_text(table, SIZE_MAX));
    for (int row = 2; row < 7; row++) {
        assert_ok(pep_table_next(table, &has_row, NULL));
        assert_int_equal(has_row, row <= 3);
    }
    assert_refused(pep_table_number(table, 0, &value, NULL));
    pep_table_close(table);
}

TEST(null_recording_is_refused) {
    size_t index = 0;
    double rate_hz = 0;
    pep_block block;
    pep_io_error error;
    assert_refused(pep_recording_open(NULL, PATHS, 1, NULL, NULL));
    assert_int_equal(pep_recording_channel_count(NULL), 0);
    assert_null(pep_recording_channel(NULL, 0));
    assert_refused(pep_recording_find(NULL, "x", &index, NULL));
    assert_refused(pep_recording_select(NULL, &index, 1, &rate_hz, NULL));
    assert_refused(pep_recording_read(NULL, &block, &error));
    assert_contains(error.message, "pep_recording_read");
    pep_recording_close(NULL);
}

TEST(recording_needs_1_to_64_paths) {
    const char *many[65];
    for (size_t i = 0; i < LENGTH(many); i++) {
        many[i] = PATHS[0];
    }
    pep_recording *recording = NULL;
    file_with(PATHS[0], TEXT);
    assert_refused(pep_recording_open(&recording, NULL, 1, NULL, NULL));
    assert_refused(pep_recording_open(&recording, PATHS, 0, NULL, NULL));
    assert_refused(pep_recording_open(&recording, PATHS, 2, NULL, NULL));
    assert_refused(pep_recording_open(&recording, many, 65, NULL, NULL));
    assert_ok(pep_recording_open(&recording, many, 64, NULL, NULL));
    pep_recording_close(recording);
}

TEST(recording_is_selected_once_and_then_read) {
    const size_t indices[] = {1, 2};
    size_t index = 0;
    double rate_hz = 0;
    pep_block block;
    pep_recording *recording = NULL;
    file_with(PATHS[0], TEXT);
    assert_ok(pep_recording_open(&recording, PATHS, 1, NULL, NULL));
    assert_null(pep_recording_channel(recording, 2));
    assert_refused(pep_recording_find(recording, NULL, &index, NULL));
    assert_refused(pep_recording_find(recording, "x", NULL, NULL));
    assert_int_equal(pep_recording_read(recording, &block, NULL), PEP_ERROR_STATE);
    assert_refused(pep_recording_select(recording, NULL, 1, &rate_hz, NULL));
    assert_refused(pep_recording_select(recording, indices, 0, &rate_hz, NULL));
    assert_refused(pep_recording_select(recording, indices, 2, &rate_hz, NULL));
    assert_refused(pep_recording_select(recording, indices, SIZE_MAX, &rate_hz, NULL));
    assert_refused(pep_recording_select(recording, indices, 1, NULL, NULL));
    assert_ok(pep_recording_select(recording, indices, 1, &rate_hz, NULL));
    assert_int_equal(pep_recording_select(recording, indices, 1, &rate_hz, NULL), PEP_ERROR_STATE);
    assert_refused(pep_recording_read(recording, NULL, NULL));
    for (int call = 0; call < 3; call++) {
        assert_ok(pep_recording_read(recording, &block, NULL));
        assert_int_equal(block.count, call ? 0 : 3);
    }
    pep_recording_close(recording);
}

TEST(reading_on_after_a_failure_fails_again) {
    const size_t index = 0;
    double rate_hz = 0;
    pep_block block = {.count = 1};
    pep_io_error error;
    FILE *file = file_create(PATHS[0]);
    fputs("time_ms,x\n", file);
    for (int row = 0; row < 20000; row++) {
        fprintf(file, "%d,%s\n", 4 * row, row == 5000 ? "oops" : "1");
    }
    file_finish(file);
    pep_recording *recording = NULL;
    assert_ok(pep_recording_open(&recording, PATHS, 1, NULL, NULL));
    assert_ok(pep_recording_select(recording, &index, 1, &rate_hz, NULL));
    while (block.count && pep_recording_read(recording, &block, NULL) == PEP_OK) {
    }
    assert_int_equal(pep_recording_read(recording, &block, &error), PEP_ERROR_STATE);
    pep_recording_close(recording);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(settings_out_of_range_are_refused),
        cmocka_unit_test(failed_open_leaves_null_and_names_the_file),
        cmocka_unit_test(null_table_is_refused),
        cmocka_unit_test(table_has_no_cells_outside_its_rows_and_columns),
        cmocka_unit_test(null_recording_is_refused),
        cmocka_unit_test(recording_needs_1_to_64_paths),
        cmocka_unit_test(recording_is_selected_once_and_then_read),
        cmocka_unit_test(reading_on_after_a_failure_fails_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
