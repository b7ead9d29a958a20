/* Each task is run again and again, with one allocation after another made to fail. It must say
 * that it failed, or give all that it gives with enough memory. The sanitizers see any leak. */
#include "pep/report.h"

#include "../io/files.h"

#include <string.h>

#define STORED_FOLDER PEP_SOURCE_DIR "/tests/interface/stored/"
#define STORED(name) (STORED_FOLDER name)
#define REST (SCRATCH("rest.csv"))
#define ICG (SCRATCH("icg.csv"))
#define ECHO (SCRATCH("echo.png"))

/* Most allocations are made in loops, so past the first ones a sample is enough. */
enum { ALL_TRIED = 60, LATER_TRIED = 60 };

static size_t allocations, failing;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *memory, size_t size);

void *__wrap_calloc(size_t count, size_t size) {
    return ++allocations == failing ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *memory, size_t size) {
    return ++allocations == failing ? NULL : __real_realloc(memory, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static uint64_t mixed(uint64_t sum, const char *text) {
    for (; text && *text; text++) {
        sum = sum * 31 + (unsigned char)*text;
    }
    return sum;
}

/* A checksum of all the results, or 0 if the job says that it, or a part of it, has failed. `words`
 * are the task, its files, and its settings, each as "--name" and a value. */
static uint64_t outcome_of(const char *const *words) {
    allocations = 0;
    pep_job *job = pep_job_create(*words);
    while (*++words) {
        if (strncmp(*words, "--", 2) != 0) {
            pep_job_add_file(job, *words);
        } else {
            pep_job_set(job, words[0] + 2, words[1]);
            words++;
        }
    }
    pep_job_run(job);
    uint64_t sum = mixed(mixed(1, pep_job_summary(job)), pep_report_html(job));
    for (size_t line = 0; line <= pep_rows_count(pep_job_table(job, NULL)); line++) {
        sum = mixed(sum, pep_rows_csv(pep_job_table(job, NULL), line));
    }
    const double parts_failed =
        pep_fact_number(pep_fact_find(pep_job_facts(job, "summary"), "failed"));
    const bool failed = pep_job_error(job) || parts_failed > 0;
    pep_job_free(job);
    return failed ? 0 : sum;
}

static void assert_survives(const char *const *words) {
    failing = 0;
    const uint64_t whole = outcome_of(words);
    const size_t total = allocations;
    assert_int_not_equal(whole, 0);
    size_t failures = 0;
    for (failing = 1; failing <= total;
         failing += failing < ALL_TRIED ? 1 : total / LATER_TRIED + 1) {
        const uint64_t outcome = outcome_of(words);
        if (outcome && outcome != whole) {
            fail_msg("%s: another result when allocation %zu fails", *words, failing);
        }
        failures += !outcome;
    }
    assert_int_not_equal(failures, 0);
}

TEST(recording_survives) {
    assert_survives(LIST("analyze", REST, "--ppg", "ppg", "--every", "5"));
    assert_survives(LIST("analyze", REST, "--method", "classic", "--ecg", "ecg", "--bcg", "bcg",
                         "--noise", REST));
    assert_survives(LIST("pwv", REST, "--near", "ppg", "--far", "far_ppg", "--distance", "0.5"));
    assert_survives(LIST("info", REST));
}

TEST(review_survives) {
    assert_survives(LIST("analyze", ICG, "--icg", "icg", "--every", "10", "--corrections",
                         STORED("corrections.json"), "--baseline", "1"));
    assert_survives(LIST("compare", STORED("corrections.json"), SCRATCH("rater.json")));
    assert_survives(LIST("analyze", ICG, "--impedance", "impedance", "--events", "trigger",
                         "--distance", "30"));
}

TEST(study_survives) {
    assert_survives(LIST(
        "batch", "--list",
        file_with(SCRATCH("list.csv"), "name,file,skew\na,memory_rest.csv,1\n,memory_rest.csv,2\n"),
        "--epochs", file_with(SCRATCH("epochs.csv"), "name,from_s,to_s\nall,0,99\n")));
}

/* The stored pairs are of the simulator's default recording, as this one is. */
#define WITH_ECHO "memory_rest.csv," STORED_FOLDER "pairs.csv"

TEST(profile_survives) {
    assert_survives(LIST("profile", REST, "--pairs", STORED("pairs.csv")));
    assert_survives(
        LIST("profile", "--list",
             file_with(SCRATCH("person.csv"), "file,pairs\n" WITH_ECHO "\nmemory_rest.csv,\n")));
    assert_survives(LIST("analyze", REST, "--profile", STORED("profile.json"), "--axes", "ppg"));
}

TEST(study_with_people_survives) {
    assert_survives(LIST("batch", "--list",
                         file_with(SCRATCH("people.csv"),
                                   "person,file,pairs\na," WITH_ECHO "\nb,memory_rest.csv,\n")));
}

TEST(tables_survive) {
    assert_survives(
        LIST("hrv", file_with(SCRATCH("rr.csv"), "rr_ms\n800\n820\n790\n400\n1200\n810\n805\n")));
    assert_survives(LIST("hrv", STORED("beats.csv")));
    assert_survives(LIST("compare", STORED("pairs.csv")));
    assert_survives(LIST("pressure", STORED("beats.csv"), "--cuff", STORED("cuff.csv")));
    assert_survives(
        LIST("pressure", STORED("beats.csv"), "--calibration", STORED("calibration.json")));
    assert_survives(LIST("doppler", "--labels", STORED("labels.csv")));
}

TEST(pictures_survive) {
    assert_survives(LIST("doppler", ECHO, "--px-per-second", "300"));
    assert_survives(LIST("sync", ECHO, REST, "--px-per-second", "300"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(recording_survives), cmocka_unit_test(study_survives),
        cmocka_unit_test(profile_survives),   cmocka_unit_test(study_with_people_survives),
        cmocka_unit_test(tables_survive),     cmocka_unit_test(pictures_survive),
        cmocka_unit_test(review_survives),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
