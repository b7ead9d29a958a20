#include "growing_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

void growing_file_create(growing_file *file, const char *path) {
    *file = (growing_file){.descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL, 0666)};
    if (file->descriptor >= 0) {
        file->lines = open_memstream(&file->pending, &file->pending_size);
    }
    file->error = file->lines ? 0 : errno;
}

/* Half of a last line could be read as a smaller number. */
static void cut_to_whole_lines(const growing_file *file, size_t written) {
    while (written > 0 && file->pending[written - 1] != '\n') {
        written--;
    }
    const int result = ftruncate(file->descriptor, (off_t)(file->saved + written));
    (void)result; /* the write's error is the one to report */
}

static void append_pending(growing_file *file) {
    for (size_t written = 0; written < file->pending_size;) {
        const ssize_t count =
            write(file->descriptor, file->pending + written, file->pending_size - written);
        if (count < 0 && errno != EINTR) {
            file->error = errno;
            cut_to_whole_lines(file, written);
            return;
        }
        written += count > 0 ? (size_t)count : 0;
    }
    file->saved += file->pending_size;
}

void growing_file_save(growing_file *file) {
    if (!file->lines) {
        return;
    }
    if (fflush(file->lines) != 0 || ferror(file->lines)) {
        file->error = ENOMEM;
    }
    if (!file->error) {
        append_pending(file);
    }
    rewind(file->lines);
}

void growing_file_close(growing_file *file) {
    if (!file->lines) {
        return;
    }
    growing_file_save(file);
    /* A network file system tells of a full disk only now. EINVAL means that it cannot sync. */
    if (fsync(file->descriptor) != 0 && errno != EINVAL && !file->error) {
        file->error = errno;
    }
    close(file->descriptor);
    fclose(file->lines);
    free(file->pending);
    file->lines = NULL;
}
