/** @file
 * What the readers of `pep::io` share. Unlike the core, that library uses the heap and files; each
 * `_open` has its `_close`. No reader depends on the locale. On Windows, paths are UTF-8.
 */
#ifndef PEP_IO_H
#define PEP_IO_H

#include "pep/base.h"

PEP_BEGIN_DECLS

#define PEP_IO_MAX_LINE 65536   /**< The longest line of text, in bytes. */
#define PEP_IO_MAX_COLUMNS 1024 /**< The most columns or signals in a file. */

/** Why a call failed. Every function that takes one also accepts null. */
typedef struct pep_io_error {
    char message[2048];   /**< UTF-8: the file, the place and the cause. Set only on failure. */
    uint64_t reserved[4]; /**< Unused. */
} pep_io_error;

/** How to read. A zero or null field is found out from the file. The strings are needed only
 * during the `_open` call; the callback and its context until `_close`. */
typedef struct pep_io_config {
    double rate_hz;          /**< The sampling rate, for a file that has none or a wrong one. */
    const char *time_column; /**< Name or number of the time column, or "none". */
    double time_unit_s;      /**< Seconds in one unit of that column: 0.001 for milliseconds. */
    char delimiter;          /**< Between cells. A space stands for any run of blanks. */
    char decimal_mark;       /**< A point or a comma. */
    /** Gets each remark on something that was assumed or left out; valid during the call only. */
    void (*on_warning)(const char *message, void *context);
    void *context;        /**< For `on_warning`. */
    uint64_t reserved[8]; /**< Zero. */
} pep_io_config;

/** Settings that find everything out from the file. A null `config` argument means the same. */
PEP_API pep_io_config pep_io_config_defaults(void);

PEP_END_DECLS

#endif
