#include "output.h"

#include "diagnostics.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_OUTPUTS = 8 };

typedef struct {
    const char *name;
    char *target;
    char *volatile temporary; /* null for a device or a pipe, which is written directly */
    FILE *stream;
} output;

static output outputs[MOST_OUTPUTS];
static size_t output_count;
static struct stat *inputs;
static size_t input_count;
static bool took_stdout;

static void refuse_to_replace(const output *planned, const struct stat *input) {
    struct stat existing;
    if (planned->target && stat(planned->target, &existing) == 0 &&
        existing.st_dev == input->st_dev && existing.st_ino == input->st_ino) {
        fail(EXIT_WRONG_CALL, "%s is an input, and will not be replaced", planned->name);
    }
}

void output_protect(const char *input_path) {
    struct stat about;
    const bool is_standard_input = !strcmp(input_path, "-");
    if ((is_standard_input ? fstat(STDIN_FILENO, &about) : stat(input_path, &about)) != 0) {
        return;
    }
    inputs = grow(inputs, input_count, sizeof *inputs);
    inputs[input_count++] = about;
    for (size_t i = 0; i < output_count; i++) {
        refuse_to_replace(&outputs[i], &about);
    }
}

void output_discard_all(void) {
    for (size_t i = 0; i < MOST_OUTPUTS; i++) {
        if (outputs[i].temporary) {
            unlink(outputs[i].temporary);
        }
    }
}

static void discard_and_stop(int signal_number) {
    output_discard_all();
    raise(signal_number);
}

static void discard_on_signals(void) {
    static const int STOPPING[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    const struct sigaction discard = {.sa_handler = discard_and_stop,
                                      .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < COUNT_OF(STOPPING); i++) {
        struct sigaction before;
        if (sigaction(STOPPING[i], NULL, &before) == 0 && before.sa_handler == SIG_DFL) {
            sigaction(STOPPING[i], &discard, NULL);
        }
    }
}

NO_RETURN static void fail_to_write(const char *name) {
    fail(EXIT_NO_RESULT, "cannot write %s: %s", name, strerror(errno));
}

/* The file that `path` leads to, or will. */
static char *resolve(const char *path) {
    char *target = realpath(path, NULL);
    if (target) {
        return target;
    }
    const char *slash = strrchr(path, '/');
    char *folder = slash ? text_of("%.*s/", (int)(slash - path), path) : text_of(".");
    char *real_folder = realpath(folder, NULL);
    if (!real_folder) {
        fail_to_write(path);
    }
    target = text_of("%s/%s", real_folder, slash ? slash + 1 : path);
    free(folder);
    free(real_folder);
    return target;
}

static void refuse_clashes(const output *added) {
    for (size_t i = 0; i < input_count; i++) {
        refuse_to_replace(added, &inputs[i]);
    }
    for (const output *other = outputs; other < added; other++) {
        if (other->target && !strcmp(other->target, added->target)) {
            fail(EXIT_WRONG_CALL, "%s is named for two outputs", added->name);
        }
    }
}

static FILE *open_temporary(output *added, const struct stat *existing) {
    added->target = resolve(added->name);
    refuse_clashes(added);
    if (existing && access(added->target, W_OK) != 0) {
        return NULL;
    }
    const mode_t mask = umask(0);
    umask(mask);
    discard_on_signals();
    const int folder_length = (int)(strrchr(added->target, '/') - added->target);
    added->temporary = text_of("%.*s/.pep-XXXXXX", folder_length, added->target);
    const int descriptor = mkstemp(added->temporary);
    if (descriptor < 0) {
        return NULL;
    }
    fchmod(descriptor, existing ? existing->st_mode & 0777U : 0666U & ~mask);
    return fdopen(descriptor, "w");
}

FILE *output_open(const char *path) {
    if (!path) {
        return NULL;
    }
    if (!strcmp(path, "-") || !strcmp(path, "/dev/stdout")) {
        if (took_stdout) {
            fail(EXIT_WRONG_CALL, "only one output can go to standard output");
        }
        took_stdout = true;
        return stdout;
    }
    if (!*path || output_count == MOST_OUTPUTS) {
        fail(EXIT_WRONG_CALL, *path ? "too many outputs" : "an output's name is empty");
    }
    output *added = &outputs[output_count++];
    struct stat existing;
    const bool exists = stat(path, &existing) == 0;
    added->name = path;
    added->stream = exists && !S_ISREG(existing.st_mode)
                        ? fopen(path, "w")
                        : open_temporary(added, exists ? &existing : NULL);
    if (!added->stream) {
        fail_to_write(path);
    }
    return added->stream;
}

bool output_took_stdout(void) {
    return took_stdout;
}

void output_commit_all(void) {
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fail_to_write("to standard output");
    }
    for (const output *each = outputs; each < outputs + output_count; each++) {
        if (fflush(each->stream) != 0 || ferror(each->stream) || fclose(each->stream) != 0) {
            fail_to_write(each->name);
        }
    }
    for (output *each = outputs; each < outputs + output_count; each++) {
        char *temporary = each->temporary;
        if (temporary && rename(temporary, each->target) != 0) {
            fail_to_write(each->name);
        }
        free(each->target);
        *each = (output){0};
        free(temporary);
    }
    output_count = 0;
}

FILE *output_scratch(void) {
    const char *folder = getenv("TMPDIR");
    char *path = text_of("%s/pep-XXXXXX", folder && *folder ? folder : "/tmp");
    const int descriptor = mkstemp(path);
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, "w+");
    if (!stream) {
        fail_to_write(path);
    }
    unlink(path);
    free(path);
    return stream;
}

void csv_text(FILE *stream, const char *text) {
    const char first = text[strspn(text, " ")];
    const bool formula = first && strchr("=+-@\t\r", first);
    const bool quoted = formula || strpbrk(text, ",;\"\n\r\t") || first == '#' || first == '%';
    fputs(formula ? "\"'" : (quoted ? "\"" : ""), stream);
    for (; *text; text++) {
        if (*text == '"') {
            fputc('"', stream);
        }
        fputc(*text == '\n' || *text == '\r' ? ' ' : *text, stream);
    }
    fputs(quoted ? "\"" : "", stream);
}

void csv_number(FILE *stream, double value, int decimals) {
    if (isfinite(value)) {
        fprintf(stream, "%.*f", decimals, value);
    }
}
