/* Runs a fuzz target on the files that are named, for builds without libFuzzer. */
#include "fuzz.h"

#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    static uint8_t bytes[1 << 20];
    PROMISE(argc > 1);
    for (int i = 1; i < argc; i++) {
        FILE *stream = fopen(argv[i], "rb");
        PROMISE(stream);
        const input content = {bytes, fread(bytes, 1, sizeof bytes, stream)};
        PROMISE(feof(stream));
        fclose(stream);
        fprintf(stderr, "Running: %s\n", argv[i]);
        uint8_t *copy = exact_copy(content);
        LLVMFuzzerTestOneInput(copy, content.size);
        free(copy);
    }
    return EXIT_SUCCESS;
}
