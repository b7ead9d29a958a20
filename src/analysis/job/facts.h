/* Building a job's records. Each call appends a part to `whole`, and does nothing if that is null.
 * `name` is null in a list; it is not copied. */
#ifndef PEP_ANALYSIS_FACTS_H
#define PEP_ANALYSIS_FACTS_H

#include "pep/analysis.h"
#include "pep/summary.h"

struct pep_fact {
    pep_job *job;
    const char *name;
    pep_fact_kind kind;
    double number;
    const char *text;
    pep_fact *whole, *first, *last, *next;
};

/* An empty record that pep_job_facts() finds by `name`; with a null name, nobody does. */
pep_fact *pep_facts_begin(pep_job *job, const char *name);

/* A record that users keep as a file. */
typedef struct {
    const char *record; /* its name in the job, and in messages */
    const char *name;   /* in the file */
    const char *writer; /* the command that writes one */
    int version;
    size_t largest; /* in bytes; 0 for a short file */
} pep_stored_format;

/* A record that holds its format and version so far. */
pep_fact *pep_stored_begin(pep_job *job, const pep_stored_format *format);

pep_fact *pep_put(pep_fact *whole, const char *name, pep_fact_kind kind);
pep_fact *pep_put_record(pep_fact *whole, const char *name);
pep_fact *pep_put_list(pep_fact *whole, const char *name);

/* NaN and null are unknown. Nine digits keep all that was measured, without the binary noise behind
 * them; only an exact number has more. */
void pep_put_number(pep_fact *whole, const char *name, double value);
void pep_put_exact(pep_fact *whole, const char *name, double value);
void pep_put_interval(pep_fact *whole, const char *name, pep_confidence_interval interval);
void pep_put_flag(pep_fact *whole, const char *name, bool value);

/* Bytes that are not UTF-8, as a path may have, become question marks. */
void pep_put_text(pep_fact *whole, const char *name, const char *text);

#endif
