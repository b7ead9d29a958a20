/* Opening recordings and tables with the options that say how to read them. Any fault ends the
 * program with the reader's message. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "command.h"
#include "pep/recording.h"
#include "pep/table.h"

extern const option RECORDING_OPTIONS[], TABLE_OPTIONS[];

pep_recording *recording_open(const arguments *args, const char *const *paths, size_t count);
size_t recording_find(const pep_recording *recording, const char *name);

/* Returns the rate. */
double recording_select(pep_recording *recording, const size_t *channels, size_t count);

/* False at the end. */
bool recording_read(pep_recording *recording, pep_block *block);

/* What was read, and where any of the selected channels was missing. */
typedef struct {
    int64_t samples; /* missing ones included */
    int64_t missing;
    uint64_t gaps;
    uint64_t bridged;
    bool in_gap;
} coverage;

void coverage_add(coverage *so_far, const pep_block *block, size_t channel_count);

/* A channel's name, or its number if it has none, in a new string. */
char *channel_label(const pep_channel *channel);

pep_table *table_open(const arguments *args, const char *path);
size_t table_find(const pep_table *table, const char *name);
bool table_next(pep_table *table);
double table_number(const pep_table *table, size_t column);

/* Fails if the column's name ends in another unit in brackets. */
void table_require_unit(const pep_table *table, size_t column, const char *unit);

/* False, without a message, if there is no such column. */
bool table_has(const pep_table *table, const char *name, size_t *column);

#endif
