/* The streaming filter. */
#include "pep/fir.h"

#include "arena.h"
#include "dsp/edge.h"
#include "dsp/kernels.h"
#include "numeric.h"

#include <string.h>

struct pep_fir {
    float *reversed_taps;
    float *line; /* samples that outputs still need, oldest first; at the start, the left edge */
    size_t tap_count;
    size_t capacity;
    size_t start; /* of the next output's samples in the line */
    size_t end;
    bool has_left_edge;
    pep_edge edge;
};

/* Spare room in the line, so that it is moved back only now and then. */
enum { LEAST_SPARE = 64 };

static pep_fir *lay_out_fir(arena *memory, size_t tap_count) {
    const size_t capacity = tap_count + max_size(tap_count, LEAST_SPARE);
    pep_fir *fir = ARENA_ARRAY(memory, pep_fir, 1);
    float *taps = ARENA_ARRAY(memory, float, tap_count);
    float *line = ARENA_ARRAY(memory, float, capacity);
    if (fir) {
        *fir = (pep_fir){
            .reversed_taps = taps, .line = line, .tap_count = tap_count, .capacity = capacity};
    }
    return fir;
}

size_t pep_fir_size(size_t tap_count) {
    if (tap_count < 1 || tap_count > PEP_FIR_MAX_TAPS) {
        return 0;
    }
    arena counted = arena_counting();
    lay_out_fir(&counted, tap_count);
    return arena_size(&counted);
}

pep_status pep_fir_init(pep_fir **fir, void *memory, size_t size, const float *taps,
                        size_t tap_count, pep_edge edge) {
    const size_t needed = pep_fir_size(tap_count);
    if (!fir || !memory || !taps || !needed || !edge_is_known(edge)) {
        return PEP_ERROR_ARGUMENT;
    }
    if (size < needed) {
        return PEP_ERROR_MEMORY;
    }
    arena room = arena_in(memory);
    *fir = lay_out_fir(&room, tap_count);
    (*fir)->edge = edge;
    for (size_t k = 0; k < tap_count; k++) {
        (*fir)->reversed_taps[k] = taps[tap_count - 1 - k];
    }
    return pep_fir_reset(*fir);
}

pep_status pep_fir_reset(pep_fir *fir) {
    if (!fir) {
        return PEP_ERROR_ARGUMENT;
    }
    fir->start = 0;
    fir->end = fir->tap_count / 2;
    fir->has_left_edge = false;
    return PEP_OK;
}

size_t pep_fir_latency(const pep_fir *fir) {
    return fir ? (fir->tap_count - 1) / 2 : 0;
}

/* The left edge is made as late as possible, since a reflection needs the samples that follow. */
static void make_left_edge(pep_fir *fir) {
    const size_t width = fir->tap_count / 2;
    for (size_t i = 0; !fir->has_left_edge && i < width; i++) {
        fir->line[i] = edge_sample(fir->line + width, fir->end - width,
                                   (ptrdiff_t)i - (ptrdiff_t)width, fir->edge);
    }
    fir->has_left_edge = true;
}

static void move_line_back(pep_fir *fir) {
    fir->end -= fir->start;
    memmove(fir->line, fir->line + fir->start, fir->end * sizeof *fir->line);
    fir->start = 0;
}

static size_t write_known_outputs(pep_fir *fir, float *output) {
    if (fir->end - fir->start < fir->tap_count) {
        return 0;
    }
    make_left_edge(fir);
    const size_t count = fir->end - fir->start - fir->tap_count + 1;
    pep_kernel_slide(fir->reversed_taps, fir->tap_count, fir->line + fir->start, output, count);
    fir->start += count;
    return count;
}

pep_status pep_fir_push(pep_fir *fir, const float *input, size_t count, float *output,
                        size_t *written) {
    if (!fir || !written || (count && (!input || !output))) {
        return PEP_ERROR_ARGUMENT;
    }
    *written = 0;
    for (size_t taken = 0; taken < count;) {
        if (fir->end == fir->capacity) {
            move_line_back(fir);
        }
        const size_t part = min_size(count - taken, fir->capacity - fir->end);
        memcpy(fir->line + fir->end, input + taken, part * sizeof *input);
        fir->end += part;
        taken += part;
        *written += write_known_outputs(fir, output + *written);
    }
    return PEP_OK;
}

pep_status pep_fir_flush(pep_fir *fir, float *output, size_t *written) {
    if (!fir || !output || !written) {
        return PEP_ERROR_ARGUMENT;
    }
    *written = 0;
    if (fir->end - fir->start > fir->tap_count / 2) {
        make_left_edge(fir);
        move_line_back(fir);
        /* Where the signal is shorter than the edge, the line holds its left edge too, and a
         * reflection of that continues the same pattern. */
        const size_t held = fir->end;
        for (size_t i = 0; i < pep_fir_latency(fir); i++) {
            fir->line[fir->end++] = edge_sample(fir->line, held, (ptrdiff_t)(held + i), fir->edge);
        }
        *written = write_known_outputs(fir, output);
    }
    return pep_fir_reset(fir);
}
