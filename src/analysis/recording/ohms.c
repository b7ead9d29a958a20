#include "ohms.h"

#include <string.h>

enum { LONGEST_UNIT = 32 };

/* The capital omega and the ohm sign are two characters. */
static const char *const OHMS[] = {"ohm", "ohms", "\xCE\xA9", "\xE2\x84\xA6"};
static const char *const PER_SECOND[] = {"/s",   "/sec",   "/second",   "s",   "sec",
                                         "pers", "persec", "persecond", "s-1", "sec-1"};
/* No chest has megohms, so an M in any case is milli. */
static const struct {
    const char *text;
    double factor;
} PREFIXES[] = {{"", 1}, {"m", 1e-3}, {"milli", 1e-3}, {"k", 1e3}, {"kilo", 1e3}};
static const char *const OTHER_UNITS[] = {"v",  "mv",  "uv",     "volt", "volts",
                                          "au", "adc", "counts", "lsb"};
static const char *const NO_UNITS[] = {"", "-", "?", "n/a", "none", "unknown"};

static bool is_one_of(const char *text, const char *const *words, size_t count) {
    while (count && !pep_same_word(text, words[count - 1])) {
        count--;
    }
    return count > 0;
}

/* Without what only sets its parts apart. False if it is too long for a unit. */
static bool squeeze(const char *text, char *squeezed) {
    size_t length = 0;
    for (; *text && length < LONGEST_UNIT; text++) {
        if (!strchr(" _.*^()[]", *text)) {
            squeezed[length++] = *text;
        }
    }
    squeezed[length] = '\0';
    return !*text;
}

static pep_unit_kind kind_after_prefix(const char *text) {
    pep_unit_kind kind = UNIT_OTHER;
    for (size_t i = 0; i < COUNT_OF(OHMS); i++) {
        const char *rest = pep_starts_with(text, OHMS[i]) ? text + strlen(OHMS[i]) : NULL;
        if (rest && is_one_of(rest, PER_SECOND, COUNT_OF(PER_SECOND))) {
            kind = UNIT_OHM_PER_S;
        } else if (rest && !*rest) {
            kind = UNIT_OHM;
        }
    }
    return kind;
}

/* UNIT_UNSTATED for a text that is no unit known here. */
static pep_ohm_unit parse(const char *text) {
    char unit[LONGEST_UNIT + 1];
    if (!squeeze(text, unit)) {
        return (pep_ohm_unit){UNIT_UNSTATED, 1};
    }
    for (size_t i = 0; i < COUNT_OF(PREFIXES); i++) {
        const pep_unit_kind kind = pep_starts_with(unit, PREFIXES[i].text)
                                       ? kind_after_prefix(unit + strlen(PREFIXES[i].text))
                                       : UNIT_OTHER;
        if (kind != UNIT_OTHER) {
            /* Squeezed, "ohm_s" reads as the plural. */
            const bool per_s = pep_ends_with(text, "_s");
            return (pep_ohm_unit){per_s ? UNIT_OHM_PER_S : kind, PREFIXES[i].factor};
        }
    }
    const bool other = is_one_of(unit, OTHER_UNITS, COUNT_OF(OTHER_UNITS));
    return (pep_ohm_unit){other ? UNIT_OTHER : UNIT_UNSTATED, 1};
}

pep_ohm_unit pep_ohm_unit_of(const pep_channel *channel) {
    pep_ohm_unit unit = parse(channel->unit);
    if (!is_one_of(channel->unit, NO_UNITS, COUNT_OF(NO_UNITS))) {
        unit.kind = unit.kind == UNIT_UNSTATED ? UNIT_OTHER : unit.kind;
        return unit;
    }
    for (const char *ending = channel->name; ending && unit.kind == UNIT_UNSTATED;
         ending = *ending ? strpbrk(ending + 1, " _([") : NULL) {
        unit = parse(ending);
    }
    return unit;
}
