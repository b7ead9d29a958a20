#include "request.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_FILES = 10000, MOST_SETTINGS = 200 };

typedef struct {
    const char *name, *value;
} setting;

static struct {
    given_file files[MOST_FILES];
    setting settings[MOST_SETTINGS];
    size_t file_count, setting_count;
    char fault[1024]; /* the first, or empty */
} request;

#define REFUSE(...)                                                                                \
    (void)(*request.fault || snprintf(request.fault, sizeof request.fault, __VA_ARGS__))

void request_file(const char *path, const char *role) {
    if (request.file_count == MOST_FILES) {
        REFUSE("the page takes up to %d files", MOST_FILES);
    } else {
        request.files[request.file_count++] = (given_file){path, role, !*role};
    }
}

void request_setting(const char *name, const char *value) {
    if (request.setting_count == MOST_SETTINGS) {
        REFUSE("the page takes up to %d options", MOST_SETTINGS);
    } else {
        request.settings[request.setting_count++] = (setting){name, value};
    }
}

/* Takes the next word off `*rest`, without its quotes; null at the end. */
static char *take_word(char **rest) {
    char *const word = *rest + strspn(*rest, " \t");
    char *read = word, *written = word;
    char quote = '\0';
    if (!*word) {
        return NULL;
    }
    for (; *read && (quote || !strchr(" \t", *read)); read++) {
        if (quote ? *read == quote : strchr("'\"", *read) != NULL) {
            quote = (char)(quote ? '\0' : *read);
        } else {
            *written++ = *read;
        }
    }
    if (quote) {
        REFUSE("in the further options, a quotation mark is not closed");
    }
    *rest = read + (*read != '\0');
    *written = '\0';
    return word;
}

static bool is_option(const char *word) {
    return !strncmp(word, "--", 2);
}

/* A flag takes "yes", and unlike a name or a file it does not take just any text. */
static bool is_flag(const char *name) {
    pep_job *job = pep_job_create("analyze");
    const bool flag =
        pep_job_set(job, name, "yes") == PEP_OK && pep_job_set(job, name, "?") != PEP_OK;
    pep_job_free(job);
    return flag;
}

void request_options(char *text) {
    for (char *word = take_word(&text), *next = NULL; word; word = next) {
        next = take_word(&text);
        char *equals = strchr(word, '=');
        if (!is_option(word)) {
            REFUSE("in the further options, '%s' is no option such as --from 10", word);
        } else if (equals) {
            *equals = '\0';
            request_setting(word + 2, equals + 1);
        } else if (next && !is_option(next)) {
            request_setting(word + 2, next);
            next = take_word(&text);
        } else if (is_flag(word + 2)) {
            request_setting(word + 2, "yes");
        } else {
            REFUSE("in the further options, %s needs a value or is unknown", word);
        }
    }
}

given_file *request_file_at(size_t index) {
    return index < request.file_count ? &request.files[index] : NULL;
}

bool has_role(const given_file *file, const char *role) {
    return !strcmp(file->role, role);
}

const given_file *request_first(const char *role) {
    const given_file *file = NULL;
    for (size_t i = 0; (file = request_file_at(i)) != NULL && !has_role(file, role); i++) {
    }
    return file;
}

static void add_file(pep_job *job, const given_file *file) {
    if (has_role(file, ROLE_RECORDING)) {
        pep_job_add_file(job, file->path);
    } else if (!has_role(file, ROLE_LISTED) && !has_role(file, ROLE_OTHER)) {
        const given_file *first = request_first(file->role);
        if (first != file) {
            REFUSE("%s and %s are both given as the %s; remove one", first->path, file->path,
                   file->role);
        }
        pep_job_set(job, file->role, file->path);
    }
}

pep_job *request_job(const char *task) {
    pep_job *job = pep_job_create(task);
    for (size_t i = 0; i < request.file_count; i++) {
        add_file(job, &request.files[i]);
    }
    for (size_t i = 0; i < request.setting_count; i++) {
        pep_job_set(job, request.settings[i].name, request.settings[i].value);
    }
    if (*request.fault) {
        page_error(request.fault);
        pep_job_free(job);
        return NULL;
    }
    return job;
}

pep_job *request_reading_job(const char *task) {
    pep_job *job = pep_job_create(task);
    for (const setting *each = request.settings; each < request.settings + request.setting_count;
         each++) {
        pep_job *reader = pep_job_create("info"); /* which takes no others */
        if (pep_job_set(reader, each->name, each->value) == PEP_OK) {
            pep_job_set(job, each->name, each->value);
        }
        pep_job_free(reader);
    }
    return job;
}

static bool tell_progress(double share, double seconds, void *context) {
    const stage *at = context;
    (void)seconds;
    page_progress(((double)at->index + (isnan(share) ? 0 : share)) / (double)at->count);
    return true;
}

pep_status run_stage(pep_job *job, stage at) {
    pep_job_on_progress(job, tell_progress, &at);
    pep_job_run(job);
    return pep_job_on_progress(job, NULL, NULL);
}

static const char *advice_on(pep_status status) {
    if (status == PEP_ERROR_MEMORY) {
        return ". The page holds some 12 hours of two channels at 1 kHz. Split the recording, or "
               "use the command.";
    }
    return status == PEP_ERROR_UNSUPPORTED ? ". Export it as text or EDF, or use the command." : "";
}

const char *error_of(const char *part, const char *error, pep_status status) {
    static char sentence[8192];
    (void)snprintf(sentence, sizeof sentence, "%s%s%s%s", part ? part : "", part ? " failed: " : "",
                   error, advice_on(status));
    return sentence;
}

bool tell_outcome(const pep_job *job) {
    for (size_t i = 0; pep_job_warning(job, i, NULL); i++) {
        page_warning(pep_job_warning(job, i, NULL));
    }
    if (pep_job_error(job)) {
        const pep_status status = pep_job_status(job);
        const char *unnamed = status == PEP_ERROR_MEMORY ? pep_job_input(job, 0) : NULL;
        page_error(error_of(unnamed, pep_job_error(job), status));
    }
    return !pep_job_error(job);
}
