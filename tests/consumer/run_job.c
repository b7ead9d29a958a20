/* Prints a job's summary or its error. Usage: run_job TASK [--SETTING VALUE | FILE]... */
#include <pep/report.h>

#include <stdio.h>

int main(int argc, char **argv) {
    pep_job *job = pep_job_create(argc > 1 ? argv[1] : NULL);
    for (int i = 2; i < argc; i++) {
        if (argv[i][0] == '-' && argv[i][1] == '-') {
            pep_job_set(job, argv[i] + 2, argv[i + 1]);
            i++;
        } else {
            pep_job_add_file(job, argv[i]);
        }
    }
    const bool ran = pep_job_run(job) == PEP_OK && pep_report_html(job);
    fputs(ran ? pep_job_summary(job) : pep_job_error(job), stdout);
    pep_job_free(job);
    return !ran;
}
