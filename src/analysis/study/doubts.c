#include "doubts.h"

#include "outcome.h"

typedef bool (*relation)(const pep_study_item *one, const pep_study_item *other);

typedef struct {
    const pep_study_item *one, *other;
} item_pair;

static const char *fact_of(const pep_study_item *item, const char *name) {
    return text_at(item->outcome, name);
}

static bool same_fact(const pep_study_item *one, const pep_study_item *other, const char *name) {
    return same_text(fact_of(one, name), fact_of(other, name));
}

static bool same_profile_file(const pep_study_item *one, const pep_study_item *other) {
    return same_text(pep_study_item_setting(one, "profile"),
                     pep_study_item_setting(other, "profile"));
}

/* The first two recordings with a PEP that are so related, or nulls. One example is enough to send
 * the user back to the list. */
static item_pair find_pair(const pep_study_items *study, relation holds) {
    const pep_study_item *end = study->items + study->count;
    for (const pep_study_item *one = study->items; one < end; one++) {
        for (const pep_study_item *other = study->items; other < end; other++) {
            if (one != other && holds(one, other) && fact_of(one, "sensor") &&
                fact_of(other, "sensor")) {
                return (item_pair){one, other};
            }
        }
    }
    return (item_pair){NULL, NULL};
}

static bool origins_differ(const pep_study_item *one, const pep_study_item *other) {
    return same_text(fact_of(one, "origin"), "r") && same_text(fact_of(other, "origin"), "q");
}

static bool only_one_is_raw(const pep_study_item *one, const pep_study_item *other) {
    return number_at(one->outcome, "impedance.differentiated") > 0 &&
           !(number_at(other->outcome, "impedance.differentiated") > 0) &&
           same_fact(one, other, "sensor");
}

/* A spreadsheet's merged cells name the person in their first row alone. */
static bool only_other_has_person(const pep_study_item *one, const pep_study_item *other) {
    return !one->person && other->learnt_by != NO_PERSON &&
           !pep_study_item_setting(one, "profile") && same_fact(one, other, "method");
}

static bool splits_person(const pep_study_item *one, const pep_study_item *other) {
    return one->person && other->person && pep_same_word(one->person, other->person) &&
           !same_profile_file(one, other) && same_fact(one, other, "sensor") &&
           same_fact(one, other, "method");
}

static bool shares_profile(const pep_study_item *one, const pep_study_item *other) {
    return one->person && other->person && !pep_same_word(one->person, other->person) &&
           pep_study_item_setting(one, "profile") && same_profile_file(one, other);
}

/* One file may hold several sensors, periods or people, so the settings must agree too. */
static bool repeats(const pep_study_item *one, const pep_study_item *other) {
    bool same =
        one->files.count == other->files.count && one->setting_count == other->setting_count;
    for (size_t i = 0; same && i < one->files.count; i++) {
        same = same_text(one->files.items[i], other->files.items[i]);
    }
    for (size_t i = 0; same && i < one->setting_count; i++) {
        same = one->settings[i].rule == other->settings[i].rule &&
               same_text(one->settings[i].value, other->settings[i].value);
    }
    return same;
}

static void doubt_people(pep_job *job, const pep_study_items *study) {
    item_pair found = find_pair(study, only_other_has_person);
    if (found.one) {
        pep_warn(job, "no_person",
                 "%s has no person though %s has, so its wave was chosen from it alone; name the "
                 "person in every row",
                 found.one->name, found.other->name);
    }
    found = find_pair(study, splits_person);
    if (found.one) {
        pep_warn(job, "split_person",
                 "%s and %s are of one person but not of one profile, so they may be timed on "
                 "different waves",
                 found.one->name, found.other->name);
    }
    found = find_pair(study, shares_profile);
    if (found.one) {
        pep_warn(job, "shared_profile",
                 "%s and %s are of different people, but were given the same profile",
                 found.one->name, found.other->name);
    }
}

void pep_study_doubt(pep_job *job, const pep_study_items *study) {
    item_pair found = find_pair(study, origins_differ);
    if (found.one) {
        pep_warn(job, "mixed_origins",
                 "PEP starts at R in %s and at QRS onset in %s, some 40 ms earlier; give all "
                 "recordings the same --origin",
                 found.one->name, found.other->name);
    }
    found = find_pair(study, only_one_is_raw);
    if (found.one) {
        pep_warn(job, "mixed_derivatives",
                 "dZ/dt is derived from Z in %s and is the recorder's own in %s, which may lag by "
                 "15 ms; give all recordings --impedance, or all --icg",
                 found.one->name, found.other->name);
    }
    found = find_pair(study, repeats);
    if (found.one) {
        pep_warn(job, "repeated_recording",
                 "%s and %s have the same files and options, so one recording counts twice",
                 found.one->name, found.other->name);
    }
    doubt_people(job, study);
}
