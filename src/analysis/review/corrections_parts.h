/* The parts of a corrections file that can be read without its recording. */
#ifndef PEP_ANALYSIS_CORRECTIONS_PARTS_H
#define PEP_ANALYSIS_CORRECTIONS_PARTS_H

#include "analysis/job/json_file.h"
#include "corrections.h"
#include "fingerprint.h"

pep_fingerprint pep_fingerprint_read(const cJSON *identity);
pep_stretch pep_place_read(const pep_json_file *file, const cJSON *period);
pep_decision pep_decision_read(const pep_json_file *file, const cJSON *period);

#endif
