/** @file
 * Version, errors and the rules that every other header follows.
 *
 * - The caller owns all memory. A `_size` function gives the bytes needed, or 0 if its arguments
 *   are out of range. The buffer may have any alignment. An object lives in its buffer, which must
 *   not move, and needs no clean-up.
 * - Settings come from a `_defaults` function and are then changed field by field. They are copied,
 *   so they need not outlive the call. Their `_problem` function says why they are refused.
 * - Leave `reserved` alone: later fields take their room from it, so that no struct changes its
 *   size. Enums grow at their end, so give every `switch` on one a `default`.
 * - An unknown value is NaN, in input and in results.
 * - There is no global state. Different objects may be used from different threads.
 */
#ifndef PEP_BASE_H
#define PEP_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PEP_VERSION_MAJOR 1 /**< Stays 1 while older programs keep working. */
#define PEP_VERSION_MINOR 1 /**< Grows when something is added. */
#define PEP_VERSION_PATCH 0 /**< Grows with corrections. */

/** @cond */
#if defined(_WIN32) && defined(PEP_BUILDING_SHARED)
#define PEP_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define PEP_API __attribute__((visibility("default")))
#else
#define PEP_API
#endif

#ifdef __cplusplus
#define PEP_BEGIN_DECLS extern "C" {
#define PEP_END_DECLS }
#else
#define PEP_BEGIN_DECLS
#define PEP_END_DECLS
#endif
/** @endcond */

PEP_BEGIN_DECLS

/** The outcome of a call. A bad heartbeat is no error: see #pep_beat_status. */
typedef enum pep_status {
    PEP_OK = 0,            /**< Done. */
    PEP_ERROR_ARGUMENT,    /**< A null pointer, or a value outside its stated range. */
    PEP_ERROR_MEMORY,      /**< The buffer is smaller than its `_size` function asks. */
    PEP_ERROR_CAPACITY,    /**< There are more results than the caller's array holds. */
    PEP_ERROR_NO_RESULT,   /**< The input is too short or too flat to give an answer. */
    PEP_ERROR_STATE,       /**< The call is not allowed at this point of the object's life. */
    PEP_ERROR_UNSUPPORTED, /**< This build leaves the feature out. */
    PEP_ERROR_FORMAT,      /**< A file or a message is malformed. */
    PEP_ERROR_IO,          /**< A file cannot be opened or read. */
    PEP_ERROR_CANCELLED    /**< The caller's callback ended the work. */
} pep_status;

/** A short English description of @p status, in static storage; never null. */
PEP_API const char *pep_status_string(pep_status status);

/** The version of the library that is linked, as "major.minor.patch", in static storage. */
PEP_API const char *pep_version(void);

PEP_END_DECLS

#endif
