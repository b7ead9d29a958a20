/* One small table, as programs and people write it. */
#include "files.h"
#include "pep/table.h"

static const char PATH[] = SCRATCH("table.csv");

static pep_io_error error, warning;

static pep_table *open_path(void) {
    const pep_io_config config = {.on_warning = keep_warning, .context = &warning};
    pep_table *table = NULL;
    error.message[0] = warning.message[0] = '\0';
    pep_table_open(&table, PATH, &config, &error);
    return table;
}

static pep_table *open_text(const char *text) {
    file_with(PATH, text);
    return open_path();
}

static bool next(pep_table *table) {
    bool has_row = false;
    return pep_table_next(table, &has_row, &error) == PEP_OK && has_row;
}

static double number(const pep_table *table, const char *name) {
    size_t column = 0;
    double value = (double)NAN;
    if (pep_table_find(table, name, &column, &error) == PEP_OK) {
        pep_table_number(table, column, &value, &error);
    }
    return value;
}

/* Closes `table`. */
static bool holds_the_sample(pep_table *table) {
    static const double A[] = {1.5, -2.25, 1234.5};
    bool same = true;
    for (size_t row = 0; row < LENGTH(A); row++) {
        same = same && next(table) && number(table, "a") == A[row] &&
               number(table, "b") == 10 * ((double)row + 1);
    }
    same = same && !next(table) && !*error.message;
    pep_table_close(table);
    return same;
}

TEST(every_way_of_writing_a_table_gives_the_same_numbers) {
    static const char *const TEXTS[] = {
        "a,b\n1.5,10\n-2.25,20\n1234.5,30\n",
        "a,b\r\n1.5,10\r\n-2.25,20\r\n1234.5,30",
        "a,b\r1.5,10\r-2.25,20\r1234.5,30\r",
        "\357\273\277a,b\n1.5,10\n\342\210\2222.25,20\n1234.5,30\n",
        "sep=;\na;b;\n1,5;10;\n-2,25;20;\n1.234,5;30;\n",
        "A\tB\n1,5\t10\n-2,25\t20\n1234,5\t30\n",
        "  a   b\n  1.5  10\n -2.25 20\n1234.5 30\n",
        "\"a\",\"b\"\n\"1.5\",\"10\"\n\"-2.25\",\"20\"\n\"1,234.5\",\"30\"\n",
        "a (ms), b [ms]\n+15e-1, 10\n-2.25E0, 20.0\n1.2345e+03, 30\n",
        "# a,b\n1.5,10\n# moved\n-2.25,20\n\n,\n1234.5,30\n\n",
        "Study of PEP\nDate:,2024-03-05\n\na,b\nms,ms\n1.5,10\n-2.25,20\n1234.5,30\n",
        "a,b\n-,-\n1.5,10\n-2.25,20\n1234.5,30\n",
        "```csv\na,b\n1.5,10\n-2.25,20\n1234.5,30\n```\n",
        "a,b,note\n1.5,10,moved\n-2.25,20\n1234.5,30\n",
        "a,b,marker\n1.5,10,7\n-2.25,20\n1234.5,30\n",
        "a,note,b\n1.5,\"moved,\r\n\"\"a lot\"\"\n9,9,9\",10\n-2.25,,20\n1234.5,x,30\n",
        "a,note,b\n1.5,5\" lead,10\n-2.25,\"open,20\n1234.5,\"x\"y,30\n",
    };
    for (size_t i = 0; i < LENGTH(TEXTS); i++) {
        if (!holds_the_sample(open_text(TEXTS[i])) || *warning.message) {
            fail_msg("misread:\n%s\n%s%s", TEXTS[i], error.message, warning.message);
        }
    }
}

TEST(utf16_is_read_in_either_byte_order) {
    for (int big_endian = 0; big_endian < 2; big_endian++) {
        FILE *file = file_create(PATH);
        fputs(big_endian ? "\xFE\xFF" : "\xFF\xFE", file);
        for (const char *at = "a\tb\r\n1.5\t10\r\n-2.25\t20\r\n1234.5\t30\r\n"; *at; at++) {
            fputc(big_endian ? 0 : *at, file);
            fputc(big_endian ? *at : 0, file);
        }
        file_finish(file);
        assert_true(holds_the_sample(open_path()));
    }
}

TEST(names_and_text_come_as_utf8) {
    pep_table *table = open_text("name,\xB5V\n\"Jos\xE9 \"\"J\"\"\nRuiz\",1\nLi,2\n");
    assert_string_equal(pep_table_column_name(table, 1), "\xC2\xB5V");
    assert_true(next(table));
    assert_string_equal(pep_table_text(table, 0), "Jos\xC3\xA9 \"J\" Ruiz");
    pep_table_close(table);
}

TEST(cells_of_several_lines_are_whole_and_counted_all_through_a_long_file) {
    enum { ROWS = 60000 }; /* three times the reader's buffer */
    FILE *file = file_create(PATH);
    fputs("a,note\n", file);
    for (int row = 0; row < ROWS; row++) {
        fprintf(file, "%d,\"one\nand then a second line, far longer than it\"\n", row);
    }
    file_finish(file);
    pep_table *table = open_path();
    for (int row = 0; row < ROWS; row++) {
        assert_true(next(table));
        assert_near(number(table, "a"), row, 0);
    }
    assert_int_equal(pep_table_line(table), 1 + 2 * ROWS);
    pep_table_close(table);
}

TEST(totals_under_a_table_are_left_out_with_a_warning) {
    assert_true(holds_the_sample(open_text(
        "who,a,b\nSD,1.5,10\nMax,-2.25,20\nLi,1234.5,30\nMean:,411.25,20\nSD,712.9,10\n")));
    assert_contains(warning.message, "line 6, 'SD', is a summary");
}

TEST(last_line_that_is_cut_short_is_left_out_with_a_warning) {
    assert_true(holds_the_sample(open_text("a,b\n1.5,10\n-2.25,20\n1234.5,30\n7.")));
    assert_contains(warning.message, "the last line, 5, is cut short");
}

TEST(bad_table_is_refused_with_the_place_and_the_cause) {
    static const char *const CASES[][2] = {
        {"", "table.csv: there are no rows"},
        {"a,b\n", "table.csv: there are no rows"},
        {"a,b\n1,2\n3,x4\n5,6\n7,8\n", "table.csv: line 3, column 2 (b): 'x4' is not a number"},
        {"b,a\n1,2\n#DIV/0!,4\n5,6\n7,8\n", "line 3, column 1 (b): '#DIV/0!' is not a number"},
        {"a,b\n1,2\n3\n5,6\n7,8\n", "line 3 has 1 cell where the table has 2"},
        {"a,b\n1,2\n3,4,5\n5,6\n7,8\n", "line 3 has 3 cells where the table has 2"},
        {"a\tb\n1,234\t2,500\n1,300\t2,600\n", "may mark decimals or thousands"},
        {"a,c\n1,2\n3,4\n", "there is no column 'b'. The columns are: 1 a, 2 c"},
        {"b,b\n1,2\n3,4\n", "several columns are called 'b'"},
    };
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        pep_table *table = open_text(CASES[i][0]);
        while (table && next(table) && !isnan(number(table, "b"))) {
        }
        pep_table_close(table);
        assert_contains(error.message, CASES[i][1]);
    }
}

TEST(line_beyond_the_limit_is_refused) {
    FILE *file = file_create(PATH);
    fprintf(file, "a,b\n1,2\n3,4\n5,%*d\n", PEP_IO_MAX_LINE, 6);
    file_finish(file);
    pep_table *table = open_path();
    while (next(table)) {
    }
    pep_table_close(table);
    assert_contains(error.message, "line 4 is longer than the limit");
}

TEST(rows_that_stop_before_a_column_of_markers_still_tell_the_rate) {
    file_with(PATH, "time_ms,x,marker\n0,1\n4,2,start\n8,3\n12,4\n16,5\n20,6,stop\n24,7\n28,8\n");
    const reading *read = read_channels(LIST(PATH), LIST("x"), NULL);
    assert_ok(read->status);
    assert_near(read->rate_hz, 250, 0);
    assert_int_equal(read->count, 8);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_way_of_writing_a_table_gives_the_same_numbers),
        cmocka_unit_test(utf16_is_read_in_either_byte_order),
        cmocka_unit_test(names_and_text_come_as_utf8),
        cmocka_unit_test(cells_of_several_lines_are_whole_and_counted_all_through_a_long_file),
        cmocka_unit_test(totals_under_a_table_are_left_out_with_a_warning),
        cmocka_unit_test(last_line_that_is_cut_short_is_left_out_with_a_warning),
        cmocka_unit_test(bad_table_is_refused_with_the_place_and_the_cause),
        cmocka_unit_test(line_beyond_the_limit_is_refused),
        cmocka_unit_test(rows_that_stop_before_a_column_of_markers_still_tell_the_rate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
