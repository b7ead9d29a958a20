/* Each fact is its kind as a digit, its name, and then its text, its number, or its parts up to a
 * point. A string is its length, a colon and its bytes; a missing name is a lone colon. */
#include "digest.h"

#include "analysis/job/system.h"
#include "pep/study.h"

#include <stdlib.h>
#include <string.h>

static bool has_parts(const pep_fact *fact) {
    return fact->kind == PEP_FACT_LIST || fact->kind == PEP_FACT_RECORD;
}

static void write_string(pep_text *digest, const char *string) {
    if (string) {
        pep_text_add(digest, "%zu:%s", strlen(string), string);
    } else {
        pep_text_put(digest, ":");
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): our own records are a few levels deep */
static void write_fact(pep_text *digest, const char *name, const pep_fact *fact) {
    pep_text_add(digest, "%d", (int)pep_fact_kind_of(fact));
    write_string(digest, name);
    if (fact && has_parts(fact)) {
        for (const pep_fact *part = fact->first; part; part = part->next) {
            write_fact(digest, part->name, part);
        }
        pep_text_put(digest, ".");
    } else if (pep_fact_text(fact)) {
        write_string(digest, pep_fact_text(fact));
    } else if (pep_fact_kind_of(fact) != PEP_FACT_UNKNOWN) {
        pep_text_add(digest, "%.17g;", pep_fact_number(fact));
    }
}

const char *pep_job_digest(pep_job *part) {
    if (!part || (pep_ok(part) && !part->done)) {
        return NULL;
    }
    const pep_fact *summary = pep_job_facts(part, "summary");
    const pep_fact *review = pep_job_facts(part, "review");
    /* Its error is set aside, so that running out of memory now can be told from it. */
    const pep_status status = part->status;
    const char *error = part->error;
    part->status = PEP_OK;
    pep_fact *about = pep_facts_begin(part, NULL);
    pep_put_text(about, "error", error);
    pep_fact *codes = pep_put_list(about, "codes");
    for (size_t i = 0; i < part->warning_count; i++) {
        pep_put_text(codes, NULL, part->warnings[i].code);
    }
    const pep_locale locale = pep_locale_enter();
    pep_text digest = {.job = part};
    write_fact(&digest, "summary", status == PEP_OK ? summary : NULL);
    write_fact(&digest, "review", review);
    for (const pep_fact *each = pep_fact_first(about); each; each = each->next) {
        write_fact(&digest, each->name, each);
    }
    pep_locale_leave(locale);
    const bool whole = pep_ok(part);
    if (status != PEP_OK) {
        part->status = status;
        part->error = error;
    }
    return whole ? digest.chars : NULL;
}

/* Each returns where it ended, or null if the digest is malformed. */

static const char *read_string(pep_job *job, const char *at, const char **string) {
    const size_t digits = strspn(at, "0123456789");
    const size_t length = strtoul(at, NULL, 10);
    if (at[digits] != ':') {
        return NULL;
    }
    at += digits + 1;
    for (size_t i = 0; i < length; i++) {
        if (!at[i]) {
            return NULL;
        }
    }
    pep_text copy = {.job = job};
    pep_text_put_part(&copy, at, length);
    *string = digits ? pep_text_chars(&copy) : NULL;
    return at + length;
}

static const char *read_value(const char *at, pep_fact *fact) {
    if (fact->kind == PEP_FACT_TEXT) {
        return read_string(fact->job, at, &fact->text);
    }
    if (fact->kind == PEP_FACT_UNKNOWN || has_parts(fact)) {
        return at;
    }
    char *end = NULL;
    fact->number = strtod(at, &end);
    return *end == ';' ? end + 1 : NULL;
}

const pep_fact *pep_digest_read(pep_job *job, const char *digest) {
    pep_fact *root = pep_facts_begin(job, NULL);
    pep_fact *whole = root;
    while (whole && digest && *digest) {
        if (*digest == '.') {
            whole = whole->whole;
            digest++;
            continue;
        }
        const int kind = *digest - '0';
        const char *name = NULL;
        digest = kind >= 0 && kind <= PEP_FACT_RECORD ? read_string(job, digest + 1, &name) : NULL;
        pep_fact *fact = digest ? pep_put(whole, name, (pep_fact_kind)kind) : NULL;
        digest = fact ? read_value(digest, fact) : NULL;
        whole = fact && has_parts(fact) ? fact : whole;
    }
    return digest && whole == root && pep_fact_find(root, "codes") ? root : NULL;
}
