/* BIDS physio: a table without a header, a JSON sidecar that describes it, and a table of events.
 */
#include "io/events.h"
#include "io/export.h"
#include "io/formats/formats.h"
#include "io/path.h"
#include "switches.h"

#include <stdio.h>
#include <stdlib.h>

/* From a recording up to the root of its data set: its kind, its session and its subject. */
enum { MOST_PARENTS = 3, MOST_ENTITIES = 8 };

typedef struct {
    char path[PATH_BYTES];
} found_file;

typedef struct {
    found_file files[MOST_PARENTS + 1]; /* the nearest first */
    size_t count;
} found_files;

/* A name is entities such as "sub-01" and then a suffix such as "physio", set apart by underscores.
 */
typedef struct {
    span folder, entities[MOST_ENTITIES], suffix;
    size_t count;
} bids_name;

static bool split_name(const char *path, bids_name *name) {
    span rest = span_of(without_folders(path));
    *name = (bids_name){.folder = {path, rest.start}};
    const char *ending = strstr(rest.start, ".tsv");
    rest.end = ending ? ending : rest.end;
    while (name->count < MOST_ENTITIES && span_find(rest, '_')) {
        name->entities[name->count++] = pep_span_take_until(&rest, '_');
    }
    name->suffix = rest;
    return ending && (!strcmp(ending, ".tsv") || !strcmp(ending, ".tsv.gz")) &&
           strlen(path) < PATH_BYTES / 2;
}

static bool is_bids(const bids_name *name) {
    return name->count && pep_span_starts_with(name->entities[0], "sub-");
}

static void append(found_file *file, span text, const char *then) {
    const size_t length = strlen(file->path);
    (void)snprintf(file->path + length, sizeof file->path - length, "%.*s%s",
                   (int)span_length(text), text.start, then);
}

/* Returns the number of entities in the name, of which `kept` has a bit for each. */
static int compose(const bids_name *name, int parents, unsigned kept, span suffix,
                   const char *ending, found_file *file) {
    int count = 0;
    *file->path = '\0';
    append(file, name->folder, "");
    while (parents-- > 0) {
        append(file, span_of(".."), "/");
    }
    for (size_t i = 0; i < name->count; i++) {
        if (kept >> i & 1U) {
            append(file, name->entities[i], "_");
            count++;
        }
    }
    append(file, suffix, ending);
    return count;
}

/* A file applies if it has no entity that the recording lacks. The most specific counts. */
static bool find_in_folder(const bids_name *name, int parents, span suffix, const char *ending,
                           found_file *best) {
    const unsigned all = (1U << name->count) - 1;
    int most = -1;
    for (unsigned kept = is_bids(name) ? 0 : all; kept <= all; kept++) {
        found_file file;
        const int count = compose(name, parents, kept, suffix, ending, &file);
        if (count > most && pep_is_file(file.path)) {
            most = count;
            *best = file;
        }
    }
    return most >= 0;
}

/* The files that apply, from the recording's folder up to the root of its data set. */
static void find_inherited(const bids_name *name, span suffix, const char *ending,
                           found_files *found) {
    found->count = 0;
    for (int parents = 0; parents <= MOST_PARENTS; parents++) {
        found->count += find_in_folder(name, parents, suffix, ending, &found->files[found->count]);
        found_file root;
        compose(name, parents, 0, span_of("dataset_description"), ".json", &root);
        if (!is_bids(name) || pep_is_file(root.path)) {
            return;
        }
    }
}

#if PEP_WITH_CJSON

#include <cjson/cJSON.h>

/* Moves the file's keys behind those that `sidecar` has, which are found first. */
static pep_status inherit(cJSON *sidecar, const char *path, pep_io_error *error) {
    text_file *file = NULL;
    cJSON *keys = NULL;
    pep_status status = pep_text_open(&file, path, error);
    if (status == PEP_OK) {
        const span text = pep_text_head(file);
        keys = cJSON_ParseWithLength(text.start, span_length(text));
        status = cJSON_IsObject(keys)
                     ? PEP_OK
                     : MALFORMED(error, "%s: the sidecar is not a JSON object", path);
    }
    while (status == PEP_OK && keys->child) {
        cJSON_AddItemToArray(sidecar, cJSON_DetachItemViaPointer(keys, keys->child));
    }
    cJSON_Delete(keys);
    pep_text_close(file);
    return status;
}

/* Delete it even on failure. */
static pep_status load_sidecar(const found_files *found, cJSON **sidecar, pep_io_error *error) {
    *sidecar = cJSON_CreateObject();
    pep_status status = *sidecar ? PEP_OK : OUT_OF_MEMORY(error);
    for (size_t i = 0; status == PEP_OK && i < found->count; i++) {
        status = inherit(*sidecar, found->files[i].path, error);
    }
    return status;
}

static bool describe_samples(const found_files *found) {
    cJSON *sidecar = NULL;
    load_sidecar(found, &sidecar, NULL);
    const bool fits = cJSON_HasObjectItem(sidecar, "SamplingFrequency") &&
                      cJSON_HasObjectItem(sidecar, "Columns");
    cJSON_Delete(sidecar);
    return fits;
}

/* Some writers put numbers in quotes. */
static double number_of(const cJSON *sidecar, const char *key) {
    const cJSON *item = cJSON_GetObjectItem(sidecar, key);
    return cJSON_IsString(item) ? pep_export_number(span_of(item->valuestring))
                                : cJSON_GetNumberValue(item);
}

static pep_status read_sidecar(const cJSON *sidecar, const char *path, export_header *header,
                               pep_io_error *error) {
    const cJSON *columns = cJSON_GetObjectItem(sidecar, "Columns");
    header->format = "BIDS";
    header->has_no_time = true;
    header->rate_hz = number_of(sidecar, "SamplingFrequency");
    if (!(header->rate_hz > 0 && isfinite(header->rate_hz))) {
        return MALFORMED(error, "%s: SamplingFrequency must be a positive number", path);
    }
    const cJSON *column = cJSON_IsArray(columns) ? columns->child : NULL;
    for (; column && cJSON_IsString(column) && header->channel_count < PEP_IO_MAX_COLUMNS;
         column = column->next) {
        const char *unit = cJSON_GetStringValue(cJSON_GetObjectItem(
            cJSON_GetObjectItemCaseSensitive(sidecar, column->valuestring), "Units"));
        header->channels[header->channel_count++] = (export_channel){
            .name = span_of(column->valuestring), .unit = span_of(unit ? unit : "")};
    }
    return column || !header->channel_count
               ? MALFORMED(error, "%s: Columns must be a list of 1 to %d names", path,
                           PEP_IO_MAX_COLUMNS)
               : PEP_OK;
}

/* The cell of the first of two columns that has one in this row. */
static span cell_named(const pep_table *table, const char *first, const char *second) {
    size_t column = 0;
    double value;
    for (const char *name = first; name; name = name == first ? second : NULL) {
        if (pep_table_find(table, name, &column, NULL) == PEP_OK &&
            pep_cell_read(table->cells[column], '.', &value) != CELL_EMPTY) {
            return table->cells[column];
        }
    }
    return span_of("");
}

static pep_status add_events(source *self, const char *path, pep_io_error *error) {
    const pep_io_config config = {.delimiter = '\t',
                                  .decimal_mark = '.',
                                  .on_warning = self->config.on_warning,
                                  .context = self->config.context};
    pep_table *table = NULL;
    size_t onsets = 0;
    pep_status status = pep_table_open(&table, path, &config, error);
    status = status == PEP_OK ? pep_table_find(table, "onset", &onsets, error) : status;
    for (bool has_row = true; status == PEP_OK &&
                              (status = pep_table_next(table, &has_row, error)) == PEP_OK &&
                              has_row;) {
        double onset_s = 0;
        status = pep_table_number(table, onsets, &onset_s, error);
        status = status == PEP_OK
                     ? pep_source_add_event(self, cell_named(table, "trial_type", "value"),
                                            span_of("event"), onset_s - self->epoch_s,
                                            pep_export_number(cell_named(table, "duration", NULL)),
                                            error)
                     : status;
    }
    pep_table_close(table);
    return status;
}

static bool add_companions(source *self, const found_files *found) {
    bool added = true;
    for (size_t i = 0; i < found->count; i++) {
        added &= pep_source_add_companion(self, "", span_of(found->files[i].path)) != NULL;
    }
    return added;
}

/* The signals are whole without the events, so a fault in those is no more than a warning. */
static pep_status add_nearest_events(source *self, pep_io_error *error) {
    bids_name name;
    found_files events;
    split_name(self->path, &name);
    find_inherited(&name, span_of("events"), ".tsv", &events);
    if (!name.count || !events.count) {
        return PEP_OK;
    }
    pep_io_error fault;
    const pep_status status = add_companions(self, &events)
                                  ? add_events(self, events.files[0].path, &fault)
                                  : PEP_ERROR_MEMORY;
    if (status != PEP_OK && status != PEP_ERROR_MEMORY) {
        pep_io_warn(&self->config, "%s; the events from there on are left out", fault.message);
    }
    return status == PEP_ERROR_MEMORY ? OUT_OF_MEMORY(error) : PEP_OK;
}

static double start_time_s(const cJSON *sidecar, const char *path, const pep_io_config *config) {
    const double start_s = number_of(sidecar, "StartTime");
    if (fabs(start_s) < LONGEST_RECORDING_S) {
        return start_s;
    }
    pep_io_warn(config,
                "%s: StartTime is missing or no number, so events and other files are placed as "
                "if it were 0",
                path);
    return 0;
}

pep_status pep_bids_open(source **opened, text_file *file, const pep_io_config *config,
                         pep_io_error *error) {
    bids_name name;
    found_files found = {.count = 0};
    cJSON *sidecar = NULL;
    split_name(pep_text_name(file), &name);
    find_inherited(&name, name.suffix, ".json", &found);
    export_header *header = calloc(1, sizeof *header);
    pep_status status = header ? load_sidecar(&found, &sidecar, error) : OUT_OF_MEMORY(error);
    status = status == PEP_OK ? read_sidecar(sidecar, found.files[0].path, header, error) : status;
    if (status == PEP_OK) {
        status = pep_export_open_table(opened, file, header, config, error);
    } else {
        pep_text_close(file);
    }
    if (status == PEP_OK) {
        (*opened)->epoch_s = start_time_s(sidecar, found.files[0].path, config);
        status = add_companions(*opened, &found) ? add_nearest_events(*opened, error)
                                                 : OUT_OF_MEMORY(error);
    }
    cJSON_Delete(sidecar);
    free(header);
    return status;
}

#else

/* The key's text is enough to refuse the table, which would lose its rate if read as a plain one.
 */
static bool describe_samples(const found_files *found) {
    bool fits = false;
    for (size_t i = 0; i < found->count; i++) {
        text_file *file = NULL;
        if (pep_text_open(&file, found->files[i].path, NULL) == PEP_OK) {
            for (span rest = pep_text_head(file); span_length(rest);) {
                fits |= pep_span_equals(pep_span_take_until(&rest, '"'), "SamplingFrequency");
            }
        }
        pep_text_close(file);
    }
    return fits;
}

#endif

/* Any table may have a JSON file of its name, so outside BIDS's own names that must fit. */
bool pep_bids_recognise(const text_file *file) {
    bids_name name;
    found_files found = {.count = 0};
    if (split_name(pep_text_name(file), &name)) {
        find_inherited(&name, name.suffix, ".json", &found);
    }
    return found.count &&
           ((name.count && pep_span_equals(name.suffix, "physio")) || describe_samples(&found));
}
