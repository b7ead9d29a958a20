/* Lists the channels of the recording, or of a study's first, and says which a job would choose. */
#include "pep/study.h"
#include "request.h"
#include "roles.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CHANNELS = 1024 };

typedef struct {
    pep_channel channel;
    char digits[24];
    const char *value; /* its name, which holds in a study's other files too; or its number */
} listed_channel;

static struct {
    listed_channel items[MOST_CHANNELS];
    size_t count;
} channels;

static const char *text_in(const pep_fact *record, const char *path) {
    return pep_fact_text(pep_fact_find(record, path));
}

static double number_in(const pep_fact *record, const char *path) {
    return pep_fact_number(pep_fact_find(record, path));
}

static void add_first_listed(pep_job *job, pep_job *study) {
    pep_job *part = pep_study_part(study, pep_study_profiles(study));
    for (size_t i = 0; pep_job_input(part, i); i++) {
        if (!strcmp(role_by_content(pep_job_input(part, i)), ROLE_RECORDING)) {
            pep_job_add_file(job, pep_job_input(part, i));
        }
    }
    pep_job_free(part);
}

static pep_job *job_on_sample(const char *task, pep_job *study, bool is_study) {
    pep_job *job = request_reading_job(task);
    const given_file *file = NULL;
    for (size_t i = 0; !study && (file = request_file_at(i)) != NULL; i++) {
        if (has_role(file, ROLE_RECORDING) && !(is_study && pep_job_input(job, 0))) {
            pep_job_add_file(job, file->path);
        }
    }
    if (study) {
        add_first_listed(job, study);
    }
    return job;
}

static bool has_namesake(const pep_fact *files, const pep_fact *channel) {
    bool found = false;
    for (const pep_fact *file = pep_fact_first(files); file; file = pep_fact_next(file)) {
        for (const pep_fact *other = pep_fact_find(file, "channels.0"); other;
             other = pep_fact_next(other)) {
            found |= other != channel && !strcmp(text_in(other, "name"), text_in(channel, "name"));
        }
    }
    return found;
}

static void list_channel(const pep_fact *files, const pep_fact *facts) {
    listed_channel *item = &channels.items[channels.count++];
    item->channel = (pep_channel){.name = text_in(facts, "name"),
                                  .unit = text_in(facts, "unit"),
                                  .sensor = text_in(facts, "sensor"),
                                  .number = (size_t)number_in(facts, "number"),
                                  .rate_hz = number_in(facts, "rate_hz")};
    (void)snprintf(item->digits, sizeof item->digits, "%zu", item->channel.number);
    item->value =
        *item->channel.name && !has_namesake(files, facts) ? item->channel.name : item->digits;
    page_channel(item->value, facts);
}

/* Returns whether all have a rate. */
static bool list_channels(const pep_fact *files) {
    bool has_rates = true;
    for (const pep_fact *file = pep_fact_first(files); file; file = pep_fact_next(file)) {
        for (const pep_fact *each = pep_fact_find(file, "channels.0");
             each && channels.count < MOST_CHANNELS; each = pep_fact_next(each)) {
            list_channel(files, each);
            has_rates &= !isnan(number_in(each, "rate_hz"));
        }
    }
    return has_rates;
}

static void propose_channel(const char *field, const pep_fact *chosen) {
    for (size_t i = 0; i < channels.count; i++) {
        if ((double)channels.items[i].channel.number == number_in(chosen, "number")) {
            page_proposal(field, channels.items[i].value);
        }
    }
}

static void propose_as_analysed(const pep_fact *summary) {
    const char *sensor = text_in(summary, "sensor");
    const char *file_options = text_in(summary, "file_options");
    const pep_fact *chosen = pep_fact_find(summary, "channels");
    propose_channel("ecg", pep_fact_find(chosen, "ecg"));
    if (sensor) {
        propose_channel("wave", pep_fact_find(chosen, sensor));
        page_proposal("sensor",
                      number_in(summary, "impedance.differentiated") == 1 ? "impedance" : sensor);
    }
    page_proposal("origin", text_in(summary, "origin"));
    page_proposal("invert", file_options && strstr(file_options, "--invert") ? "yes" : "no");
}

static void propose_by_names(void) {
    static const char *const SENSORS[] = {"", "bcg", "scg", "icg"};
    const pep_channel *list[MOST_CHANNELS];
    size_t ecg = 0, wave = 0;
    pep_sensor sensor = PEP_SENSOR_NONE;
    for (size_t i = 0; i < channels.count; i++) {
        list[i] = &channels.items[i].channel;
    }
    if (!pep_choose_channels(list, channels.count, &ecg, &wave, &sensor)) {
        page_proposal("in_doubt", "yes");
    }
    page_proposal("ecg", channels.items[ecg].value);
    if (wave != SIZE_MAX) {
        page_proposal("wave", channels.items[wave].value);
        page_proposal("sensor", SENSORS[sensor]);
    }
}

/* Only a whole job knows of raw impedance and of the options that a file carries. */
static void propose_channels(pep_job *trial, bool has_rates) {
    if (!has_rates) {
        page_proposal("lacks_rate", "yes");
    }
    if (run_stage(trial, (stage){1, 2}) == PEP_OK && pep_job_facts(trial, "summary")) {
        propose_as_analysed(pep_job_facts(trial, "summary"));
    } else if (pep_job_status(trial) == PEP_ERROR_MEMORY) {
        tell_outcome(trial);
    } else {
        propose_by_names();
    }
    pep_job_free(trial);
}

static void survey(pep_job *study, bool is_study) {
    pep_job *info = job_on_sample("info", study, is_study);
    if (run_stage(info, (stage){0, 2}) == PEP_OK && pep_job_facts(info, "summary")) {
        page_summary(pep_job_summary(info));
        const bool has_rates =
            list_channels(pep_fact_find(pep_job_facts(info, "summary"), "files"));
        propose_channels(job_on_sample("analyze", study, is_study), has_rates);
    } else {
        tell_outcome(info);
    }
    pep_job_free(info);
}

void propose(const char *task) {
    const char *likely = guess_roles();
    pep_job *study = listed_study();
    task = *task && !study ? task : likely;
    page_proposal("task", task);
    if (study && pep_job_error(study)) {
        tell_outcome(study);
    } else if (study || request_first(ROLE_RECORDING)) {
        survey(study, !strcmp(task, "batch"));
    } else {
        page_error("none of these files is a recording; add one");
    }
    pep_job_free(study);
}
