/* PhysioNet's own WFDB records, against the checksums in their headers. */
#include "check.h"
#include "pep/recording.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SIGNALS = 12 };

typedef struct {
    double gain, baseline;
    long checksum; /* the header's, less the codes read so far */
} stated_signal;

static stated_signal parse_signal_line(char *line) {
    const char *fields[7];
    for (size_t i = 0; i < LENGTH(fields); i++) {
        fields[i] = strtok(i ? NULL : line, " ");
        assert_non_null(fields[i]);
    }
    char *rest = NULL;
    const double gain = strtod(fields[2], &rest);
    return (stated_signal){gain != 0 ? gain : 200,
                           strtod(*rest == '(' ? rest + 1 : fields[4], NULL),
                           strtol(fields[6], NULL, 10)};
}

static void parse_header(const char *path, stated_signal *signals, size_t count) {
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    char line[256];
    assert_non_null(fgets(line, sizeof line, file));
    for (size_t i = 0; i < count; i++) {
        assert_non_null(fgets(line, sizeof line, file));
        signals[i] = parse_signal_line(line);
    }
    assert_int_equal(fclose(file), 0);
}

static void assert_checksums(const char *path) {
    static const size_t ALL[MOST_SIGNALS] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
    pep_recording *recording = NULL;
    assert_ok(pep_recording_open(&recording, &path, 1, NULL, NULL));
    const size_t count = pep_recording_channel_count(recording);
    assert_between(count, 1, MOST_SIGNALS);
    stated_signal signals[MOST_SIGNALS] = {{0}};
    parse_header(path, signals, count);
    double rate_hz = 0;
    assert_ok(pep_recording_select(recording, ALL, count, &rate_hz, NULL));
    for (pep_block block = {.count = 1}; block.count;) {
        assert_ok(pep_recording_read(recording, &block, NULL));
        for (size_t i = 0; i < block.count * count; i++) {
            stated_signal *signal = &signals[i % count];
            const double value = (double)block.samples[i % count][i / count];
            signal->checksum -= lround(value * signal->gain + signal->baseline);
        }
    }
    pep_recording_close(recording);
    for (size_t i = 0; i < count; i++) {
        if (signals[i].checksum % 65536) {
            fail_msg("%s: signal %zu misses its checksum", path, i + 1);
        }
    }
}

TEST(physionet_records_add_up_to_their_checksums) {
    glob_t headers;
    if (glob(PEP_PUBLIC_DATA "/*/*.hea", 0, NULL, &headers) != 0) {
        print_message("%s holds no WFDB records\n", PEP_PUBLIC_DATA);
        skip();
    }
    for (size_t i = 0; i < headers.gl_pathc; i++) {
        assert_checksums(headers.gl_pathv[i]);
    }
    print_message("%zu records\n", headers.gl_pathc);
    globfree(&headers);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(physionet_records_add_up_to_their_checksums),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
