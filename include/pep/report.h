/** @file
 * `pep::report`: a job's results as an HTML page.
 */
#ifndef PEP_REPORT_H
#define PEP_REPORT_H

#include "pep/analysis.h"

PEP_BEGIN_DECLS

/** The page of a @p job that has run: one file in UTF-8 that needs no network. It lasts until the
 * job is freed. Null if the job's task has no page, or if the job has failed, before or now: see
 * pep_job_error(). */
PEP_API const char *pep_report_html(pep_job *job);

/** The page on which a person checks and corrects the marks of each period, for a @p job of
 * "analyze" or "batch" that has run. It saves the file for the setting "corrections". Null if no
 * recording has a sensor, and otherwise as pep_report_html(). */
PEP_API const char *pep_report_review_html(pep_job *job);

PEP_END_DECLS

#endif
