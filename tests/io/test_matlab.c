/* MATLAB files of version 7.3, which SciPy cannot write, and of version 5 beside them. */
#include "files.h"

#include <matio.h>
#include <unistd.h>

enum { SAMPLES = 5000 };

static const char PATH[] = SCRATCH("a.mat");

static void put(mat_t *mat, matvar_t *variable, enum matio_compression compression) {
    assert_int_equal(Mat_VarWrite(mat, variable, compression), 0);
    Mat_VarFree(variable);
}

static matvar_t *numbers(const char *name, size_t rows, size_t columns, double *values) {
    return Mat_VarCreate(name, MAT_C_DOUBLE, MAT_T_DOUBLE, 2, (size_t[]){rows, columns}, values, 0);
}

/* As MATLAB stores them: by columns, in 16 bits. */
static matvar_t *texts(const char *name, size_t rows, size_t columns, uint16_t *letters) {
    return Mat_VarCreate(name, MAT_C_CHAR, MAT_T_UINT16, 2, (size_t[]){rows, columns}, letters, 0);
}

/* AcqKnowledge's export, with a channel that counts up and one that counts down. */
static void write_export(mat_t *mat, bool in_rows, enum matio_compression compression) {
    static double values[2 * SAMPLES];
    for (size_t i = 0; i < SAMPLES; i++) {
        values[in_rows ? 2 * i : i] = (double)i;
        values[in_rows ? 2 * i + 1 : SAMPLES + i] = -(double)i;
    }
    put(mat, numbers("data", in_rows ? 2 : SAMPLES, in_rows ? SAMPLES : 2, values), compression);
    put(mat, texts("labels", 2, 3, (uint16_t[]){'u', 'd', 'p', 'n', ' ', 0xB5}), compression);
    put(mat, numbers("isi", 1, 1, (double[]){4}), compression);
    put(mat, texts("isi_units", 1, 2, (uint16_t[]){'m', 's'}), compression);
    assert_int_equal(Mat_Close(mat), 0);
}

static void check_version(enum mat_ft version, const char *header) {
    for (int form = 0; form < 4; form++) {
        mat_t *mat = Mat_CreateVer(PATH, header, version);
        if (!mat) {
            print_message("This libmatio does not write that version\n");
            skip();
        }
        write_export(mat, form % 2, form / 2 ? MAT_COMPRESSION_ZLIB : MAT_COMPRESSION_NONE);
        const reading *read = read_channels(LIST(PATH), LIST("up", "dn\xC2\xB5"), NULL);
        assert_ok(read->status);
        assert_true(read->rate_hz == 250 && read->count == SAMPLES);
        for (size_t i = 0; i < SAMPLES; i++) {
            assert_true(read->samples[0][i] == (float)i && read->samples[1][i] == -(float)i);
        }
    }
}

TEST(version_5_gives_back_every_sample) {
    check_version(MAT_FT_MAT5, "MATLAB 5.0 MAT-file");
}

TEST(version_7_3_gives_back_every_sample_and_is_refused_if_cut_short) {
    check_version(MAT_FT_MAT73, "MATLAB 7.3 MAT-file");
    assert_int_equal(truncate(PATH, 3000), 0);
    assert_contains(read_channels(LIST(PATH), LIST("up"), NULL)->error.message, "cut short");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(version_5_gives_back_every_sample),
        cmocka_unit_test(version_7_3_gives_back_every_sample_and_is_refused_if_cut_short),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
