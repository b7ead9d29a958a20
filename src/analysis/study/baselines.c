#include "baselines.h"

#include "outcome.h"

enum { MOST_NAMES_LISTED = 12 };

typedef struct {
    size_t named, usable;
    const pep_fact *period; /* the last usable one */
} search;

static void search_in(const pep_study_item *item, const char *name, search *found) {
    for (const pep_fact *period = first_period(item); period; period = pep_fact_next(period)) {
        if (pep_same_word(period_name(period), name)) {
            found->named++;
            found->usable += period_counts(period);
            found->period = period_counts(period) ? period : found->period;
        }
    }
}

static bool are_comparable(const pep_study_item *one, const pep_study_item *other) {
    return one->subject == other->subject &&
           same_text(text_at(one->outcome, "sensor"), text_at(other->outcome, "sensor"));
}

/* A recording that has lost its own baseline does not borrow that of another session. */
static search search_for(const pep_study_items *study, const pep_study_item *item,
                         const char *name) {
    search found = {0};
    search_in(item, name, &found);
    const bool has_own = found.named > 0;
    for (size_t i = 0; !has_own && i < study->count; i++) {
        if (are_comparable(item, &study->items[i])) {
            search_in(&study->items[i], name, &found);
        }
    }
    return found;
}

static bool anybody_has(const pep_study_items *study, const char *name) {
    search found = {0};
    for (size_t i = 0; !found.named && i < study->count; i++) {
        search_in(&study->items[i], name, &found);
    }
    return found.named > 0;
}

static const char *period_names(pep_job *job, const pep_study_items *study) {
    const char *listed[MOST_NAMES_LISTED];
    size_t count = 0;
    pep_text names = {.job = job};
    for (size_t i = 0; i < study->count; i++) {
        for (const pep_fact *each = first_period(&study->items[i]); each;
             each = pep_fact_next(each)) {
            const char *name = period_name(each);
            size_t at = 0;
            while (at < count && !same_text(listed[at], name)) {
                at++;
            }
            if (at == MOST_NAMES_LISTED) {
                pep_text_put(&names, " and more");
                return pep_text_chars(&names);
            }
            if (at == count) {
                pep_text_add(&names, "%s'%s'", count ? ", " : "", name);
                listed[count++] = name;
            }
        }
    }
    return pep_text_chars(&names);
}

static const char *why_lost(pep_job *job, const pep_study_item *item, const char *name,
                            search found) {
    if (found.usable) {
        return pep_format(job, "no change is given, as %zu periods could be the baseline '%s'",
                          found.usable, name);
    }
    if (found.named) {
        return pep_format(job, "no change is given, as the baseline '%s' is missing or dropped",
                          name);
    }
    return pep_format(job, "no change is given, as there is no period '%s' %s", name,
                      item->person ? "of this person and sensor"
                                   : "in it, and no person is named to find one by");
}

/* Once for a person, however many recordings it costs. */
static void warn_of_loss(pep_job *job, const pep_study_items *study, const pep_study_item *item,
                         bool has_several) {
    for (const pep_study_item *other = study->items; other < item; other++) {
        if (other->subject == item->subject &&
            same_text(other->lost_baseline, item->lost_baseline)) {
            return;
        }
    }
    pep_warn(job, has_several ? "two_baselines" : "no_baseline", "%s: %s",
             item->person ? item->person : item->name, item->lost_baseline);
}

static bool is_listed(pep_words names, const char *name) {
    for (size_t i = 0; i < names.count; i++) {
        if (same_text(names.items[i], name)) {
            return true;
        }
    }
    return false;
}

void pep_study_find_baselines(pep_job *job, pep_study_items *study) {
    pep_words unknown = {0};
    for (pep_study_item *item = study->items; item < study->items + study->count; item++) {
        const char *name = pep_study_item_setting(item, "baseline");
        if (!name || !first_period(item) || is_listed(unknown, name)) {
            continue;
        }
        const search found = search_for(study, item, name);
        if (found.usable == 1) {
            item->baseline = found.period;
        } else if (found.named || anybody_has(study, name)) {
            item->lost_baseline = why_lost(job, item, name, found);
            warn_of_loss(job, study, item, found.usable > 1);
        } else {
            pep_words_add(job, &unknown, name);
            pep_warn(job, "unknown_baseline",
                     "no recording has a period '%s' to be the baseline; the periods are %s", name,
                     period_names(job, study));
        }
    }
}
