#include "people.h"

#include "analysis/job/system.h"
#include "analysis/recording/analysis.h"
#include "analysis/recording/channels.h"

#include <string.h>

static pep_sensor named_sensor(const pep_study_item *item) {
    pep_sensor sensor = PEP_SENSOR_ICG;
    if (pep_study_item_setting(item, "impedance")) {
        return sensor;
    }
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

/* The sensor that the analysis will choose. A file's faults are left for it to report, and a pipe
 * cannot be opened twice. */
static pep_sensor sensor_in_files(pep_job *job, const pep_study_item *item) {
    for (size_t i = 0; i < item->files.count; i++) {
        if (pep_is_pipe(item->files.items[i])) {
            return PEP_SENSOR_NONE;
        }
    }
    pep_job *part = pep_study_item_job(item, "profile");
    const pep_analysis_plan plan = {.paths = item->files.items, .path_count = item->files.count};
    const pep_analysis *recording = part ? pep_analysis_open(part, plan) : NULL;
    const pep_sensor sensor = recording ? recording->sensor : PEP_SENSOR_NONE;
    if (!part || part->status == PEP_ERROR_MEMORY) {
        pep_require(job, PEP_ERROR_MEMORY);
    }
    pep_job_free(part);
    return sensor;
}

/* Where only some of a person's rows name the sensor, the files tell which the others join. */
static pep_sensor sensor_of(pep_job *job, const pep_study_items *all, const pep_study_item *item) {
    const pep_sensor named = named_sensor(item);
    for (size_t i = 0; named == PEP_SENSOR_NONE && i < all->count; i++) {
        const pep_study_item *other = &all->items[i];
        if (needs_profile(other) && pep_same_word(other->person, item->person) &&
            named_sensor(other) != PEP_SENSOR_NONE) {
            return sensor_in_files(job, item);
        }
    }
    return named;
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
        item->sensor = needs_profile(item) ? sensor_of(job, recordings, item) : PEP_SENSOR_NONE;
        size_t found = 0;
        while (needs_profile(item) && found < people.count &&
               !(pep_same_word(people.items[found].person, item->person) &&
                 people.items[found].sensor == item->sensor)) {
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
