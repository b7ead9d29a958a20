/* Each recording is a call of analyze, in a process of its own. */
#include "batch_folder.h"
#include "batch_study.h"
#include "output.h"
#include "periods.h"
#include "pulse.h"
#include "workers.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ANALYSIS_OPTIONS                                                                           \
    CHANNEL_OPTIONS, PPG_OPTIONS, PULSE_OPTIONS, RANGE_OPTIONS, PERIOD_OPTIONS, METHOD_OPTIONS,    \
        TRACKED_OPTIONS, CLASSIC_OPTIONS, RECORDING_OPTIONS, TABLE_OPTIONS

static const option BATCH_OPTIONS[] = {
    {"output", OPTION_OUTPUT, "FOLDER", "gets study.csv, and NAME.beats.csv for each recording"},
    {"list", OPTION_INPUT, "FILE",
     "a table with a row for each recording: the columns file, file2, ..., name, and any "
     "named for the options of the analysis"},
    {"reports", OPTION_FLAG, NULL, "also write NAME.html for each recording"},
    {"jobs", OPTION_COUNT, "N", "recordings at a time (default, or 0: one for each processor)"},
    {0},
};

static const char STUDY_FILE[] = "study.csv";

/* The outputs of a recording, by their option in analyze. The last is for --reports. */
static const struct {
    const char *option_name, *ending;
} OUTPUTS[] = {{"output", ".beats.csv"}, {"report", ".html"}};

typedef struct {
    batch_plan plan;
    batch_folder folder;
    batch_result *results;
    size_t output_count;
    size_t printed, failed;
} batch;

static char *output_name(const batch *self, size_t index, size_t kind) {
    return text_of("%s%s", self->plan.items[index].name, OUTPUTS[kind].ending);
}

static void analyze_one(size_t index, void *context) {
    const batch *self = context;
    const batch_item *item = &self->plan.items[index];
    word_list words = item->options;
    for (size_t kind = 0; kind < self->output_count; kind++) {
        words_add(&words, text_of("--%s=%s/%s%s", OUTPUTS[kind].option_name, self->folder.drafts,
                                  item->name, OUTPUTS[kind].ending));
    }
    words_add(&words, "--json");
    words_add(&words, "--");
    for (size_t i = 0; i < item->files.count; i++) {
        words_add(&words, item->files.items[i]);
    }
    const arguments args = arguments_parse(&ANALYZE_COMMAND, (int)words.count, words.items);
    ANALYZE_COMMAND.run(&args);
    output_commit_all();
}

static char *error_of(const batch *self, const task_end *end) {
    static const char PREFIX[] = "pep: ";
    if (end->signal_number) {
        return text_of("the analysis was ended by signal %d (%s)", end->signal_number,
                       strsignal(end->signal_number));
    }
    const char *message = end->messages;
    while (!strncmp(message, "pep: warning: ", strlen("pep: warning: ")) && strchr(message, '\n')) {
        message = strchr(message, '\n') + 1;
    }
    message += strncmp(message, PREFIX, strlen(PREFIX)) != 0 ? 0 : strlen(PREFIX);
    char *text = batch_folder_reword(&self->folder, *message ? message : "there is no result\n");
    char *last = text + strlen(text) - 1;
    *last = (char)(*last == '\n' ? '\0' : *last);
    return text;
}

/* Returns an error, or null. */
static char *publish(const batch *self, size_t index) {
    char *error = NULL;
    for (size_t kind = 0; kind < self->output_count && !error; kind++) {
        char *name = output_name(self, index, kind);
        const int cause = batch_folder_publish(&self->folder, name);
        if (cause) {
            error = text_of("cannot write %s/%s: %s", self->folder.path, name, strerror(cause));
        }
        free(name);
    }
    return error;
}

static void take_result(size_t index, const task_end *end, void *context) {
    batch *self = context;
    cJSON *summary = end->exit_status ? NULL : cJSON_Parse(end->printed);
    char *error = summary ? publish(self, index) : error_of(self, end);
    self->results[index] = (batch_result){error ? NULL : summary, error};
    if (error) {
        cJSON_Delete(summary);
        self->failed++;
    }
    /* In the order of the call, whichever ends first. */
    for (size_t *next = &self->printed;
         *next < self->plan.count && (self->results[*next].summary || self->results[*next].error);
         ++*next) {
        study_print(&self->plan.items[*next], &self->results[*next]);
    }
}

static void spare_inputs(const batch *self, const char *folder) {
    batch_folder_spare(folder, STUDY_FILE, &self->plan.inputs);
    for (size_t i = 0; i < self->plan.count * self->output_count; i++) {
        char *name = output_name(self, i / self->output_count, i % self->output_count);
        batch_folder_spare(folder, name, &self->plan.inputs);
        free(name);
    }
}

static void write_study(const batch *self, const char *path) {
    FILE *stream = output_open(path);
    study_write_header(stream);
    for (size_t i = 0; i < self->plan.count; i++) {
        char *beats_file = output_name(self, i, 0);
        study_write_rows(stream, &self->plan.items[i], &self->results[i], beats_file);
        free(beats_file);
    }
    output_commit_all();
}

static size_t job_count(const arguments *args) {
    const size_t asked = (size_t)option_number(args, "jobs", 0);
    const long processors = sysconf(_SC_NPROCESSORS_ONLN);
    return asked ? asked : (size_t)(processors > 1 ? processors : 1);
}

static void run(const arguments *args) {
    static const option *const SHARED[] = {ANALYSIS_OPTIONS, NULL};
    const char *folder = option_required(args, "output");
    require_valid(*folder && strcmp(folder, "-") != 0 ? NULL : "--output must name a folder");
    period_list periods = periods_read(args); /* a fault in them is said once, and at once */
    periods_free(&periods);
    batch self = {.plan = batch_plan_read(args, SHARED),
                  .output_count = COUNT_OF(OUTPUTS) - !option_given(args, "reports")};
    self.results = allocate(self.plan.count, sizeof *self.results);
    spare_inputs(&self, folder);

    workers_hold_signals();
    self.folder = batch_folder_open(folder);
    workers_run(&(task_list){self.plan.count, analyze_one, take_result, &self}, job_count(args));
    batch_folder_close(&self.folder);
    workers_release_signals();

    char *study = text_of("%s/%s", folder, STUDY_FILE);
    write_study(&self, study);
    if (self.failed) {
        fail(EXIT_NO_RESULT, "%zu of %zu recording%s failed; %s has a row for each", self.failed,
             self.plan.count, plural(self.plan.count), study);
    }
    printf("%zu recording%s in %s\n", self.plan.count, plural(self.plan.count), study);
    for (size_t i = 0; i < self.plan.count; i++) {
        cJSON_Delete(self.results[i].summary);
    }
    free(study);
    free(self.results);
    batch_plan_free(&self.plan);
}

const command BATCH_COMMAND = {
    .name = "batch",
    .summary = "PEP for many recordings, and one table for the study",
    .usage = "[FILE...] [--list FILE] -o FOLDER [OPTIONS]",
    .description =
        "Analyses each FILE, and each row of the list, as a recording of its own. One that fails "
        "is a row with its error in the study table; the others go on, and the exit status is 1.",
    .most_files = SIZE_MAX,
    .options = {BATCH_OPTIONS, ANALYSIS_OPTIONS},
    .examples = {"pep batch rest.csv ecg.csv -o results --ecg 2",
                 "pep batch rest.csv -o results --ecg ecg --bcg bcg --every 10 --jobs 4"},
    .run = run,
};
