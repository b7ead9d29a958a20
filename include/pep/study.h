/** @file
 * The parts of a study, for a program that wants each recording's results, or runs several at a
 * time. Part of `pep::analysis`.
 *
 * pep_job_run() on a job of "batch" runs every part that has not been collected, and then makes
 * the study table. To run a part yourself, in any thread or process, hand its digest back:
 *
 * @code
 * for (size_t i = 0; i < pep_study_plan(study); i++) {
 *     pep_job *part = pep_study_part(study, i);
 *     pep_job_run(part);
 *     pep_study_collect(study, i, pep_job_digest(part), "out of memory");
 *     pep_job_free(part);
 * }
 * pep_job_run(study);
 * @endcode
 */
#ifndef PEP_STUDY_H
#define PEP_STUDY_H

#include "pep/analysis.h"

PEP_BEGIN_DECLS

/** Reads the study's list, the first time, and returns the number of parts; 0 after an error. */
PEP_API size_t pep_study_plan(pep_job *study);

/** The number of parts, from the first, that each learn a person's profile. They must be collected
 * before a later part is taken. The others are the recordings. */
PEP_API size_t pep_study_profiles(const pep_job *study);

/** The name of part @p index: a person's or a recording's. It can start a file's name, and no other
 * part of its kind has it in any letter case. */
PEP_API const char *pep_study_name(const pep_job *study, size_t index);

/** A new job for part @p index, ready to run, which the caller frees. */
PEP_API pep_job *pep_study_part(const pep_job *study, size_t index);

/** What a study needs of a part that has run or failed, as text. It is for this version of the
 * library alone, and not to be stored. Null if memory is short. */
PEP_API const char *pep_job_digest(pep_job *part);

/** Takes the outcome of part @p index: its @p digest or, if that is null, the @p failure that kept
 * it from having one. The part's warnings become the study's.
 * @return The part's summary; or a record whose "error" says why it has none. */
PEP_API const pep_fact *pep_study_collect(pep_job *study, size_t index, const char *digest,
                                          const char *failure);

PEP_END_DECLS

#endif
