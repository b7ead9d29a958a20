/* A Doppler screenshot, read with the settings that say how. */
#ifndef PEP_ANALYSIS_SCREENSHOT_H
#define PEP_ANALYSIS_SCREENSHOT_H

#include "analysis/job/job.h"
#include "pep/doppler.h"

extern const pep_rule pep_screenshot_settings[];

typedef struct {
    const char *path;
    const char *name;   /* in a labels file: with folders only if another picture has the same */
    const char *method; /* "tangent" or "classic" */
    pep_image image;
    pep_doppler_reading reading;
} pep_screenshot;

/* Fails, naming the file and the cause, if one gives no beats. Null after an error. */
pep_screenshot *pep_screenshots_read(pep_job *job, const char *const *paths, size_t count);

/* The heart rate that its scale implies; NaN with only one R. */
double pep_screenshot_bpm(const pep_screenshot *shot);

/* Warns if its heart rate or its PEP is unlikely. */
void pep_screenshot_judge(pep_job *job, const pep_screenshot *shot);

#endif
