#include "beat_store.h"

#include "diagnostics.h"
#include "output.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    PAGE_ROWS = 256,
    /* Quantiles come from a count of each value as the table prints it: -655 to 9830 ms. */
    BINS = 1 << 20,
    ZERO_BIN = 1 << 16
};

struct beat_store {
    FILE *file; /* made when the first page is full */
    size_t count;
    beat_row last_page[PAGE_ROWS];
    beat_row read_page[PAGE_ROWS];
    size_t read_page_number;
    uint32_t bins[BINS]; /* all zero between summaries; only the few in use take up memory */
};

beat_store *beat_store_create(void) {
    beat_store *store = allocate(1, sizeof *store);
    store->read_page_number = SIZE_MAX;
    return store;
}

void beat_store_free(beat_store *store) {
    if (store && store->file) {
        fclose(store->file);
    }
    free(store);
}

NO_RETURN static void fail_to_keep(void) {
    fail(EXIT_NO_RESULT, "cannot keep the beats in a temporary file (see TMPDIR): %s",
         strerror(errno));
}

void beat_store_add(beat_store *store, const beat_row *row) {
    store->last_page[store->count++ % PAGE_ROWS] = *row;
    if (store->count % PAGE_ROWS) {
        return;
    }
    store->file = store->file ? store->file : output_scratch();
    if (!fwrite(store->last_page, sizeof store->last_page, 1, store->file) ||
        fflush(store->file) != 0) {
        fail_to_keep();
    }
}

beat_range beat_store_all(const beat_store *store) {
    return (beat_range){0, store->count};
}

const beat_row *beat_store_row(beat_store *store, size_t index) {
    const size_t page = index / PAGE_ROWS;
    if (page == store->count / PAGE_ROWS) {
        return &store->last_page[index % PAGE_ROWS];
    }
    const size_t size = sizeof store->read_page;
    if (page != store->read_page_number && pread(fileno(store->file), store->read_page, size,
                                                 (off_t)page * (off_t)size) != (ssize_t)size) {
        fail_to_keep();
    }
    store->read_page_number = page;
    return &store->read_page[index % PAGE_ROWS];
}

static size_t first_at_or_after(beat_store *store, double time_s) {
    size_t low = 0;
    size_t high = store->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (beat_store_row(store, middle)->t_r_s < time_s) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

beat_range beat_store_between(beat_store *store, double from_s, double to_s) {
    const size_t first = first_at_or_after(store, from_s);
    return (beat_range){first, to_s > from_s ? first_at_or_after(store, to_s) : first};
}

static size_t bin_of(double value, double scale) {
    return (size_t)fmin(fmax(round(value * scale) + ZERO_BIN, 0), BINS - 1);
}

static double value_of_rank(const beat_store *store, size_t bin, double rank, double scale) {
    for (uint64_t passed = store->bins[bin]; (double)passed <= rank; passed += store->bins[bin]) {
        bin++;
    }
    return ((double)bin - ZERO_BIN) / scale;
}

static double quantile(const beat_store *store, const pep_summary *of, double share, double scale) {
    if (!of->count) {
        return (double)NAN;
    }
    const double rank = share * (double)(of->count - 1);
    const double below = value_of_rank(store, bin_of(of->min, scale), floor(rank), scale);
    const double above = value_of_rank(store, bin_of(of->min, scale), ceil(rank), scale);
    return below + (rank - floor(rank)) * (above - below);
}

column_summary beat_store_summary(beat_store *store, beat_range rows, const char *column_name) {
    const beat_column *column = beat_column_named(column_name);
    const double scale = pow(10, column->decimals);
    pep_tally tally = {{0}};
    for (size_t i = rows.first; i < rows.end; i++) {
        const double value = column->value(beat_store_row(store, i), column->argument);
        if (isfinite(value)) {
            pep_tally_push(&tally, value);
            store->bins[bin_of(value, scale)]++;
        }
    }
    column_summary summary;
    const bool any = pep_tally_summary(&tally, &summary.moments) == PEP_OK;
    summary.lower_quartile = quantile(store, &summary.moments, 0.25, scale);
    summary.median = quantile(store, &summary.moments, 0.5, scale);
    summary.upper_quartile = quantile(store, &summary.moments, 0.75, scale);
    if (any) {
        const size_t first = bin_of(summary.moments.min, scale);
        const size_t last = bin_of(summary.moments.max, scale);
        memset(store->bins + first, 0, (last - first + 1) * sizeof *store->bins);
    }
    return summary;
}
