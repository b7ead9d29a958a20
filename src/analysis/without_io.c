/* Stands in for all that reads files, in a build without pep::io. */
#include "switches.h"

#if !PEP_WITH_IO

#include "hrv/rr_series.h"
#include "profile/echo.h"
#include "recording/period_plan.h"

static void lack_readers(pep_job *job, const char *path) {
    pep_fail_with(job, PEP_ERROR_UNSUPPORTED,
                  pep_format(job, "%s: this build reads no files; give it the samples", path));
}

pep_feed *pep_feed_open_files(pep_job *job, const char *const *paths, size_t count) {
    (void)count;
    lack_readers(job, paths[0]);
    return NULL;
}

void pep_epochs_read(pep_job *job, const char *path, pep_period_plan *list) {
    (void)list;
    lack_readers(job, path);
}

bool pep_rr_read_table(pep_job *job, pep_rr_series *series) {
    (void)job;
    (void)series;
    return false;
}

size_t pep_profile_by_echo(pep_job *job, pep_learner *learner, pep_analysis *const *recordings,
                           size_t count, pep_profile *profile) {
    (void)learner;
    (void)count;
    (void)profile;
    lack_readers(job, pep_setting_text(recordings[0]->job, "pairs"));
    return 0;
}

#endif
