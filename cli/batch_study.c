#include "batch_study.h"

#include "output.h"
#include "periods.h"

#include <math.h>
#include <stdlib.h>

enum { STUDY_FORMAT_VERSION = 1 };

/* What a PEP means depends on these, and they may differ from row to row. */
static const char *const DEFINITION[] = {"sensor", "origin", "landmark", "method"};

static const cJSON *member(const cJSON *object, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

/* Appends to `text`, which it frees, and which may be null. */
static char *joined(char *text, const char *more) {
    char *longer = text ? text_of("%s | %s", text, more) : text_of("%s", more);
    free(text);
    return longer;
}

static void write_cell(FILE *stream, const char *text) {
    fputc(',', stream);
    csv_text(stream, text ? text : "");
}

void study_write_header(FILE *stream) {
    fprintf(stream, "recording,status,%s", PERIOD_HEADER);
    for (size_t i = 0; i < COUNT_OF(DEFINITION); i++) {
        write_cell(stream, DEFINITION[i]);
    }
    fputs(",files,beats_file,warnings,error,pep_version,format_version\n", stream);
}

void study_write_rows(FILE *stream, const batch_item *item, const batch_result *result,
                      const char *beats_file) {
    char *files = NULL;
    char *warnings = NULL;
    for (size_t i = 0; i < item->files.count; i++) {
        files = joined(files, item->files.items[i]);
    }
    const cJSON *all_warnings = member(result->summary, "warnings");
    const cJSON *each = NULL;
    cJSON_ArrayForEach(each, all_warnings) {
        warnings = joined(warnings, each->valuestring);
    }
    each = cJSON_GetArrayItem(member(result->summary, "periods"), 0);
    do { /* a failure has no period, and one row all the same */
        csv_text(stream, item->name);
        fputs(result->error ? ",failed," : ",ok,", stream);
        period_write_cells(stream, each);
        for (size_t i = 0; i < COUNT_OF(DEFINITION); i++) {
            write_cell(stream, cJSON_GetStringValue(member(result->summary, DEFINITION[i])));
        }
        write_cell(stream, files);
        write_cell(stream, result->error ? NULL : beats_file);
        write_cell(stream, warnings);
        write_cell(stream, result->error);
        fprintf(stream, ",%s,%d\n", pep_version(), STUDY_FORMAT_VERSION);
    } while (each && (each = each->next) != NULL);
    free(files);
    free(warnings);
}

void study_print(const batch_item *item, const batch_result *result) {
    if (result->error) {
        fprintf(stderr, "pep: %s failed: %s\n", item->name, result->error);
        return;
    }
    const cJSON *summary = result->summary;
    const cJSON *warnings = member(summary, "warnings");
    const cJSON *warning = NULL;
    cJSON_ArrayForEach(warning, warnings) {
        fprintf(stderr, "pep: warning: %s: %s\n", item->name, warning->valuestring);
    }
    const cJSON *pep = member(summary, "pep_ms");
    const double median_ms = cJSON_GetNumberValue(member(pep, "median"));
    printf("%s: %.0f beats", item->name, cJSON_GetNumberValue(member(summary, "beats")));
    if (!isnan(median_ms)) {
        printf(", %.0f timed; median PEP %.1f ms, from %s to %s",
               cJSON_GetNumberValue(member(pep, "count")), median_ms,
               *cJSON_GetStringValue(member(summary, "origin")) == 'q' ? "QRS onset" : "R",
               cJSON_GetStringValue(member(summary, "landmark")));
    }
    putchar('\n');
    fflush(stdout);
}
