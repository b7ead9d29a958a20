#include "io/inflater.h"

#include "switches.h"

#include <stdlib.h>

#if PEP_WITH_ZLIB

#include <zlib.h>

enum { INPUT_SIZE = 1 << 15, ZLIB_OR_GZIP = 32 + MAX_WBITS, GZIP_FIRST_BYTE = 0x1F };

struct inflater {
    z_stream stream;
    int state; /* Z_OK while more may come */
    byte_supply supply;
    void *context;
    unsigned char input[INPUT_SIZE];
};

inflater *pep_inflater_create(byte_supply supply, void *context) {
    inflater *self = calloc(1, sizeof *self);
    if (!self || inflateInit2(&self->stream, ZLIB_OR_GZIP) != Z_OK) {
        free(self);
        return NULL;
    }
    self->supply = supply;
    self->context = context;
    return self;
}

void pep_inflater_free(inflater *self) {
    if (self) {
        inflateEnd(&self->stream);
        free(self);
    }
}

static bool has_input(inflater *self) {
    if (!self->stream.avail_in) {
        self->stream.next_in = self->input;
        self->stream.avail_in = (unsigned)self->supply(self->context, self->input, INPUT_SIZE);
    }
    return self->stream.avail_in > 0;
}

size_t pep_inflate(inflater *self, void *bytes, size_t wanted) {
    z_stream *stream = &self->stream;
    stream->next_out = bytes;
    stream->avail_out = (unsigned)wanted;
    while (self->state == Z_OK && stream->avail_out) {
        has_input(self);
        self->state = inflate(stream, Z_NO_FLUSH);
        /* Gzip files that were joined end to end are one. */
        if (self->state == Z_STREAM_END && has_input(self) && *stream->next_in == GZIP_FIRST_BYTE) {
            self->state = inflateReset(stream);
        }
    }
    return wanted - stream->avail_out;
}

bool pep_inflater_ended(const inflater *self) {
    return self->state == Z_STREAM_END;
}

#else

inflater *pep_inflater_create(byte_supply supply, void *context) {
    (void)supply;
    (void)context;
    return NULL;
}

void pep_inflater_free(inflater *self) {
    (void)self;
}

size_t pep_inflate(inflater *self, void *bytes, size_t wanted) {
    (void)self;
    (void)bytes;
    (void)wanted;
    return 0;
}

bool pep_inflater_ended(const inflater *self) {
    (void)self;
    return false;
}

#endif
