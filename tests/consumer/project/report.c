/* Lists the channels of the table on standard input, which has no page. */
#include <pep/report.h>

#include <stdio.h>

int main(void) {
    pep_job *job = pep_job_create("info");
    pep_job_add_file(job, "-");
    const pep_status status = pep_job_run(job);
    const pep_fact *last = pep_fact_find(pep_job_facts(job, "summary"), "files.0.channels.1");
    printf("%.0f columns%s\n", pep_fact_number(pep_fact_find(last, "number")),
           pep_report_html(job) ? " and a page" : "");
    pep_job_free(job);
    return status != PEP_OK;
}
