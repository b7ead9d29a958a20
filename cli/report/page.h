/* A report: one HTML file that needs no network, follows the reader's light or dark theme, fits a
 * phone and prints.
 *
 *     page_begin(stream, "Title", NULL);
 *     page_paragraph(stream, "%zu beats in %s", count, path);
 *     page_section(stream, "Heading");
 *     ... figures, tables and plots (plot.h) ...
 *     page_end(stream, args, NULL);
 *
 * Every function here escapes all the text it is given, formatted or not, so it may be the user's.
 * Style sheets and scripts are files in this folder, which CMakeLists.txt turns into strings. */
#ifndef CLI_REPORT_PAGE_H
#define CLI_REPORT_PAGE_H

#include "command.h"

/* `style` is the page's own style sheet, and `script` its own module. Either may be null. */
void page_begin(FILE *stream, const char *title, const char *style);

/* Ends with the warnings so far, the files and options of the call, and the version. */
void page_end(FILE *stream, const arguments *args, const char *script);

/* Writes the warnings so far here, and not at the end. */
void page_warnings(FILE *stream);

void page_section(FILE *stream, const char *heading);
PRINTF_LIKE(2) void page_paragraph(FILE *stream, const char *format, ...);

/* Headline figures, side by side. `unit` and `note` may be empty. */
typedef struct {
    const char *label;
    double value;
    int decimals;
    const char *unit, *note;
} page_figure;

void page_figures(FILE *stream, const page_figure *figures, size_t count);

/* A table: begin it, then for each row call page_row() and write its cells, then end it. `headings`
 * are set apart by bars. One that starts with '>' heads numbers, and stands to the right. */
void page_table_begin(FILE *stream, const char *headings);
void page_row(FILE *stream);
PRINTF_LIKE(2) void page_cell(FILE *stream, const char *format, ...);
void page_number_cell(FILE *stream, double value, int decimals);
void page_table_end(FILE *stream);

/* What stands between these is folded away until the reader opens it. */
void page_fold_begin(FILE *stream, const char *summary);
void page_fold_end(FILE *stream);

/* For a page's own markup: text that is safe in an element or a quoted attribute; a number with a
 * true minus sign, or a dash for NaN; and a data URL. */
void html_text(FILE *stream, const char *text);
void html_number(FILE *stream, double value, int decimals);
void html_data_url(FILE *stream, const char *media_type, const uint8_t *bytes, size_t size);

#endif
