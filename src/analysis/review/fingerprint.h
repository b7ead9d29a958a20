/* What tells one recording from another: the times of a few beats, and the wave just after each.
 * Unlike a checksum it survives an export to another format, and a later version of the program. */
#ifndef PEP_ANALYSIS_FINGERPRINT_H
#define PEP_ANALYSIS_FINGERPRINT_H

#include "analysis/recording/analysis.h"

enum { FINGERPRINT_BEATS = 16 };

typedef struct {
    size_t count;
    double beats_s[FINGERPRINT_BEATS], waves[FINGERPRINT_BEATS];
} pep_fingerprint;

pep_fingerprint pep_fingerprint_of(const pep_analysis *of);
bool pep_fingerprints_agree(const pep_fingerprint *one, const pep_fingerprint *other);
bool pep_fingerprint_fits(const pep_fingerprint *fingerprint, const pep_analysis *of);

#endif
