/* What differs between operating systems: names, folders, bytes, large files and temporary ones. */
#include "pep/report.h"

#include "../io/files.h"
#include "io/byte_file.h"

#include <stdlib.h>
#include <string.h>

/* No code page has all of these, and the last takes two units of UTF-16. */
#define WORD "Zoë_Σοφία_心臓_🫀"
#define FOLDER SCRATCH(WORD)

#ifdef _WIN32

#include <direct.h>
#include <wchar.h>

#define MARK "\\"
#define DRIVE "Z:" /* where Wine has the host's files */

/* The compiler spells these names in UTF-16, so that no conversion is tested against itself. */
#define WIDE(path) L"" path
#define CREATE(path) _wfopen(WIDE(path), L"wb")
#define MAKE_FOLDER(path) _wmkdir(WIDE(path))
#define REMOVE(path) _wremove(WIDE(path))
#define REMOVE_FOLDER(path) _wrmdir(WIDE(path))
#define READ_INPUT_FROM(path) _wfreopen(WIDE(path), L"r", stdin)
#define USE_TEMPORARY_FOLDER(path) (_wputenv(L"TMPDIR="), _wputenv(L"TMP=" path))
#define CHOOSE_TEMPORARY_FOLDER(path) _wputenv(L"TMPDIR=" path)
#define SEEK _fseeki64

#else

#include <sys/stat.h>

#define MARK "/"
#define DRIVE ""
#define CREATE(path) fopen(path, "wb")
#define MAKE_FOLDER(path) mkdir(path, 0777)
#define REMOVE remove
#define REMOVE_FOLDER remove
#define READ_INPUT_FROM(path) freopen(path, "r", stdin)
#define USE_TEMPORARY_FOLDER(path) setenv("TMPDIR", path, 1)
#define CHOOSE_TEMPORARY_FOLDER USE_TEMPORARY_FOLDER
#define SEEK fseeko

#endif

#define IN_FOLDER(name) FOLDER MARK name

/* In text mode, Windows would drop the first carriage return and stop at the 0x1A. */
static const char CODES[] = "\r\n\x1A\x01\x0A\x02";
static const float VALUES[] = {0x0A0D, 0x011A, 0x020A};

static void fill(FILE *file, const char *text) {
    assert_non_null(file);
    fputs(text, file);
    file_finish(file);
}

static void fill_with_recording(FILE *file) {
    FILE *from = fopen(PEP_SOURCE_DIR "/data/recordings/rest_bcg.csv", "rb");
    assert_true(from && file);
    for (int byte; (byte = fgetc(from)) != EOF;) {
        fputc(byte, file);
    }
    fclose(from);
    file_finish(file);
}

static void assert_ends_in_values(const char *path, size_t count) {
    const reading *read = read_channels(LIST(path), LIST("ecg"), NULL);
    assert_string_equal(read->error.message, "");
    assert_int_equal(read->count, count);
    assert_memory_equal(read->samples[0] + count - 3, VALUES, sizeof VALUES);
}

TEST(record_is_found_beside_its_header_and_keeps_every_byte) {
    fill(CREATE(IN_FOLDER(WORD ".hea")), "r 1 250 3\n" WORD ".dat 16 1 16 0 2573 0 0 ecg\n");
    fill(CREATE(IN_FOLDER(WORD ".dat")), CODES);
    assert_ends_in_values(IN_FOLDER(WORD ".hea"), 3);
    assert_ends_in_values(DRIVE IN_FOLDER(WORD), 3);
}

#define FIFTY "a_name_of_fifty_letters_as_a_shared_drive_has_them"
#define DEEP IN_FOLDER(FIFTY FIFTY)

TEST(sidecar_is_found_up_a_long_path) {
    MAKE_FOLDER(DEEP);
    fill(CREATE(IN_FOLDER("physio.json")), "{\"SamplingFrequency\": 125, \"Columns\": [\"ecg\"]}");
    fill(CREATE(DEEP MARK "sub-1_physio.tsv"), "1\n2\n3\n");
    const reading *read = read_channels(
        LIST(DEEP MARK ".." MARK FIFTY FIFTY MARK "sub-1_physio.tsv"), LIST("ecg"), NULL);
    if (PEP_WITH_CJSON) {
        assert_ok(read->status);
        assert_near(read->rate_hz, 125, 0);
    } else {
        assert_contains(read->error.message, "cJSON");
    }
}

#ifdef _WIN32
#define LONG_NAME FIFTY FIFTY FIFTY FIFTY ".csv"

TEST(path_beyond_260_characters_opens) {
    MAKE_FOLDER(DEEP);
    wchar_t path[600] = L"\\\\?\\";
    assert_non_null(_wfullpath(path + 4, WIDE(DEEP), 260));
    fill(_wfopen(wcscat(path, L"\\" LONG_NAME), L"wb"), "t,ecg\n0,2573\n0.004,282\n0.008,522\n");
    assert_ends_in_values(DEEP MARK LONG_NAME, 3);
}

TEST(name_in_the_code_page_opens_too) {
    fill(CREATE(SCRATCH("Zoë.csv")), "t,ecg\n0,2573\n0.004,282\n0.008,522\n");
    assert_ends_in_values(SCRATCH("Zo\xEB.csv"), 3);
}
#endif

TEST(error_names_the_file_and_the_cause) {
    const reading *read = read_channels(LIST(IN_FOLDER("absent.csv")), LIST("ecg"), NULL);
    assert_contains(read->error.message, IN_FOLDER("absent.csv") ": No such file");
    read = read_channels(LIST(FOLDER), LIST("ecg"), NULL);
    assert_contains(read->error.message, FOLDER ": Is a directory");
}

/* The file is sparse where the disk allows, and then takes no room. */
TEST(bytes_beyond_2_and_4_gib_are_reached) {
    enum { COUNT = 30003 };
    const int64_t places[] = {INT32_MAX + 2 * (int64_t)(COUNT - 3), (int64_t)1 << 32};
    FILE *file = CREATE(IN_FOLDER("large.dat"));
    for (size_t i = 0; i < 2; i++) {
        assert_int_equal(SEEK(file, places[i], SEEK_SET), 0);
        fputs(CODES, file);
    }
    file_finish(file);
    fill(CREATE(IN_FOLDER("large.hea")),
         "r 1 250 30003\nlarge.dat 16+2147483647 1 16 0 0 0 0 ecg\n");
    assert_ends_in_values(IN_FOLDER("large.hea"), COUNT);

    byte_file *bytes = NULL;
    assert_ok(pep_bytes_open(&bytes, IN_FOLDER("large.dat"), NULL));
    assert_int_equal(pep_bytes_size(bytes), places[1] + 6);
    assert_int_equal(pep_bytes_unsigned(bytes, (uint64_t)places[1], 2), 0x0A0D);
    pep_bytes_close(bytes);
    assert_int_equal(REMOVE(IN_FOLDER("large.dat")), 0);
}

/* Standard input cannot seek, so it is copied to a temporary file. */
static pep_status copy_input(byte_file **bytes, pep_io_error *error) {
    fill(CREATE(IN_FOLDER("input")), CODES);
    assert_non_null(READ_INPUT_FROM(IN_FOLDER("input")));
    assert_ok(pep_bytes_open(bytes, "-", error));
    return pep_bytes_make_seekable(*bytes, error);
}

TEST(standard_input_keeps_every_byte_in_a_temporary_file_that_vanishes) {
    byte_file *bytes = NULL;
    MAKE_FOLDER(IN_FOLDER("temporary"));
    USE_TEMPORARY_FOLDER(IN_FOLDER("temporary"));
    assert_ok(copy_input(&bytes, NULL));
    assert_int_equal(pep_bytes_size(bytes), 6);
    assert_memory_equal(pep_bytes_at(bytes, 0, 6), CODES, 6);
    pep_bytes_close(bytes);
    assert_int_equal(REMOVE_FOLDER(IN_FOLDER("temporary")), 0);

    pep_io_error error;
    assert_int_equal(copy_input(&bytes, &error),
                     PEP_ERROR_IO); /* so that folder was the one used */
    assert_contains(error.message, "temporary file");
    pep_bytes_close(bytes);
    CHOOSE_TEMPORARY_FOLDER(FOLDER);
    assert_ok(copy_input(&bytes, NULL));
    pep_bytes_close(bytes);
}

TEST(list_finds_relative_and_absolute_paths_and_names_rows_without_folders) {
    fill_with_recording(CREATE(IN_FOLDER("Åsa.csv")));
    fill_with_recording(CREATE(IN_FOLDER("美咲.csv")));
    fill(CREATE(IN_FOLDER("list.csv")),
         "file\n." MARK "Åsa.csv\n" DRIVE IN_FOLDER("美咲.csv") "\n");
    pep_job *study = pep_job_create("batch");
    pep_job_set(study, "list", IN_FOLDER("list.csv"));
    assert_ok(pep_job_run(study));
    pep_rows *table = pep_job_table(study, "study");
    const char *const names[] = {"Åsa", "美咲"};
    for (size_t row = 0; row < 2; row++) {
        assert_string_equal(pep_rows_text(table, "recording", row), names[row]);
        assert_near(pep_rows_number(table, "pep_median_ms", row), 80, 1.5);
    }
    pep_job_free(study);
}

TEST(report_is_titled_without_folders) {
    fill_with_recording(CREATE(IN_FOLDER("Åsa.csv")));
    pep_job *job = pep_job_create("analyze");
    pep_job_add_file(job, IN_FOLDER("Åsa.csv"));
    assert_ok(pep_job_run(job));
    assert_non_null(strstr(pep_report_html(job), "Pre-ejection period in Åsa.csv"));
    pep_job_free(job);
}

TEST(one_file_under_two_spellings_is_not_compared_with_itself) {
    fill(CREATE(IN_FOLDER("beats.csv")), "t_r_s,pep_ms\n1,80\n");
    pep_job *job = pep_job_create("compare");
    pep_job_add_file(job, IN_FOLDER("beats.csv"));
    pep_job_add_file(job, FOLDER "/./beats.csv");
    pep_job_run(job);
    assert_contains(pep_job_error(job), "are the same file");
    pep_job_free(job);
}

TEST(profile_is_read_from_such_a_folder) {
    uint8_t profile[PEP_PROFILE_MAX_BYTES];
    size_t size = 0;
    pep_io_error error;
    fill(CREATE(IN_FOLDER("profile.json")), "{}");
    pep_profile_read_file(IN_FOLDER("profile.json"), profile, &size, &error);
    assert_contains(error.message, PEP_WITH_CJSON ? "is not a profile" : "cJSON");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(record_is_found_beside_its_header_and_keeps_every_byte),
        cmocka_unit_test(sidecar_is_found_up_a_long_path),
#ifdef _WIN32
        cmocka_unit_test(path_beyond_260_characters_opens),
        cmocka_unit_test(name_in_the_code_page_opens_too),
#endif
        cmocka_unit_test(error_names_the_file_and_the_cause),
        cmocka_unit_test(bytes_beyond_2_and_4_gib_are_reached),
        cmocka_unit_test(standard_input_keeps_every_byte_in_a_temporary_file_that_vanishes),
        cmocka_unit_test(list_finds_relative_and_absolute_paths_and_names_rows_without_folders),
        cmocka_unit_test(report_is_titled_without_folders),
        cmocka_unit_test(one_file_under_two_spellings_is_not_compared_with_itself),
        cmocka_unit_test(profile_is_read_from_such_a_folder),
    };
    MAKE_FOLDER(FOLDER);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
