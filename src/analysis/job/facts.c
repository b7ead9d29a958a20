#include "job.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

pep_fact *pep_facts_begin(pep_job *job, const char *name) {
    pep_fact *record = pep_allocate(job, 1, sizeof *record);
    if (record) {
        *record = (pep_fact){.job = job, .kind = PEP_FACT_RECORD, .name = name};
    }
    if (record && name) {
        record->next = job->records;
        job->records = record;
    }
    return record;
}

pep_fact *pep_stored_begin(pep_job *job, const pep_stored_format *format) {
    pep_fact *record = pep_facts_begin(job, format->record);
    pep_put_text(record, "format", format->name);
    pep_put_number(record, "format_version", format->version);
    return record;
}

pep_fact *pep_put(pep_fact *whole, const char *name, pep_fact_kind kind) {
    pep_fact *part = whole ? pep_allocate(whole->job, 1, sizeof *part) : NULL;
    if (part) {
        *part = (pep_fact){.job = whole->job, .name = name, .kind = kind, .whole = whole};
        *(whole->last ? &whole->last->next : &whole->first) = part;
        whole->last = part;
    }
    return part;
}

pep_fact *pep_put_record(pep_fact *whole, const char *name) {
    return pep_put(whole, name, PEP_FACT_RECORD);
}

pep_fact *pep_put_list(pep_fact *whole, const char *name) {
    return pep_put(whole, name, PEP_FACT_LIST);
}

static double nine_digits(double value) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.9g", value);
    return !isfinite(value) || value == floor(value) ? value : strtod(digits, NULL);
}

static void put_value(pep_fact *whole, const char *name, pep_fact_kind kind, double value) {
    pep_fact *part = pep_put(whole, name, isfinite(value) ? kind : PEP_FACT_UNKNOWN);
    if (part) {
        part->number = value;
    }
}

void pep_put_number(pep_fact *whole, const char *name, double value) {
    put_value(whole, name, PEP_FACT_NUMBER, nine_digits(value));
}

void pep_put_exact(pep_fact *whole, const char *name, double value) {
    put_value(whole, name, PEP_FACT_NUMBER, value);
}

void pep_put_flag(pep_fact *whole, const char *name, bool value) {
    put_value(whole, name, PEP_FACT_FLAG, value);
}

void pep_put_interval(pep_fact *whole, const char *name, pep_confidence_interval interval) {
    pep_fact *ends = pep_put_list(whole, name);
    pep_put_number(ends, NULL, interval.low);
    pep_put_number(ends, NULL, interval.high);
}

static size_t utf8_length(const unsigned char *text) {
    const size_t length = 1U + (*text >= 0xC2) + (*text >= 0xE0) + (*text >= 0xF0);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0U) != 0x80U) {
            return 0;
        }
    }
    return *text < 0x80 || (length > 1 && *text <= 0xF4) ? length : 0;
}

void pep_put_text(pep_fact *whole, const char *name, const char *text) {
    pep_fact *part = pep_put(whole, name, text ? PEP_FACT_TEXT : PEP_FACT_UNKNOWN);
    if (!part || !text) {
        return;
    }
    pep_text copy = {.job = whole->job};
    for (size_t length = 0; *text; text += length ? length : 1) {
        length = utf8_length((const unsigned char *)text);
        pep_text_put_part(&copy, length ? text : "?", length ? length : 1);
    }
    part->text = pep_text_chars(&copy);
}

static const pep_fact *part_named(const pep_fact *whole, const char *name, size_t length) {
    char *end = NULL;
    unsigned long place = strtoul(name, &end, 10);
    const bool is_place = length && end == name + length;
    for (const pep_fact *part = whole->first; part; part = part->next) {
        if (part->name ? !strncmp(part->name, name, length) && !part->name[length]
                       : is_place && place-- == 0) {
            return part;
        }
    }
    return NULL;
}

const pep_fact *pep_fact_find(const pep_fact *fact, const char *path) {
    while (fact && path && *path) {
        const size_t length = strcspn(path, ".");
        fact = part_named(fact, path, length);
        path += length + (path[length] == '.');
    }
    return path ? fact : NULL;
}

const pep_fact *pep_fact_first(const pep_fact *fact) {
    return fact ? fact->first : NULL;
}

const pep_fact *pep_fact_next(const pep_fact *part) {
    return part && part->whole ? part->next : NULL;
}

pep_fact_kind pep_fact_kind_of(const pep_fact *fact) {
    return fact ? fact->kind : PEP_FACT_UNKNOWN;
}

const char *pep_fact_name(const pep_fact *fact) {
    return fact && fact->whole ? fact->name : NULL;
}

double pep_fact_number(const pep_fact *fact) {
    const pep_fact_kind kind = pep_fact_kind_of(fact);
    return kind == PEP_FACT_NUMBER || kind == PEP_FACT_FLAG ? fact->number : (double)NAN;
}

const char *pep_fact_text(const pep_fact *fact) {
    return fact ? fact->text : NULL;
}
