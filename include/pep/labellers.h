/** @file
 * Several labellers' marks of the same events, merged into one time for each event and one
 * uncertainty for all. Results are in the marks' unit.
 */
#ifndef PEP_LABELLERS_H
#define PEP_LABELLERS_H

#include "pep/base.h"

PEP_BEGIN_DECLS

/** What the labellers made of one event. */
typedef struct pep_consensus {
    size_t count;         /**< Labellers who marked it. */
    double mean;          /**< Of their marks; NaN with none. */
    double sd;            /**< Of their marks, over n as published; NaN with under two. */
    uint64_t reserved[2]; /**< Zero. */
} pep_consensus;

/** How far the labellers lie apart, over the events that two or more marked. With no such event,
 * the figures are NaN. */
typedef struct pep_labellers_spread {
    size_t count;       /**< Those events. */
    double sd;          /**< The published figure: the root of the mean of their squared `sd`. */
    double uncertainty; /**< The published uncertainty: 1.15 times that. */
    /** The SD of one labeller's mark, pooled over n - 1. The published figure runs low with few
     * labellers: by 18 % with three, and 29 % with two. */
    double pooled_sd;
    uint64_t reserved[4]; /**< Zero. */
} pep_labellers_spread;

/** Merges the marks.
 * @param marks          For each event in turn, one value for each labeller: NaN for no mark.
 * @param event_count    The number of events.
 * @param labeller_count The number of labellers.
 * @param events         Gets @p event_count results; may be null.
 * @param spread         Gets the figures for all events.
 * @return #PEP_ERROR_NO_RESULT, with the results filled, if there is no mark at all. */
PEP_API pep_status pep_labellers_merge(const double *marks, size_t event_count,
                                       size_t labeller_count, pep_consensus *events,
                                       pep_labellers_spread *spread);

PEP_END_DECLS

#endif
