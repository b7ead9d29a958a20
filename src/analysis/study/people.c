#include "people.h"

#include "analysis/recording/channels.h"

#include <string.h>

static pep_sensor sensor_of(const pep_study_item *item) {
    pep_sensor sensor = PEP_SENSOR_ICG;
    while (sensor != PEP_SENSOR_NONE && !pep_study_item_setting(item, pep_sensor_setting(sensor))) {
        sensor--;
    }
    return sensor;
}

static bool needs_profile(const pep_study_item *item) {
    const char *method = pep_study_item_setting(item, "method");
    return item->person && !pep_study_item_setting(item, "profile") &&
           (!method || strcmp(method, "classic") != 0);
}

/* One profile has one wave, so a second wish could only be ignored. */
static void refuse_second_near(pep_job *job, const pep_study_item *first,
                               const pep_study_item *item) {
    const char *own = pep_study_item_setting(item, "near");
    for (const pep_study_item *other = first; own && item->learnt_by != NO_PERSON && other < item;
         other++) {
        const char *near = pep_study_item_setting(other, "near");
        if (other->learnt_by == item->learnt_by && near && strcmp(near, own) != 0) {
            pep_fail(job, "'%s' and '%s' are of one person, and need the same 'near'", other->name,
                     item->name);
        }
    }
}

pep_study_items pep_study_people(pep_job *job, pep_study_items *recordings) {
    pep_study_items people = {0};
    for (pep_study_item *item = recordings->items; item < recordings->items + recordings->count;
         item++) {
        if (pep_study_item_setting(item, "pairs") && !needs_profile(item)) {
            pep_fail(job,
                     "the pairs of '%s' would not be used: they go with a 'person' whose profile "
                     "is learnt",
                     item->name);
        }
        size_t found = 0;
        while (needs_profile(item) && found < people.count &&
               !(pep_same_word(people.items[found].person, item->person) &&
                 sensor_of(&people.items[found]) == sensor_of(item))) {
            found++;
        }
        item->learnt_by = needs_profile(item) ? found : NO_PERSON;
        refuse_second_near(job, recordings->items, item);
        if (item->learnt_by == people.count) {
            PUSH(job, people.items, people.count, *item);
        }
    }
    pep_study_name_people(job, people.items, people.count);
    return people;
}

/* With copies of its strings, since a part may outlive its study. The wave is chosen from whole
 * recordings, whatever range of them is analysed. */
static pep_study_item copy_of(pep_job *job, const pep_study_item *item) {
    pep_study_item copy = {.name = pep_format(job, "%s", item->name)};
    for (size_t i = 0; i < item->files.count; i++) {
        pep_words_add(job, &copy.files, item->files.items[i]);
        pep_words_add(job, &job->inputs, item->files.items[i]);
    }
    for (size_t i = 0; i < item->setting_count; i++) {
        const pep_setting *each = &item->settings[i];
        if (strcmp(each->rule->name, "from") != 0 && strcmp(each->rule->name, "to") != 0) {
            PUSH(job, copy.settings, copy.setting_count,
                 (pep_setting){each->rule, pep_format(job, "%s", each->value)});
        }
    }
    return copy;
}

pep_job *pep_person_job(const pep_study_items *recordings, size_t index) {
    pep_job *job = pep_job_create("profile");
    pep_study_items *own = job ? pep_allocate(job, 1, sizeof *own) : NULL;
    for (size_t i = 0; own && i < recordings->count; i++) {
        const pep_study_item *item = &recordings->items[i];
        const char *near = pep_study_item_setting(item, "near");
        if (item->learnt_by == index) {
            PUSH(job, own->items, own->count, copy_of(job, item));
        }
        if (item->learnt_by == index && near) {
            pep_job_set(job, "near", near);
        }
    }
    if (job) {
        job->result = own;
    }
    return job;
}
