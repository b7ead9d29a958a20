#include "clauses.h"

#include "outcome.h"

enum { MOST_VARIANTS = 5 };

typedef struct {
    const char *phrases[MOST_VARIANTS];
    size_t counts[MOST_VARIANTS + 1]; /* the last is of all further phrases */
    size_t count, recordings;
} variants;

bool pep_prose_covers(const pep_prose *prose, const pep_study_item *item) {
    return !text_at(item->outcome, "error") &&
           (!prose->sensor || same_text(text_at(item->outcome, "sensor"), prose->sensor));
}

static void count_variant(variants *found, const pep_text *phrase) {
    size_t at = 0;
    while (at < found->count && !same_text(found->phrases[at], pep_text_chars(phrase))) {
        at++;
    }
    if (at == found->count && at < MOST_VARIANTS) {
        found->phrases[found->count++] = pep_format(phrase->job, "%s", pep_text_chars(phrase));
    }
    found->counts[at]++;
}

static variants variants_of(const pep_prose *prose, pep_phrase phrase) {
    variants found = {.count = 0};
    pep_text own = {.job = prose->text.job};
    for (size_t i = 0; i < prose->study->count; i++) {
        pep_text_clear(&own);
        if (pep_prose_covers(prose, &prose->study->items[i])) {
            phrase(&prose->study->items[i], &own);
            found.recordings++;
        }
        if (own.length) {
            count_variant(&found, &own);
        }
    }
    pep_release(own.chars);
    return found;
}

bool pep_clause(pep_prose *prose, const char *lead, pep_phrase phrase, const char *tail) {
    const variants found = variants_of(prose, phrase);
    const size_t shown = found.count + (found.counts[MOST_VARIANTS] > 0);
    for (size_t i = 0; i < shown; i++) {
        pep_text_put(&prose->text, i ? " or " : lead);
        pep_text_put(&prose->text, i < found.count ? found.phrases[i] : "otherwise");
        if (found.counts[i] != found.recordings) {
            pep_text_add(&prose->text, " (%zu recording%s)", found.counts[i],
                         plural(found.counts[i]));
        }
    }
    pep_text_put(&prose->text, shown ? tail : "");
    return shown > 0;
}

void pep_prose_range(pep_text *out, double low, double high) {
    const char *from = pep_format(out->job, "%.5g", low), *to = pep_format(out->job, "%.5g", high);
    pep_text_put(out, from);
    if (!same_text(from, to)) {
        pep_text_add(out, " to %s", to);
    }
}
