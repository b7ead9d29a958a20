#include "job.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const pep_rule *pep_rule_at(const pep_rule *const *lists, size_t index) {
    for (; *lists; lists++) {
        for (const pep_rule *rule = *lists; rule->name; rule++) {
            if (index-- == 0) {
                return rule;
            }
        }
    }
    return NULL;
}

static int place_among(const char *words, const char *wanted) {
    for (int place = 0; *words; place++) {
        const size_t length = strcspn(words, "|");
        if (length == strlen(wanted) && !strncmp(words, wanted, length)) {
            return place;
        }
        words += length + (words[length] == '|');
    }
    return -1;
}

int pep_yes_or_no(const char *word) {
    static const char *const ANSWERS[][2] = {
        {"no", "yes"}, {"false", "true"}, {"0", "1"}, {"n", "y"}};
    for (size_t i = 0; i < 2 * COUNT_OF(ANSWERS); i++) {
        if (pep_same_word(word, ANSWERS[i / 2][i % 2])) {
            return (int)(i % 2);
        }
    }
    return -1;
}

const char *pep_rule_complaint(const pep_rule *rule, const char *value) {
    double number = 0;
    const bool numeric = pep_parse_number(value, &number);
    switch (rule->type) {
    case SETTING_FLAG:
        return pep_yes_or_no(value) < 0 ? "yes or no" : NULL;
    case SETTING_CHOICE:
        return place_among(rule->choices, value) < 0 ? rule->choices : NULL;
    case SETTING_NUMBER:
        return numeric ? NULL : "a number";
    case SETTING_POSITIVE:
        return numeric && number > 0 ? NULL : "a positive number";
    case SETTING_COUNT:
        return numeric && number >= 0 && number <= UINT32_MAX && number == floor(number)
                   ? NULL
                   : "a whole number from 0 to 4294967295";
    default:
        return NULL;
    }
}

static const pep_setting *last_given(const pep_job *job, const char *name) {
    for (size_t i = job->setting_count; i-- > 0;) {
        const pep_setting *each = &job->settings[i];
        if (!strcmp(each->rule->name, name)) {
            return each->rule->type == SETTING_FLAG && !pep_yes_or_no(each->value) ? NULL : each;
        }
    }
    return NULL;
}

const char *pep_setting_text(const pep_job *job, const char *name) {
    const pep_setting *given = last_given(job, name);
    return given ? given->value : NULL;
}

bool pep_setting_given(const pep_job *job, const char *name) {
    return last_given(job, name) != NULL;
}

double pep_setting_number(const pep_job *job, const char *name, double otherwise) {
    const char *text = pep_setting_text(job, name);
    return text ? strtod(text, NULL) : otherwise;
}

float pep_setting_float(const pep_job *job, const char *name, float otherwise) {
    return (float)pep_setting_number(job, name, (double)otherwise);
}

int pep_setting_choice(const pep_job *job, const char *name, int otherwise) {
    const pep_setting *given = last_given(job, name);
    return given ? place_among(given->rule->choices, given->value) : otherwise;
}

pep_words pep_setting_values(pep_job *job, const char *name) {
    pep_words values = {0};
    for (size_t i = 0; i < job->setting_count; i++) {
        if (!strcmp(job->settings[i].rule->name, name)) {
            PUSH(job, values.items, values.count, job->settings[i].value);
        }
    }
    return values;
}

const char *pep_setting_required(pep_job *job, const char *name) {
    const char *text = pep_setting_text(job, name);
    if (!text) {
        pep_refuse(job, "--%s is missing; see 'pep %s --help'", name, job->task->name);
    }
    return text ? text : "";
}
