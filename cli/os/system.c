#include "system.h"

#include "diagnostics.h"

#include <signal.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static volatile sig_atomic_t interrupted;

double system_clock_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

bool system_stderr_is_terminal(void) {
    return isatty(STDERR_FILENO);
}

size_t system_processors(void) {
    const long processors = sysconf(_SC_NPROCESSORS_ONLN);
    return (size_t)(processors > 1 ? processors : 1);
}

path_kind system_path_kind(const char *path) {
    struct stat existing;
    if (lstat(path, &existing) != 0) {
        return PATH_FREE;
    }
    return S_ISREG(existing.st_mode) ? PATH_FILE : PATH_OTHER;
}

void system_ignore_size_limit(void) {
    signal(SIGXFSZ, SIG_IGN);
}

static void note_interruption(int signal_number) {
    (void)signal_number;
    interrupted = 1;
}

void system_note_interruptions(void) {
    static const int STOPPING[] = {SIGINT, SIGTERM, SIGHUP};
    const struct sigaction finish = {.sa_handler = note_interruption, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < COUNT_OF(STOPPING); i++) {
        struct sigaction before;
        if (sigaction(STOPPING[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
            sigaction(STOPPING[i], &finish, NULL);
        }
    }
    signal(SIGPIPE, SIG_IGN);
}

bool system_interrupted(void) {
    return interrupted;
}
