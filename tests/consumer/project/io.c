/* Reads the table on standard input. pep_status_string() shows that pep::io brings the core. */
#include <pep/table.h>

#include <stdio.h>

int main(void) {
    const pep_io_config config = pep_io_config_defaults();
    pep_io_error error;
    pep_table *table = NULL;
    const pep_status status = pep_table_open(&table, "-", &config, &error);
    if (status != PEP_OK) {
        fprintf(stderr, "%s\n", pep_status_string(status));
        return 1;
    }
    printf("%zu columns\n", pep_table_column_count(table));
    pep_table_close(table);
    return 0;
}
