/* The command's summary of a recording, with its warnings. Usage: recording FILE... */
#include <pep/analysis.h>

#include <stdio.h>

int main(int argc, char **argv) {
    pep_job *job = pep_job_create("analyze");
    for (int i = 1; i < argc; i++) {
        pep_job_add_file(job, argv[i]);
    }
    /* The channels are chosen by their names, unless pep_job_set(job, "ecg", ...) says otherwise.
     */
    const pep_status status = pep_job_run(job);
    for (size_t i = 0; pep_job_warning(job, i, NULL); i++) {
        fprintf(stderr, "warning: %s\n", pep_job_warning(job, i, NULL));
    }
    if (status == PEP_OK) {
        fputs(pep_job_summary(job), stdout);
    } else {
        fprintf(stderr, "%s\n", pep_job_error(job));
    }
    pep_job_free(job);
    return status != PEP_OK;
}
