/* The samples of a trigger channel, kept as runs of one value until its levels can be told. */
#ifndef PEP_ANALYSIS_TRIGGER_TRACE_H
#define PEP_ANALYSIS_TRIGGER_TRACE_H

#include "analysis/job/spool.h"
#include "feed.h"

typedef struct {
    int64_t first;
    uint32_t count;
    float value;
} pep_run;

enum { SPREAD_BINS = 256 };

typedef struct {
    pep_job *job;
    const pep_channel *channel;
    size_t place;     /* in a block */
    int64_t stride;   /* of the samples that are the channel's own, where that can be told */
    double rate_hz;   /* of those that are kept */
    double own_steps; /* of them from one of its own to the next; over 1 if they are interpolated */
    bool is_status;   /* Biosemi's, whose upper bits are the amplifier's */

    pep_spool *runs; /* in order; what is missing has none */
    size_t run_count;
    pep_run open;
    int64_t present, end; /* how many samples there are, and where the recording ends */
    float least, greatest;
    bool has_fractions; /* in a value that lasted */

    struct {
        int64_t count;
        float least, greatest;
    } window;
    uint64_t spreads[SPREAD_BINS]; /* how many windows had each range, on a scale of logarithms */
} pep_trigger_trace;

/* Once the feed's channels are selected. Null after an error. */
pep_trigger_trace *pep_trigger_trace_create(const pep_feed *feed, const pep_channel *channel,
                                            size_t place);
void pep_trigger_trace_add(pep_trigger_trace *self, const pep_block *block);
void pep_trigger_trace_finish(pep_trigger_trace *self);

pep_run pep_trigger_trace_run(const pep_trigger_trace *self, size_t index);

/* From peak to peak, in a usual tenth of a second; 0 for a digital line. */
double pep_trigger_trace_noise(const pep_trigger_trace *self);

#endif
