/* A job's settings: the rules that a task has for them, and their values. */
#ifndef PEP_ANALYSIS_SETTINGS_H
#define PEP_ANALYSIS_SETTINGS_H

#include "text.h"

typedef enum {
    SETTING_FLAG,
    SETTING_TEXT,
    SETTING_FILE,
    SETTING_CHOICE,
    SETTING_NUMBER,
    SETTING_POSITIVE,
    SETTING_COUNT /* a whole number, 0 or more */
} pep_setting_type;

typedef struct {
    const char *name; /* null ends a list */
    pep_setting_type type;
    const char *choices; /* set apart by bars */
} pep_rule;

typedef struct {
    const pep_rule *rule;
    const char *value;
} pep_setting;

/* Rule `index` of all the lists; null past the last. */
const pep_rule *pep_rule_at(const pep_rule *const *lists, size_t index);

/* What `value` should have been, or null if it will do. */
const char *pep_rule_complaint(const pep_rule *rule, const char *value);

/* 1 for a word that says yes, 0 for no, and -1 for any other. */
int pep_yes_or_no(const char *word);

/* The last value given, or else null, false or `otherwise`. A choice is its place among the words,
 * and a flag that says no is not given. */
const char *pep_setting_text(const pep_job *job, const char *name);
bool pep_setting_given(const pep_job *job, const char *name);
double pep_setting_number(const pep_job *job, const char *name, double otherwise);
float pep_setting_float(const pep_job *job, const char *name, float otherwise);
int pep_setting_choice(const pep_job *job, const char *name, int otherwise);

/* All the values that were given for the setting. */
pep_words pep_setting_values(pep_job *job, const char *name);

/* If the setting is missing, refuses the job and gives "". */
const char *pep_setting_required(pep_job *job, const char *name);

#endif
