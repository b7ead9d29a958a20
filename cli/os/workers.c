#include "workers.h"

#include "diagnostics.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/select.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STREAMS = 2, READ_SIZE = 16384 };

/* Through a pipe, not a file: a task must be able to say that the disk is full. */
typedef struct {
    int descriptor; /* -1 once it has ended */
    char *text;
    size_t length;
} capture;

typedef struct {
    pid_t process; /* 0 while it is free */
    size_t task;
    capture streams[STREAMS];
} worker;

static const int STOPPING[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};

static struct sigaction actions_before[COUNT_OF(STOPPING)];
static sigset_t mask_before;
static volatile sig_atomic_t stopped_by;

static void note_signal(int signal_number) {
    stopped_by = signal_number;
}

void workers_hold_signals(void) {
    const struct sigaction note = {.sa_handler = note_signal};
    sigset_t held;
    sigemptyset(&held);
    for (size_t i = 0; i < COUNT_OF(STOPPING); i++) {
        sigaddset(&held, STOPPING[i]);
    }
    sigprocmask(SIG_BLOCK, &held, &mask_before);
    for (size_t i = 0; i < COUNT_OF(STOPPING); i++) {
        sigaction(STOPPING[i], NULL, &actions_before[i]);
        if (actions_before[i].sa_handler != SIG_IGN) { /* as under nohup */
            sigaction(STOPPING[i], &note, NULL);
        }
    }
    signal(SIGCHLD, SIG_DFL); /* if it came ignored, exit statuses would be thrown away */
}

void workers_release_signals(void) {
    for (size_t i = 0; i < COUNT_OF(STOPPING); i++) {
        sigaction(STOPPING[i], &actions_before[i], NULL);
    }
    sigprocmask(SIG_SETMASK, &mask_before, NULL);
    if (stopped_by) {
        raise(stopped_by);
    }
}

/* Lets held signals in. pselect() need not, if a pipe is ready as well. */
static bool is_stopped(void) {
    sigset_t held;
    sigprocmask(SIG_SETMASK, &mask_before, &held);
    sigprocmask(SIG_SETMASK, &held, NULL);
    return stopped_by != 0;
}

NO_RETURN static void be_the_task(const task_list *tasks, size_t index, int pipes[STREAMS][2]) {
    for (int i = 0; i < STREAMS; i++) {
        close(pipes[i][0]);
        dup2(pipes[i][1], STDOUT_FILENO + i);
    }
    workers_release_signals();
    const int exit_status = tasks->run(index, tasks->context);
    _Exit(fflush(stdout) == 0 ? exit_status : EXIT_NO_RESULT);
}

/* Returns 0, or the errno. */
static int start(worker *self, const task_list *tasks, size_t index) {
    int pipes[STREAMS][2] = {{-1, -1}, {-1, -1}};
    fflush(NULL); /* or the new process would write what is buffered again */
    errno = EMFILE;
    const bool piped = pipe(pipes[0]) == 0 && pipe(pipes[1]) == 0 && pipes[1][0] < FD_SETSIZE;
    const pid_t process = piped ? fork() : -1;
    const int cause = process < 0 ? errno : 0;
    if (process == 0) {
        be_the_task(tasks, index, pipes);
    }
    *self = (worker){.process = process < 0 ? 0 : process, .task = index};
    for (size_t i = 0; i < STREAMS; i++) {
        self->streams[i].descriptor = pipes[i][0];
        for (size_t end = process < 0 ? 0 : 1; end < 2 && pipes[i][end] >= 0; end++) {
            close(pipes[i][end]);
        }
    }
    return cause;
}

static void read_more(capture *stream) {
    stream->text = resize(stream->text, stream->length + READ_SIZE + 1, 1);
    const ssize_t count = read(stream->descriptor, stream->text + stream->length, READ_SIZE);
    stream->length += count > 0 ? (size_t)count : 0;
    stream->text[stream->length] = '\0';
    if (count <= 0) {
        close(stream->descriptor);
        stream->descriptor = -1;
    }
}

/* Stream `index` of all the workers', if it is open. */
static capture *open_stream(worker *workers, size_t index) {
    capture *stream = &workers[index / STREAMS].streams[index % STREAMS];
    return workers[index / STREAMS].process && stream->descriptor >= 0 ? stream : NULL;
}

static void wait_for_output(worker *workers, size_t count) {
    fd_set ready;
    FD_ZERO(&ready);
    for (size_t i = 0; i < count * STREAMS; i++) {
        if (open_stream(workers, i)) {
            FD_SET(open_stream(workers, i)->descriptor, &ready);
        }
    }
    if (pselect(FD_SETSIZE, &ready, NULL, NULL, NULL, &mask_before) <= 0) {
        return;
    }
    for (size_t i = 0; i < count * STREAMS; i++) {
        capture *stream = open_stream(workers, i);
        if (stream && FD_ISSET(stream->descriptor, &ready)) {
            read_more(stream);
        }
    }
}

/* Waits for the process to end. With `tasks`, tells them how it did. */
static void retire(worker *self, const task_list *tasks) {
    int status = 0;
    waitpid(self->process, &status, 0);
    const int signal_number = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    const task_end end = {WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_NO_RESULT, signal_number,
                          strsignal(signal_number), self->streams[0].text, self->streams[1].text};
    if (tasks) {
        tasks->on_end(self->task, &end, tasks->context);
    }
    for (capture *stream = self->streams; stream < self->streams + STREAMS; stream++) {
        if (stream->descriptor >= 0) {
            close(stream->descriptor);
        }
        free(stream->text);
    }
    self->process = 0;
}

typedef struct {
    size_t started, ended;
} tally;

/* A task that cannot be started waits for the running ones, and fails only if there are none. */
static void keep_busy(worker *self, const task_list *tasks, tally *so_far) {
    while (!self->process && so_far->started < tasks->count) {
        const int cause = start(self, tasks, so_far->started);
        if (cause && so_far->started > so_far->ended) {
            return;
        }
        if (cause) {
            const task_end end = {EXIT_NO_RESULT, 0, "", "", strerror(cause)};
            tasks->on_end(so_far->ended++, &end, tasks->context);
        }
        so_far->started++;
    }
}

void workers_run(const task_list *tasks, size_t most_at_once) {
    const size_t count = most_at_once < tasks->count ? most_at_once : tasks->count;
    worker *workers = allocate(count, sizeof *workers);
    tally so_far = {0, 0};
    while (so_far.ended < tasks->count && !is_stopped()) {
        for (size_t i = 0; i < count; i++) {
            keep_busy(&workers[i], tasks, &so_far);
        }
        if (so_far.started > so_far.ended) {
            wait_for_output(workers, count);
        }
        for (size_t i = 0; i < count; i++) {
            const capture *streams = workers[i].streams;
            if (workers[i].process && streams[0].descriptor < 0 && streams[1].descriptor < 0 &&
                !is_stopped()) {
                retire(&workers[i], tasks);
                so_far.ended++;
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (workers[i].process) {
            kill(workers[i].process, SIGKILL);
            retire(&workers[i], NULL);
        }
    }
    free(workers);
}
