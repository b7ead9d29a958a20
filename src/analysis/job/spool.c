#include "spool.h"

#include "io/os_file.h"
#include "job.h"
#include "system.h"

#include <errno.h>
#include <string.h>

struct pep_spool {
    pep_text head; /* the bytes that are in memory */
    size_t most_in_memory;
    FILE *file;
    uint64_t size;
    bool is_appending; /* the file stands at its end, after a write */
};

static void close_file(void *object) {
    const pep_spool *spool = object;
    if (spool->file) {
        fclose(spool->file);
    }
}

pep_spool *pep_spool_create(pep_job *job, size_t most_in_memory) {
    pep_spool *spool = pep_allocate_closing(job, sizeof *spool, close_file);
    if (spool) {
        spool->head.job = job;
        spool->most_in_memory = HAS_SCRATCH_FILES ? most_in_memory : SIZE_MAX;
    }
    return spool;
}

void pep_spool_free(pep_spool *spool) {
    if (spool) {
        pep_release(spool->head.chars);
        pep_release(spool);
    }
}

static void fail_to_keep(const pep_spool *spool) {
    pep_job *job = spool->head.job;
    pep_fail_with(job, PEP_ERROR_IO,
                  pep_format(job, "cannot keep the recording in a temporary file (see TMPDIR): %s",
                             strerror(errno)));
}

static bool append_to_file(pep_spool *spool, const void *bytes, size_t size) {
    spool->file = spool->file ? spool->file : pep_scratch_file();
    spool->is_appending = spool->is_appending ||
                          (spool->file && pep_seek(spool->file, spool->size - spool->head.length));
    return spool->is_appending && fwrite(bytes, 1, size, spool->file) == size;
}

uint64_t pep_spool_append(pep_spool *spool, const void *bytes, size_t size) {
    if (!pep_ok(spool->head.job)) {
        return spool->size;
    }
    if (!spool->file && size <= spool->most_in_memory - spool->head.length) {
        pep_text_put_part(&spool->head, bytes, size);
    } else if (!append_to_file(spool, bytes, size)) {
        fail_to_keep(spool);
    }
    spool->size += size;
    return spool->size - size;
}

void pep_spool_read(pep_spool *spool, uint64_t offset, void *bytes, size_t size) {
    const uint64_t head = spool->head.length;
    if (!pep_ok(spool->head.job)) {
        memset(bytes, 0, size);
        return;
    }
    size_t copied = 0;
    if (offset < head) {
        copied = size < head - offset ? size : (size_t)(head - offset);
        memcpy(bytes, spool->head.chars + offset, copied);
    }
    if (copied == size) {
        return;
    }
    spool->is_appending = false;
    if (!pep_seek(spool->file, offset + copied - head) ||
        !fread((char *)bytes + copied, size - copied, 1, spool->file)) {
        fail_to_keep(spool);
        memset(bytes, 0, size);
    }
}
