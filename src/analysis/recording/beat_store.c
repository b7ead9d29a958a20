#include "beat_store.h"

#include "analysis/job/job.h"
#include "analysis/job/spool.h"
#include "numeric.h"

#include <math.h>
#include <string.h>

enum {
    EARLY_ROWS = 8192, /* about two hours stay in memory, and later rows are read by the page */
    PAGE_ROWS = 256,
    KEPT_SUMMARIES = 16,
    /* Quantiles come from a count of each value as the table prints it: -655 to 9830 ms. */
    BINS = 1 << 20,
    ZERO_BIN = 1 << 16
};

typedef struct {
    const pep_beat_column *column;
    pep_beat_range rows;
    pep_column_summary summary;
} kept_summary;

struct pep_beat_store {
    pep_spool *full_pages;
    size_t count;
    kept_summary kept[KEPT_SUMMARIES]; /* the latest, in a ring: many warnings ask for the same */
    size_t summaries;
    pep_beat_row early[EARLY_ROWS];
    pep_beat_row last_page[PAGE_ROWS];
    pep_beat_row read_page[PAGE_ROWS];
    size_t read_page_number;
    uint32_t bins[BINS]; /* all zero between summaries; only the few in use take up memory */
};

pep_beat_store *pep_beat_store_create(pep_job *job) {
    pep_spool *full_pages = pep_spool_create(job, PAGE_ROWS * sizeof(pep_beat_row));
    pep_beat_store *store = full_pages ? pep_allocate(job, 1, sizeof *store) : NULL;
    if (store) {
        store->full_pages = full_pages;
        store->read_page_number = SIZE_MAX;
    }
    return store;
}

void pep_beat_store_free(pep_beat_store *store) {
    if (store) {
        pep_spool_free(store->full_pages);
        pep_release(store);
    }
}

void pep_beat_store_add(pep_beat_store *store, const pep_beat_row *row) {
    if (store->count < EARLY_ROWS) {
        store->early[store->count++] = *row;
        return;
    }
    store->last_page[store->count++ % PAGE_ROWS] = *row;
    if (store->count % PAGE_ROWS == 0) {
        pep_spool_append(store->full_pages, store->last_page, sizeof store->last_page);
    }
}

pep_beat_range pep_beat_store_all(const pep_beat_store *store) {
    return (pep_beat_range){0, store->count};
}

const pep_beat_row *pep_beat_store_row(pep_beat_store *store, size_t index) {
    if (index < EARLY_ROWS) {
        return &store->early[index];
    }
    const size_t page = (index - EARLY_ROWS) / PAGE_ROWS;
    if (index / PAGE_ROWS == store->count / PAGE_ROWS) {
        return &store->last_page[index % PAGE_ROWS];
    }
    if (page != store->read_page_number) {
        pep_spool_read(store->full_pages, (uint64_t)page * sizeof store->read_page,
                       store->read_page, sizeof store->read_page);
    }
    store->read_page_number = page;
    return &store->read_page[index % PAGE_ROWS];
}

static double time_of_row(void *store, size_t index) {
    return pep_beat_store_row(store, index)->t_r_s;
}

pep_times pep_beat_store_times(pep_beat_store *store) {
    return (pep_times){time_of_row, store, store->count};
}

static size_t first_at_or_after(pep_beat_store *store, double time_s) {
    size_t low = 0;
    size_t high = store->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (pep_beat_store_row(store, middle)->t_r_s < time_s) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

pep_beat_range pep_beat_store_between(pep_beat_store *store, double from_s, double to_s) {
    const size_t first = first_at_or_after(store, from_s);
    return (pep_beat_range){first, to_s > from_s ? first_at_or_after(store, to_s) : first};
}

static size_t bin_of(double value, double scale) {
    return (size_t)min_d(max_d(round(value * scale) + ZERO_BIN, 0), BINS - 1);
}

static double value_of_rank(const pep_beat_store *store, size_t bin, double rank, double scale) {
    for (uint64_t passed = store->bins[bin]; (double)passed <= rank; passed += store->bins[bin]) {
        bin++;
    }
    return ((double)bin - ZERO_BIN) / scale;
}

static double quantile(const pep_beat_store *store, const pep_summary *of, double share,
                       double scale) {
    if (!of->count) {
        return (double)NAN;
    }
    const double rank = share * (double)(of->count - 1);
    const double below = value_of_rank(store, bin_of(of->min, scale), floor(rank), scale);
    const double above = value_of_rank(store, bin_of(of->min, scale), ceil(rank), scale);
    return below + (rank - floor(rank)) * (above - below);
}

static pep_column_summary summarize_column(pep_beat_store *store, pep_beat_range rows,
                                           const pep_beat_column *column) {
    const double scale = pow(10, column->heading.decimals);
    pep_tally tally = {{0}};
    for (size_t i = rows.first; i < rows.end; i++) {
        const double value = column->value(pep_beat_store_row(store, i), column->argument);
        if (isfinite(value)) {
            pep_tally_push(&tally, value);
            store->bins[bin_of(value, scale)]++;
        }
    }
    pep_column_summary summary;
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

pep_column_summary pep_beat_store_summary(pep_beat_store *store, pep_beat_range rows,
                                          const char *column_name) {
    const pep_beat_column *column = pep_beat_column_named(column_name);
    for (const kept_summary *kept = store->kept; kept < store->kept + KEPT_SUMMARIES; kept++) {
        if (kept->column == column && kept->rows.first == rows.first &&
            kept->rows.end == rows.end) {
            return kept->summary;
        }
    }
    const pep_column_summary summary = summarize_column(store, rows, column);
    store->kept[store->summaries++ % KEPT_SUMMARIES] = (kept_summary){column, rows, summary};
    return summary;
}
