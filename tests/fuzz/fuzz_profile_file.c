/* The input is a profile's JSON file. */
#include "analysis/profile/record.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    write_file("profile.json", (input){data, size});
    pep_job *job = pep_job_create("analyze");
    PROMISE(job);
    pep_profile profile = {.size = 0};
    pep_profile_load(job, "profile.json", &profile);
    if (pep_job_error(job)) {
        check_text(pep_job_error(job));
    } else {
        PROMISE(!pep_profile_problem(profile.bytes, profile.size));
    }
    pep_job_free(job);
    return 0;
}
