/* The input is a byte of settings, then a table. */
#include "fuzz.h"
#include "pep/table.h"

static void read_cells(pep_table *table) {
    for (size_t column = 0; column < pep_table_column_count(table); column++) {
        pep_io_error error;
        double value = 0;
        *error.message = '\0';
        succeeded(pep_table_number(table, column, &value, &error), &error);
        check_text(pep_table_text(table, column));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    input rest = {data, size};
    const pep_io_config config = reader_config(take_byte(&rest));
    write_file("table", rest);
    pep_table *table = NULL;
    pep_io_error error = {.message = ""};
    if (!succeeded(pep_table_open(&table, "table", &config, &error), &error)) {
        return 0;
    }
    size_t found = 0;
    PROMISE(pep_table_column_count(table) <= PEP_IO_MAX_COLUMNS);
    for (size_t column = 0; column < pep_table_column_count(table); column++) {
        check_text(pep_table_column_name(table, column));
    }
    if (succeeded(pep_table_find(table, "ecg", &found, &error), &error)) {
        PROMISE(found < pep_table_column_count(table));
    }
    uint64_t line = 0;
    bool has_row = false;
    while (succeeded(pep_table_next(table, &has_row, &error), &error) && has_row) {
        PROMISE(pep_table_line(table) > line);
        line = pep_table_line(table);
        read_cells(table);
    }
    pep_table_close(table);
    return 0;
}
