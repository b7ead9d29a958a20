/* Stamps that tell when packets of samples arrived: they come in bursts, or repeat, or only one row
 * of each packet has one. A sample can arrive late but never early, so the clock behind them runs
 * along the least late stamps, and samples are missing only where all later stamps stay late. */
#ifndef PEP_IO_PACKETS_H
#define PEP_IO_PACKETS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double period;        /* between samples */
    double cycle;         /* between packets; 0 if the stamps do not come in packets */
    double least_gap;     /* a smaller delay that lasts is jitter */
    bool stamped_last;    /* where only one row of a packet has a stamp, it is the last */
    bool could_be_losses; /* the steps within a burst could be those of a faster sensor */
} packet_clock;

/* Where the clock stands at the next row. */
typedef struct {
    double time;     /* NaN before the first row */
    double earliest; /* the least stamp that the row could have */
} packet_phase;

/* From the first stamps of a recording, in any unit, with NaN for a row that has none. `scratch`
 * has room for twice `count` values. False if they do not come in packets. */
bool pep_packets_survey(const double *stamps, size_t count, double *scratch, packet_clock *clock);

/* Replaces the next `count` stamps by the times of their samples. `scratch` has room for as many.
 * Returns false if the clock could not keep up with them, or they break too often to be sure of. */
bool pep_packets_spread(const packet_clock *clock, packet_phase *phase, double *stamps,
                        size_t count, double *scratch);

/* Whether the stamp `rows` after the next row is on time, so that no gap can lie before it. */
static inline bool packet_is_on_time(const packet_clock *clock, const packet_phase *phase,
                                     double stamp, size_t rows) {
    return stamp - (double)rows * clock->period < phase->earliest + clock->least_gap / 2;
}

#endif
