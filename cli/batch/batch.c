#include "batch.h"

#include "job.h"
#include "os/batch_folder.h"
#include "os/output.h"
#include "os/system.h"
#include "os/workers.h"
#include "pep/study.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The outputs of the whole study, and the option that job_write() knows each by. */
enum { STUDY_TABLE, STUDY_CHANGES, STUDY_PAGE, STUDY_REVIEW, STUDY_OUTPUT_COUNT };
static const struct {
    const char *file, *option;
} STUDY_OUTPUTS[STUDY_OUTPUT_COUNT] = {{"study.csv", "output"},
                                       {"changes.csv", "changes"},
                                       {"study.html", "report"},
                                       {"review.html", "review"}};

/* The outputs of a recording, by their option in analyze. The last is for --reports. */
static const char *const OUTPUTS[] = {"output", "report"};

/* One or the other, from when a part has ended until the study has collected it. */
typedef struct {
    char *digest, *failure;
} outcome;

typedef struct {
    const arguments *args;
    pep_job *study;
    size_t count, profiles; /* of the parts, and of the first ones that learn a profile */
    size_t first;           /* of the parts that are running */
    batch_folder folder;
    outcome *outcomes;
    size_t output_count;
    size_t collected, failed;
} batch;

static size_t output_count(const batch *self, size_t index) {
    return index < self->profiles ? 1 : self->output_count;
}

static char *output_name(const batch *self, size_t index, size_t kind) {
    const char *table_ending = index < self->profiles ? ".profile.json" : ".beats.csv";
    return text_of("%s%s", pep_study_name(self->study, index), kind ? ".html" : table_ending);
}

/* The digest goes to standard output. The exit status tells whether the drafts are of use. */
static int run_part(size_t task, void *context) {
    const batch *self = context;
    const size_t index = self->first + task;
    pep_job *part = pep_study_part(self->study, index);
    FILE *drafts[COUNT_OF(OUTPUTS)] = {NULL};
    const size_t outputs = output_count(self, index) > 1 ? COUNT_OF(OUTPUTS) : 1;
    for (size_t kind = 0; kind < outputs; kind++) {
        drafts[kind] =
            output_open(text_of("%s/%s", self->folder.drafts, output_name(self, index, kind)));
    }
    pep_job_run(part);
    for (size_t kind = 0; kind < outputs; kind++) {
        job_write(part, OUTPUTS[kind], drafts[kind]);
    }
    output_commit_all();
    const char *digest = pep_job_digest(part);
    require(digest ? PEP_OK : PEP_ERROR_MEMORY);
    fputs(digest ? digest : "", stdout);
    return pep_job_error(part) ? EXIT_NO_RESULT : EXIT_SUCCESS;
}

static char *error_of(const batch *self, const task_end *end) {
    static const char PREFIX[] = "pep: ";
    if (end->signal_number) {
        return text_of("the analysis was ended by signal %d (%s)", end->signal_number,
                       end->signal_name);
    }
    const char *message = end->messages;
    message += strncmp(message, PREFIX, strlen(PREFIX)) != 0 ? 0 : strlen(PREFIX);
    char *text = batch_folder_reword(&self->folder, *message ? message : "there is no result\n");
    char *last = text + strlen(text) - 1;
    *last = (char)(*last == '\n' ? '\0' : *last);
    return text;
}

/* Returns an error, or null. */
static char *publish(const batch *self, size_t index) {
    char *error = NULL;
    for (size_t kind = 0; kind < output_count(self, index) && !error; kind++) {
        char *name = output_name(self, index, kind);
        const int cause = batch_folder_publish(&self->folder, name);
        if (cause) {
            error = text_of("cannot write %s/%s: %s", self->folder.path, name, strerror(cause));
        }
        free(name);
    }
    return error;
}

static double number_in(const pep_fact *summary, const char *path) {
    return pep_fact_number(pep_fact_find(summary, path));
}

static const char *text_in(const pep_fact *summary, const char *path) {
    return pep_fact_text(pep_fact_find(summary, path));
}

static void print_part(const char *name, const pep_fact *summary) {
    if (text_in(summary, "error")) {
        fprintf(stderr, "pep: %s failed: %s\n", name, text_in(summary, "error"));
        return;
    }
    printf("%s: %.0f beats", name, number_in(summary, "beats"));
    if (!isnan(number_in(summary, "pep_ms.median"))) {
        printf(", %.0f timed; median PEP %.1f ms, from %s to %s",
               number_in(summary, "pep_ms.count"), number_in(summary, "pep_ms.median"),
               *text_in(summary, "origin") == 'q' ? "QRS onset" : "R",
               text_in(summary, "landmark"));
    }
    putchar('\n');
    fflush(stdout);
}

/* In the order of the call, whichever ends first. */
static void collect_ended(batch *self) {
    for (; self->collected < self->count; self->collected++) {
        const outcome next = self->outcomes[self->collected];
        if (!next.digest && !next.failure) {
            return;
        }
        const pep_fact *summary =
            pep_study_collect(self->study, self->collected, next.digest, next.failure);
        free(next.digest);
        free(next.failure);
        if (summary) { /* or else the study has an error, which waits until the drafts are gone */
            job_check(self->study, self->args);
        }
        if (summary && self->collected >= self->profiles) {
            print_part(pep_study_name(self->study, self->collected), summary);
            self->failed += text_in(summary, "error") != NULL;
        }
    }
}

static void take_result(size_t task, const task_end *end, void *context) {
    batch *self = context;
    const size_t index = self->first + task;
    outcome *own = &self->outcomes[index];
    if (end->signal_number || *end->messages || !*end->printed) {
        own->failure = error_of(self, end);
    } else if (!end->exit_status) {
        own->failure = publish(self, index);
    }
    own->digest = own->failure ? NULL : text_of("%s", end->printed);
    collect_ended(self);
}

static void spare_inputs(const batch *self, const char *folder) {
    for (size_t i = 0; i < STUDY_OUTPUT_COUNT; i++) {
        batch_folder_spare(folder, STUDY_OUTPUTS[i].file);
    }
    for (size_t i = 0; i < self->count; i++) {
        for (size_t kind = 0; kind < output_count(self, i); kind++) {
            char *name = output_name(self, i, kind);
            batch_folder_spare(folder, name);
            free(name);
        }
    }
}

static void write_study(const batch *self, const char *folder) {
    const size_t count = self->count - self->profiles;
    pep_job_run(self->study);
    char *paths[STUDY_OUTPUT_COUNT];
    for (size_t i = 0; i < STUDY_OUTPUT_COUNT; i++) {
        paths[i] = text_of("%s/%s", folder, STUDY_OUTPUTS[i].file);
        if (i != STUDY_REVIEW || pep_job_facts(self->study, "review")) {
            job_write(self->study, STUDY_OUTPUTS[i].option, output_open(paths[i]));
        }
        job_check(self->study, self->args);
        output_commit_all(); /* one by one, so that a disk too full for a page keeps the tables */
    }
    const char *summary = pep_job_summary(self->study);
    job_check(self->study, self->args);
    printf("\n%sSee %s\n", summary, paths[STUDY_PAGE]);
    if (self->failed) {
        fflush(stdout);
        fail(EXIT_NO_RESULT, "%zu of %zu recording%s failed; %s has a row for each", self->failed,
             count, plural(count), paths[STUDY_TABLE]);
    }
    for (size_t i = 0; i < STUDY_OUTPUT_COUNT; i++) {
        free(paths[i]);
    }
}

void batch_run(const arguments *args) {
    const char *folder = option_required(args, "output");
    require_valid(*folder && strcmp(folder, "-") != 0 ? NULL : "--output must name a folder");
    batch self = {args, job_from(args),
                  .output_count = COUNT_OF(OUTPUTS) - !option_given(args, "reports")};
    if (option_given(args, "reports")) {
        pep_job_set(self.study, "reports", "yes");
    }
    self.count = pep_study_plan(self.study);
    self.profiles = pep_study_profiles(self.study);
    job_check(self.study, args);
    self.outcomes = allocate(self.count, sizeof *self.outcomes);
    spare_inputs(&self, folder);

    const size_t asked = (size_t)option_number(args, "jobs", 0);
    const size_t at_once = asked ? asked : system_processors();
    workers_hold_signals();
    self.folder = batch_folder_open(folder);
    workers_run(&(task_list){self.profiles, run_part, take_result, &self}, at_once);
    self.first = self.profiles;
    workers_run(&(task_list){self.count - self.profiles, run_part, take_result, &self}, at_once);
    batch_folder_close(&self.folder);
    workers_release_signals();

    write_study(&self, folder);
    free(self.outcomes);
    pep_job_free(self.study);
}
