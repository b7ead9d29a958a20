/* The device logic on a serial link, stepped by cable.py through standard input and output.
 *
 * A request is two 16-bit counts, that many bytes for the device, and that many pairs of a BCG and
 * an ECG code. The answer is a 32-bit count and the bytes that the device sent. The argument is the
 * estimator's memory, in bytes. */
#include "host/board.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint8_t sent[1 << 20];
static uint32_t sent_count;

static void keep(const uint8_t *bytes, size_t length, void *context) {
    (void)context;
    if (length > sizeof sent - sent_count) {
        abort();
    }
    memcpy(sent + sent_count, bytes, length);
    sent_count += (uint32_t)length;
}

static bool serve_request(pep_host_board *board) {
    static uint8_t bytes[UINT16_MAX];
    uint16_t counts[2];
    if (fread(counts, sizeof counts, 1, stdin) != 1 ||
        fread(bytes, 1, counts[0], stdin) != counts[0]) {
        return false;
    }
    sent_count = 0;
    pep_host_board_write(board, bytes, counts[0]);
    int16_t pair[2];
    for (size_t i = 0; i < counts[1] && fread(pair, sizeof pair, 1, stdin) == 1; i++) {
        pep_host_board_play(board, &pair[0], &pair[1], 1);
    }
    fwrite(&sent_count, sizeof sent_count, 1, stdout);
    fwrite(sent, 1, sent_count, stdout);
    return fflush(stdout) == 0;
}

int main(int argc, char **argv) {
    static pep_host_board board;
    if (argc != 2 ||
        pep_host_board_init(&board, true, strtoul(argv[1], NULL, 10), keep, NULL) != PEP_OK) {
        return EXIT_FAILURE;
    }
    while (serve_request(&board)) {
    }
    return EXIT_SUCCESS;
}
