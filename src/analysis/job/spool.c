#include "spool.h"

#include "io/os_file.h"
#include "job.h"
#include "numeric.h"
#include "system.h"

#include <errno.h>
#include <string.h>

struct pep_spool {
    pep_text tail; /* the bytes that are in memory */
    size_t most_in_memory;
    FILE *file;
    uint64_t filed; /* the bytes before them */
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
        spool->tail.job = job;
        spool->most_in_memory = HAS_SCRATCH_FILES ? most_in_memory : SIZE_MAX;
    }
    return spool;
}

void pep_spool_free(pep_spool *spool) {
    if (spool) {
        pep_release(spool->tail.chars);
        pep_release(spool);
    }
}

static void fail_to_keep(const pep_spool *spool) {
    pep_job *job = spool->tail.job;
    pep_fail_with(job, PEP_ERROR_IO,
                  pep_format(job, "cannot keep the recording in a temporary file (see TMPDIR): %s",
                             strerror(errno)));
}

static void file_the_tail(pep_spool *spool) {
    if (!spool->file && (spool->file = pep_scratch_file()) != NULL) {
        setvbuf(spool->file, NULL, _IONBF, 0); /* a buffer would cut each piece in three */
    }
    if (!spool->file || !pep_seek(spool->file, spool->filed) ||
        !fwrite(spool->tail.chars, spool->tail.length, 1, spool->file)) {
        fail_to_keep(spool);
    }
    spool->filed += spool->tail.length;
    pep_text_clear(&spool->tail);
}

uint64_t pep_spool_append(pep_spool *spool, const void *bytes, size_t size) {
    pep_text *tail = &spool->tail;
    const uint64_t start = spool->filed + tail->length;
    for (size_t done = 0; done < size && pep_ok(tail->job);) {
        if (tail->length == spool->most_in_memory) {
            file_the_tail(spool);
        }
        const size_t part = min_size(size - done, spool->most_in_memory - tail->length);
        pep_text_put_part(tail, (const char *)bytes + done, part);
        done += part;
    }
    return start;
}

void pep_spool_read(pep_spool *spool, uint64_t offset, void *bytes, size_t size) {
    const pep_job *job = spool->tail.job;
    const uint64_t before_tail = offset < spool->filed ? spool->filed - offset : 0;
    const size_t from_file = before_tail < size ? (size_t)before_tail : size;
    if (from_file && pep_ok(job) &&
        !(pep_seek(spool->file, offset) && fread(bytes, from_file, 1, spool->file))) {
        fail_to_keep(spool);
    }
    if (!pep_ok(job)) {
        memset(bytes, 0, size);
    } else if (from_file < size) {
        memcpy((char *)bytes + from_file,
               spool->tail.chars + (size_t)(offset + from_file - spool->filed), size - from_file);
    }
}
