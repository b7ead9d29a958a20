#include "page.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

extern const char PAGE_CSS[];

/* The browser itself then holds the page to its promise of loading nothing. */
static const char POLICY[] =
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

static void write_escaped(FILE *stream, const char *text, size_t length) {
    for (const char *at = text; at < text + length; at++) {
        if (strchr("&<>\"'\r", *at)) {
            fprintf(stream, "&#%d;", *at);
        } else {
            fputc(*at, stream);
        }
    }
}

void html_text(FILE *stream, const char *text) {
    write_escaped(stream, text, strlen(text));
}

void html_number(FILE *stream, double value, int decimals) {
    if (!isfinite(value)) {
        fputs("&ndash;", stream);
        return;
    }
    const bool negative = value * pow(10, decimals) < -0.5;
    fprintf(stream, "%s%.*f", negative ? "&minus;" : "", decimals, fabs(value));
}

void html_data_url(FILE *stream, const char *media_type, const uint8_t *bytes, size_t size) {
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    fprintf(stream, "data:%s;base64,", media_type);
    for (size_t at = 0; at < size; at += 3) {
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++) {
            group = group << 8U | (at + i < size ? bytes[at + i] : 0U);
        }
        for (size_t i = 0; i < 4; i++) {
            fputc(at + i <= size ? DIGITS[group >> (18 - 6 * i) & 63U] : '=', stream);
        }
    }
}

static void write_element(FILE *stream, const char *tag, const char *text) {
    fprintf(stream, "<%s>", tag);
    html_text(stream, text);
    fprintf(stream, "</%s>\n", tag);
}

__attribute__((format(printf, 3, 0))) static void
write_formatted(FILE *stream, const char *tag, const char *format, va_list values) {
    va_list again;
    va_copy(again, values);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): it does not follow va_copy */
    const size_t size = (size_t)vsnprintf(NULL, 0, format, again) + 1;
    va_end(again);
    char *text = allocate(size, 1);
    vsnprintf(text, size, format, values);
    write_element(stream, tag, text);
    free(text);
}

void page_begin(FILE *stream, const char *title, const char *style) {
    fprintf(stream,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
            "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
            "<meta http-equiv=\"Content-Security-Policy\" content=\"%s\">\n",
            POLICY);
    write_element(stream, "title", title);
    fprintf(stream, "<style>\n%s%s</style>\n</head>\n<body>\n<main>\n", PAGE_CSS,
            style ? style : "");
    write_element(stream, "h1", title);
}

void page_warnings(FILE *stream) {
    static size_t written;
    if (!warning_at(written)) {
        return;
    }
    page_section(stream, "Warnings");
    fputs("<ul class=\"warnings\">\n", stream);
    for (; warning_at(written); written++) {
        write_element(stream, "li", warning_at(written));
    }
    fputs("</ul>\n", stream);
}

static void write_settings(FILE *stream, const arguments *args) {
    page_section(stream, "Settings");
    fprintf(stream, "<dl>\n<dt>Command</dt><dd>pep %s</dd>\n", args->command->name);
    for (size_t i = 0; i < args->file_count; i++) {
        fputs(i ? "" : "<dt>Input</dt>", stream);
        write_element(stream, "dd", args->files[i]);
    }
    for (const given_option *each = args->options; each < args->options + args->option_count;
         each++) {
        if (each->spec->type != OPTION_OUTPUT) {
            fprintf(stream, "<dt>--%s</dt>", each->spec->name);
            write_element(stream, "dd", each->spec->type == OPTION_FLAG ? "yes" : each->text);
        }
    }
    fputs("</dl>\n", stream);
}

void page_end(FILE *stream, const arguments *args, const char *script) {
    fputs("</main>\n<footer>\n", stream);
    page_warnings(stream);
    write_settings(stream, args);
    page_paragraph(stream, "Made by libpep %s, which is research software and no medical device.",
                   pep_version());
    fputs("</footer>\n", stream);
    if (script) {
        fprintf(stream, "<script type=\"module\">\n%s</script>\n", script);
    }
    fputs("</body>\n</html>\n", stream);
}

void page_section(FILE *stream, const char *heading) {
    write_element(stream, "h2", heading);
}

void page_paragraph(FILE *stream, const char *format, ...) {
    va_list values;
    va_start(values, format);
    write_formatted(stream, "p", format, values);
    va_end(values);
}

void page_figures(FILE *stream, const page_figure *figures, size_t count) {
    fputs("<dl class=\"figures\">\n", stream);
    for (const page_figure *each = figures; each < figures + count; each++) {
        fputs("<div>", stream);
        write_element(stream, "dt", each->label);
        fputs("<dd><strong>", stream);
        html_number(stream, each->value, each->decimals);
        fputs("</strong> ", stream);
        html_text(stream, each->unit);
        write_element(stream, "small", each->note);
        fputs("</dd></div>\n", stream);
    }
    fputs("</dl>\n", stream);
}

void page_table_begin(FILE *stream, const char *headings) {
    fputs("<div class=\"table\"><table>\n<thead><tr>", stream);
    while (*headings) {
        const bool of_numbers = *headings == '>';
        headings += of_numbers;
        const size_t length = strcspn(headings, "|");
        fputs(of_numbers ? "<th class=\"number\">" : "<th>", stream);
        write_escaped(stream, headings, length);
        fputs("</th>", stream);
        headings += length + (headings[length] == '|');
    }
    fputs("</thead>\n<tbody>", stream);
}

void page_row(FILE *stream) {
    fputs("<tr>", stream); /* HTML ends a row at the next */
}

void page_cell(FILE *stream, const char *format, ...) {
    va_list values;
    va_start(values, format);
    write_formatted(stream, "td", format, values);
    va_end(values);
}

void page_number_cell(FILE *stream, double value, int decimals) {
    fputs("<td class=\"number\">", stream);
    html_number(stream, value, decimals);
    fputs("</td>\n", stream);
}

void page_table_end(FILE *stream) {
    fputs("</tbody></table></div>\n", stream);
}

void page_fold_begin(FILE *stream, const char *summary) {
    fputs("<details>", stream);
    write_element(stream, "summary", summary);
}

void page_fold_end(FILE *stream) {
    fputs("</details>\n", stream);
}
