/* A job's error and warnings. */
#include "job.h"

void pep_fail_with(pep_job *job, pep_status status, const char *message) {
    if (pep_ok(job)) {
        job->status = status;
        job->error = message;
    }
}

void pep_fail(pep_job *job, const char *format, ...) {
    va_list values;
    va_start(values, format);
    pep_fail_with(job, PEP_ERROR_NO_RESULT, pep_format_list(job, format, values));
    va_end(values);
}

void pep_refuse(pep_job *job, const char *format, ...) {
    va_list values;
    va_start(values, format);
    pep_fail_with(job, PEP_ERROR_ARGUMENT, pep_format_list(job, format, values));
    va_end(values);
}

void pep_adopt_error(pep_job *job, const pep_job *part) {
    if (!pep_ok(part) && pep_ok(job)) {
        pep_fail_with(job, part->status, pep_format(job, "%s", part->error));
    }
}

bool pep_require(pep_job *job, pep_status status) {
    if (status != PEP_OK) {
        /* The settings have been checked by now, so a refused argument came from the data. */
        pep_fail_with(job, status == PEP_ERROR_ARGUMENT ? PEP_ERROR_NO_RESULT : status,
                      pep_status_string(status));
    }
    return pep_ok(job);
}

bool pep_require_read(pep_job *job, pep_status status, const pep_io_error *error) {
    if (status != PEP_OK) {
        /* The readers have no result when the settings name no column, or leave out the rate. */
        pep_fail_with(job, status == PEP_ERROR_NO_RESULT ? PEP_ERROR_ARGUMENT : status,
                      pep_format(job, "%s", error->message));
    }
    return pep_ok(job);
}

bool pep_require_valid(pep_job *job, const char *problem) {
    if (problem) {
        pep_fail_with(job, PEP_ERROR_ARGUMENT, problem);
    }
    return pep_ok(job);
}

void pep_warn(pep_job *job, const char *code, const char *format, ...) {
    va_list values;
    va_start(values, format);
    const pep_warning warning = {code, pep_format_list(job, format, values)};
    va_end(values);
    if (pep_ok(job)) { /* after an error it would rest on half a result */
        PUSH(job, job->warnings, job->warning_count, warning);
    }
}

bool pep_progress(pep_job *job, double share, double seconds) {
    if (pep_ok(job) && job->on_progress &&
        !job->on_progress(share, seconds, job->progress_context)) {
        pep_require(job, PEP_ERROR_CANCELLED);
    }
    return pep_ok(job);
}
