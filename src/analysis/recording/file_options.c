#include "file_options.h"

#include <string.h>

/* What a device knows of its signals. A file may be anybody's, so none of these names a path. */
static const char *const ALLOWED[] = {"ecg",    "bcg",    "scg",  "icg",     "impedance",
                                      "invert", "origin", "skew", "adc-step"};

static const pep_rule *rule_among(const pep_rule *const *lists, const char *name) {
    const pep_rule *rule = NULL;
    for (size_t i = 0; (rule = pep_rule_at(lists, i)) != NULL && strcmp(rule->name, name) != 0;
         i++) {
    }
    return rule;
}

static const pep_rule *allowed_rule(const pep_job *job, const char *option) {
    for (size_t i = 0; i < COUNT_OF(ALLOWED); i++) {
        if (!strncmp(option, "--", 2) && !strcmp(option + 2, ALLOWED[i])) {
            return rule_among(job->task->rules, ALLOWED[i]);
        }
    }
    return NULL;
}

static bool names_sensor(const char *name) {
    return !strcmp(name, "bcg") || !strcmp(name, "scg") || !strcmp(name, "icg") ||
           !strcmp(name, "impedance");
}

/* A flag that says no counts too, and any sensor stands for all. */
static bool is_settled(const pep_job *job, const char *name) {
    bool settled = false;
    for (size_t i = 0; i < job->setting_count; i++) {
        const char *given = job->settings[i].rule->name;
        settled |= !strcmp(given, name) || (names_sensor(given) && names_sensor(name));
    }
    return settled;
}

static const char *take_word(pep_job *job, const char **rest) {
    const size_t length = strcspn(*rest, " =");
    const char *word = pep_format(job, "%.*s", (int)length, *rest);
    *rest += length + strspn(*rest + length, " =");
    return word;
}

const char *pep_apply_file_options(const pep_feed *feed, const pep_rule *unused) {
    pep_job *job = feed->job;
    const pep_rule *const unused_lists[] = {unused, NULL};
    pep_text applied = {.job = job};
    for (const char *rest = feed->options; rest && *rest && pep_ok(job);) {
        const char *option = take_word(job, &rest);
        const bool has_value = *rest && strncmp(rest, "--", 2) != 0;
        const char *value = has_value ? take_word(job, &rest) : "yes";
        const pep_rule *rule = allowed_rule(job, option);
        if (!rule || pep_rule_complaint(rule, value) ||
            (!has_value && rule->type != SETTING_FLAG)) {
            pep_warn(job, "file_option", "'%.40s' in the file's analyze_with line was not applied",
                     option);
        } else if (!is_settled(job, rule->name) && !rule_among(unused_lists, rule->name)) {
            PUSH(job, job->settings, job->setting_count, (pep_setting){rule, value});
            pep_text_add(&applied, " %s%s%s", option, has_value ? " " : "", has_value ? value : "");
        }
    }
    return applied.length ? pep_text_chars(&applied) + 1 : NULL;
}
