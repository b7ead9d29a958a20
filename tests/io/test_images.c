/* Picture files, whole and broken. */
#include "check.h"
#include "pep/image_file.h"

#include <stb_image_write.h>
#include <stdio.h>
#include <string.h>

enum { WIDTH = 13, HEIGHT = 9, PIXELS = WIDTH * HEIGHT, ROOM = 4096 };
enum { PNG, JPEG, BMP, FORMATS };

/* Its name says nothing of its format. */
static const char PATH[] = PEP_SCRATCH "picture.dat";

typedef struct {
    uint8_t bytes[ROOM];
    size_t size;
} content;

static void append(void *context, void *bytes, int count) {
    content *file = context;
    assert_true(file->size + (size_t)count <= ROOM);
    memcpy(file->bytes + file->size, bytes, (size_t)count);
    file->size += (size_t)count;
}

static uint8_t planted(size_t pixel, size_t channel) {
    return (uint8_t)(5 * (pixel % WIDTH) + 8 * (pixel / WIDTH) + 40 * channel);
}

static content encode(int format, int channels) {
    uint8_t pixels[4 * PIXELS];
    for (size_t i = 0; i < (size_t)channels * PIXELS; i++) {
        pixels[i] = planted(i / (size_t)channels, i % (size_t)channels);
    }
    content file = {0};
    if (format == PNG) {
        stbi_write_png_to_func(append, &file, WIDTH, HEIGHT, channels, pixels, 0);
    } else if (format == JPEG) {
        stbi_write_jpg_to_func(append, &file, WIDTH, HEIGHT, channels, pixels, 100);
    } else {
        stbi_write_bmp_to_func(append, &file, WIDTH, HEIGHT, channels, pixels);
    }
    return file;
}

static pep_status open_content(const content *from, pep_image_file **file, pep_io_error *error) {
    FILE *stream = fopen(PATH, "wb");
    assert_non_null(stream);
    assert_int_equal(fwrite(from->bytes, 1, from->size, stream), from->size);
    assert_int_equal(fclose(stream), 0);
    return pep_image_file_open(file, PATH, error);
}

static void assert_refused(const content *from, const char *cause) {
    pep_image_file *file = NULL;
    pep_io_error error;
    assert_int_equal(open_content(from, &file, &error), PEP_ERROR_FORMAT);
    assert_null(file);
    assert_non_null(strstr(error.message, PATH));
    assert_non_null(strstr(error.message, cause));
}

static void assert_decodes(int format, int channels, double tolerance) {
    const content encoded = encode(format, channels);
    pep_image_file *file = NULL;
    assert_ok(open_content(&encoded, &file, NULL));
    const pep_image image = pep_image_file_pixels(file);
    assert_true(image.width == WIDTH && image.height == HEIGHT);
    for (size_t i = 0; i < PIXELS; i++) {
        const uint8_t *pixel = image.rgb + i / WIDTH * image.stride + i % WIDTH * 3;
        const double opacity = channels == 4 ? planted(i, 3) / 255.0 : 1;
        for (size_t channel = 0; channel < 3; channel++) {
            assert_near(pixel[channel], opacity * planted(i, channels > 1 ? channel : 0),
                        tolerance);
        }
    }
    pep_image_file_close(file);
}

TEST(each_format_is_told_by_its_content) {
    assert_decodes(PNG, 3, 0);
    assert_decodes(PNG, 1, 0);
    assert_decodes(BMP, 3, 0);
    assert_decodes(JPEG, 3, 3);
}

TEST(transparency_is_laid_over_black) {
    assert_decodes(PNG, 4, 0.5);
}

TEST(file_cut_off_at_any_byte_is_refused) {
    enum { LONGEST_SIGNATURE = 8 };
    for (int format = 0; format < FORMATS; format++) {
        for (content file = encode(format, 3); file.size-- > 0;) {
            assert_refused(&file, file.size >= LONGEST_SIGNATURE ? "cut off" : "");
        }
    }
}

TEST(huge_declared_size_is_refused) {
    static const struct {
        size_t at;
        const char *sides;
        size_t length;
    } PATCHES[] = {[PNG] = {16, "\0\0\x20\0\0\0\x10\0", 8},
                   [JPEG] = {159, "\x10\0\x20\0", 4},
                   [BMP] = {18, "\0\x20\0\0\0\xF0\xFF\xFF", 8}};
    for (int format = 0; format < FORMATS; format++) {
        content file = encode(format, 3);
        memcpy(file.bytes + PATCHES[format].at, PATCHES[format].sides, PATCHES[format].length);
        assert_refused(&file, "too large: it declares 8192 x 4096");
    }
}

TEST(damaged_foreign_and_missing_files_are_named) {
    content file = encode(PNG, 3);
    file.bytes[file.size - 24] ^= 1;
    assert_refused(&file, "damaged");
    assert_refused(&(content){"time,ecg\n", 9}, "not a PNG, JPEG or BMP");
    pep_image_file *none = NULL;
    assert_int_equal(pep_image_file_open(&none, PEP_SCRATCH "absent", NULL), PEP_ERROR_IO);
    assert_int_equal(pep_image_file_open(&none, NULL, NULL), PEP_ERROR_ARGUMENT);
    assert_null(pep_image_file_pixels(none).rgb);
    pep_image_file_close(none);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_format_is_told_by_its_content),
        cmocka_unit_test(transparency_is_laid_over_black),
        cmocka_unit_test(file_cut_off_at_any_byte_is_refused),
        cmocka_unit_test(huge_declared_size_is_refused),
        cmocka_unit_test(damaged_foreign_and_missing_files_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
