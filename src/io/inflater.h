/* Unpacks a zlib or gzip stream piece by piece. */
#ifndef PEP_IO_INFLATER_H
#define PEP_IO_INFLATER_H

#include <stdbool.h>
#include <stddef.h>

typedef struct inflater inflater;

/* Gives up to `wanted` packed bytes, and none at their end. */
typedef size_t (*byte_supply)(void *context, void *bytes, size_t wanted);

/* Null without memory, or in a build without zlib. */
inflater *pep_inflater_create(byte_supply supply, void *context);
void pep_inflater_free(inflater *self);

/* Returns fewer than `wanted` only at the stream's end, or where it is damaged. */
size_t pep_inflate(inflater *self, void *bytes, size_t wanted);

/* Whether the stream has reached its proper end, where its checksum agreed. */
bool pep_inflater_ended(const inflater *self);

#endif
