#include "review.h"

#include "outcome.h"

#include <stdlib.h>

/* About 7 MB of page, and more than a sitting's work. Decided periods come on top, since the page
 * must save them again; so each round of review brings up the next ones. */
enum { MOST_UNDECIDED = 1000 };

struct pep_kept_period {
    pep_fact *period;
    const pep_study_item *item;
    size_t place;
    double doubt;
};

/* No two are equal, so what is kept does not depend on the order of collecting. */
static int most_doubtful_first(const void *left, const void *right) {
    const struct pep_kept_period *one = left, *other = right;
    if (one->doubt != other->doubt) {
        return one->doubt > other->doubt ? -1 : 1;
    }
    if (one->item != other->item) {
        return one->item < other->item ? -1 : 1;
    }
    return (one->place > other->place) - (one->place < other->place);
}

static pep_fact *part_of(pep_fact *record, const char *name) {
    pep_fact *part = record->first;
    while (part && !same_text(part->name, name)) {
        part = part->next;
    }
    return part;
}

/* Each string of a digest's facts is a block of its own, unless it is empty. */
/* NOLINTNEXTLINE(misc-no-recursion): our own records are a few levels deep */
static void release(pep_fact *fact) {
    for (pep_fact *part = fact->first, *next = NULL; part; part = next) {
        next = part->next;
        release(part);
    }
    pep_release(fact->name && *fact->name ? fact->name : NULL);
    pep_release(fact->text && *fact->text ? fact->text : NULL);
    pep_release(fact);
}

static void detach(pep_fact *part) {
    pep_fact *whole = part->whole, *before = NULL;
    for (pep_fact *each = whole->first; each != part; each = each->next) {
        before = each;
    }
    *(before ? &before->next : &whole->first) = part->next;
    whole->last = whole->last == part ? before : whole->last;
    part->next = NULL;
}

static void leave_out(pep_fact *period) {
    pep_fact *left_out = part_of(period->whole->whole, "periods_left_out");
    if (left_out) {
        left_out->number++;
    }
    detach(period);
    release(period);
}

static void keep_most_doubtful(pep_study_review *review) {
    if (review->count > MOST_UNDECIDED) {
        qsort(review->periods, review->count, sizeof *review->periods, most_doubtful_first);
    }
    while (review->count > MOST_UNDECIDED) {
        leave_out(review->periods[--review->count].period);
    }
}

void pep_study_review_add(pep_job *job, pep_study_review *review, pep_study_item *item) {
    const pep_fact *periods = pep_fact_find(item->review, "periods");
    size_t place = 0;
    for (pep_fact *each = periods ? periods->first : NULL; each; each = each->next) {
        const char *decision = text_at(each, "decision");
        if (!decision || !*decision) {
            PUSH(job, review->periods, review->count,
                 (struct pep_kept_period){each, item, place++, fmax(number_at(each, "doubt"), 0)});
        }
    }
    if (review->count > 2 * (size_t)MOST_UNDECIDED) {
        keep_most_doubtful(review);
    }
}

static void move_into(pep_fact *list, pep_fact *record) {
    detach(record);
    record->name = NULL;
    record->whole = list;
    *(list->last ? &list->last->next : &list->first) = record;
    list->last = record;
}

static void set_text(pep_fact *record, const char *name, const char *text) {
    pep_fact *old = part_of(record, name);
    if (old) {
        detach(old);
    }
    pep_put_text(record, name, text);
}

/* A recording stays even if none of its periods does, or the saved corrections would lack it. */
void pep_study_review_publish(pep_job *job, pep_study_review *review, pep_study_items *study) {
    keep_most_doubtful(review);
    pep_fact *list = NULL;
    for (pep_study_item *item = study->items; item < study->items + study->count; item++) {
        if (item->review && !list) {
            list = pep_put_list(pep_facts_begin(job, "review"), "recordings");
        }
        if (item->review && list) {
            move_into(list, item->review);
            set_text(item->review, "name", item->name);
            set_text(item->review, "person", item->person);
        }
    }
}
