#include "image.h"

#include <elf.h>
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_FILE_BYTES = 16 << 20 }; /* the flash, and many times that in debugging information */

static const char *const DAMAGED = "it is cut short or damaged";
static const char *const NO_MEMORY = "out of memory";

static const char *read_file(elf_image *image, const char *path) {
    FILE *stream = fopen(path, "rb");
    if (!stream) {
        return strerror(errno);
    }
    image->file = calloc(MAX_FILE_BYTES + 1, 1); /* so every name in it ends */
    image->file_size = image->file ? fread(image->file, 1, MAX_FILE_BYTES, stream) : 0;
    fclose(stream);
    return image->file ? NULL : NO_MEMORY;
}

/* Copies entry `index` of the table at `offset`. False if the file ends before it does. */
static bool copy_out(const elf_image *image, uint64_t offset, uint64_t index, void *entry,
                     size_t size) {
    if (offset + (index + 1) * size > image->file_size) {
        return false;
    }
    memcpy(entry, image->file + offset + index * size, size);
    return true;
}

static const char *load_segments(const elf_image *image, const Elf32_Ehdr *header, uint8_t *flash,
                                 size_t flash_size) {
    for (unsigned i = 0; i < header->e_phnum; i++) {
        Elf32_Phdr segment;
        if (!copy_out(image, header->e_phoff, i, &segment, sizeof segment)) {
            return DAMAGED;
        }
        if (segment.p_type != PT_LOAD || segment.p_filesz == 0) {
            continue;
        }
        if ((uint64_t)segment.p_paddr + segment.p_filesz > flash_size) {
            return "a segment lies outside the flash";
        }
        if (!copy_out(image, segment.p_offset, 0, flash + segment.p_paddr, segment.p_filesz)) {
            return DAMAGED;
        }
    }
    return NULL;
}

/* Some functions in assembly give no size. They are taken to end where the next one starts. */
static void infer_size(const elf_image *image, image_function *function) {
    for (size_t i = 0; i < image->function_count; i++) {
        const uint32_t next = image->functions[i].address;
        if (next > function->address &&
            (!function->size || next - function->address < function->size)) {
            function->size = next - function->address;
        }
    }
}

static const char *load_functions(elf_image *image, const Elf32_Ehdr *header,
                                  const Elf32_Shdr *table) {
    Elf32_Shdr names;
    if (table->sh_size > image->file_size ||
        !copy_out(image, header->e_shoff, table->sh_link, &names, sizeof names)) {
        return DAMAGED;
    }
    const size_t count = table->sh_size / sizeof(Elf32_Sym);
    image->functions = calloc(count + 1, sizeof *image->functions);
    for (size_t i = 0; image->functions && i < count; i++) {
        Elf32_Sym symbol;
        if (!copy_out(image, table->sh_offset, i, &symbol, sizeof symbol) ||
            (uint64_t)names.sh_offset + symbol.st_name >= image->file_size) {
            return DAMAGED;
        }
        if (ELF32_ST_TYPE(symbol.st_info) == STT_FUNC) {
            image->functions[image->function_count++] =
                (image_function){(const char *)image->file + names.sh_offset + symbol.st_name,
                                 symbol.st_value & ~1U, symbol.st_size};
        }
    }
    for (size_t i = 0; image->functions && i < image->function_count; i++) {
        if (image->functions[i].size == 0) {
            infer_size(image, &image->functions[i]);
        }
    }
    return image->functions ? NULL : NO_MEMORY;
}

const char *image_load(elf_image *image, const char *path, uint8_t *flash, size_t flash_size) {
    const char *problem = read_file(image, path);
    if (problem) {
        return problem;
    }
    Elf32_Ehdr header;
    if (!copy_out(image, 0, 0, &header, sizeof header) ||
        memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 || header.e_machine != EM_ARM) {
        return "it is not an ELF file for Arm";
    }
    problem = load_segments(image, &header, flash, flash_size);
    for (unsigned i = 0; !problem && i < header.e_shnum; i++) {
        Elf32_Shdr section;
        if (!copy_out(image, header.e_shoff, i, &section, sizeof section)) {
            return DAMAGED;
        }
        if (section.sh_type == SHT_SYMTAB) {
            return load_functions(image, &header, &section);
        }
    }
    return problem;
}

void image_free(elf_image *image) {
    free(image->file);
    free(image->functions);
}
