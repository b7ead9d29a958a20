/* What the parts of the AcqKnowledge reader share. */
#ifndef PEP_IO_ACQ_H
#define PEP_IO_ACQ_H

#include "io/source.h"

/* The file's version number for each version of the program that changed the layout. */
enum { ACQ_2_0 = 30, ACQ_3_7 = 38, ACQ_3_8_1 = 41, ACQ_4_0 = 61, ACQ_4_3 = 124 };

enum { ACQ_VERSION_AT = 2, ACQ_HEADER_SIZE_AT = 6, ACQ_CHANNEL_COUNT_AT = 10 };

/* Whether `start` reads as an AcqKnowledge header in that byte order. */
bool pep_acq_has_order(span start, bool big_endian);

/* Adds the markers that stand at `offset`, or warns that they cannot be read. */
pep_status pep_acq_read_markers(source *self, byte_file *file, uint64_t offset, double rate_hz,
                                pep_io_error *error);

#endif
