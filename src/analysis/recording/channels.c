#include "channels.h"

#include "ohms.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_NAME = 512 };

/* Words of a name, in lower case and between spaces. The ECG takes the place of "no sensor". */
static const char *const SENSOR_WORDS[][9] = {
    [PEP_SENSOR_NONE] = {" ecg ", " ekg ", " mlii ", " lead ", " electrocardiogram "},
    [PEP_SENSOR_BCG] = {" bcg ", " ballistocardiogram "},
    [PEP_SENSOR_SCG] = {" scg ", " seismocardiogram "},
    [PEP_SENSOR_ICG] = {" dzdt ", " dz dt ", " icg "},
};
/* Channels that a sensor's word is in, but that are not its wave. */
static const char *const DERIVED[] = {" rate ",   " hr ",      " bpm ",       " rr ",
                                      " status ", " quality ", " magnitude ", " off ",
                                      " marker ", " peaks ",   NULL};
/* In an ICG's name this is the impedance itself, not its derivative. */
static const char *const IMPEDANCE[] = {" z ", NULL};
/* A cardiograph, and what it calls Z. Without the first, Z may be of breathing or of the skin. */
static const char *const CARDIOGRAPH[] = {" dzdt ", " dz dt ", " icg ", " ebi ", " nico ", NULL};
static const char *const Z_WORDS[] = {" z ", " magnitude ", " impedance ", NULL};
static const char *const NOT_Z[] = {" phase ", " resp ", " respiration ", " eda ", " gsr ",
                                    " skin ",  NULL};
static const char *const ACCELERATION[] = {" acc ", " accel ", " acceleration ", " xyz ", " az ",
                                           " ay ",  NULL};

/* Of a name or a unit that no ECG and no sensor of PEP has. */
static const char *const OTHER_SIGNALS[] = {" phase ", " deg ",       " degrees ", " dps ",
                                            " rad ",   " gyro ",      " gyr ",     " gyroscope ",
                                            " ppg ",   " pleth ",     " resp ",    " respiration ",
                                            " eda ",   " gsr ",       " trigger ", " ttl ",
                                            " mmhg ",  " magnitude ", NULL};

/* Among several leads, the first of these finds the beats: lead II has the tallest R. */
static const char *const USUAL_LEADS[] = {"ecg", "ekg", "mlii", "lead_ii", "ecg_ii", "ii"};

const char *pep_sensor_setting(pep_sensor sensor) {
    static const char *const SETTINGS[] = {NULL, "bcg", "scg", "icg", "ppg"};
    return SETTINGS[sensor];
}

static bool says_any(const pep_channel *channel, const char *const *words) {
    char text[LONGEST_NAME];
    snprintf(text, sizeof text, " %s %s %s ", channel->name, channel->sensor, channel->unit);
    for (char *at = text; *at; at++) {
        *at = (char)pep_lower(*at);
        *at = (char)(*at >= 'a' && *at <= 'z' ? *at : ' ');
    }
    while (*words && !strstr(text, *words)) {
        words++;
    }
    return *words != NULL;
}

/* A stream called "ECG" gives that name to all its channels, and only their labels differ. */
static bool is_labelled_otherwise(const pep_channel *channel, pep_sensor sensor) {
    const pep_channel label = {.name = "", .unit = "", .sensor = channel->sensor};
    bool otherwise = (sensor == PEP_SENSOR_NONE || sensor == PEP_SENSOR_ICG) &&
                     (says_any(&label, IMPEDANCE) || says_any(&label, ACCELERATION));
    for (pep_sensor other = PEP_SENSOR_NONE; other <= PEP_SENSOR_ICG; other++) {
        otherwise |= says_any(&label, SENSOR_WORDS[other]);
    }
    return otherwise && !says_any(&label, SENSOR_WORDS[sensor]);
}

static bool is_named_for(const pep_channel *channel, pep_sensor sensor) {
    return says_any(channel, SENSOR_WORDS[sensor]) && !is_labelled_otherwise(channel, sensor) &&
           !says_any(channel, DERIVED) && !says_any(channel, OTHER_SIGNALS) &&
           (sensor != PEP_SENSOR_ICG || !says_any(channel, IMPEDANCE));
}

static bool may_be_z(const pep_channel *channel) {
    static const char *const PLAINLY[] = {" impedance ", NULL};
    const pep_unit_kind unit = pep_ohm_unit_of(channel).kind;
    return unit != UNIT_OHM_PER_S && !says_any(channel, NOT_Z) &&
           (unit == UNIT_OHM || says_any(channel, PLAINLY) ||
            (says_any(channel, CARDIOGRAPH) && says_any(channel, Z_WORDS)));
}

typedef struct {
    const pep_channel *const *items;
    size_t count;
} channel_list;

typedef struct {
    size_t count, first;
    pep_sensor sensor; /* of the first */
} candidates;

static candidates candidates_for(channel_list channels, pep_sensor least, pep_sensor most,
                                 size_t taken) {
    candidates found = {0, NO_CHANNEL, PEP_SENSOR_NONE};
    for (size_t i = 0; i < channels.count; i++) {
        for (pep_sensor sensor = least; i != taken && sensor <= most; sensor++) {
            if (is_named_for(channels.items[i], sensor) && found.count++ == 0) {
                found = (candidates){1, i, sensor};
            }
        }
    }
    return found;
}

static size_t first_accelerometer(channel_list channels, size_t taken) {
    for (size_t i = 0; i < channels.count; i++) {
        if (i != taken && says_any(channels.items[i], ACCELERATION)) {
            return i;
        }
    }
    return NO_CHANNEL;
}

typedef struct {
    pep_channel_choice choice; /* its ECG is past the last channel if none is free */
    const char *doubt;         /* or null */
    bool has_unnamed_axis;
} guess;

/* Fills in what `told` leaves open. No axis of an accelerometer is guessed: its name does not say
 * how it lay, and a wrong one gives a PEP too. */
static guess guess_by_names(channel_list channels, pep_channel_choice told, bool ecg_alone) {
    const candidates ecgs = candidates_for(channels, PEP_SENSOR_NONE, PEP_SENSOR_NONE, told.wave);
    candidates waves = {told.wave != NO_CHANNEL, told.wave, told.sensor};
    if (!waves.count && !ecg_alone) {
        waves = candidates_for(channels, PEP_SENSOR_BCG, PEP_SENSOR_ICG, ecgs.first);
    }
    const size_t axis = waves.count ? NO_CHANNEL : first_accelerometer(channels, ecgs.first);
    const size_t taken = waves.count ? waves.first : axis;
    const size_t first_free = taken == 0;
    guess best = {{ecgs.count ? ecgs.first : first_free, waves.first, waves.sensor, true, false},
                  NULL,
                  axis != NO_CHANNEL && !ecg_alone};
    if (ecgs.count != 1) {
        best.doubt = "the names do not say which channel is the ECG";
    } else if (waves.count > 1) {
        best.doubt = "several channels could be the sensor";
    }
    return best;
}

bool pep_choose_channels(const pep_channel *const *channels, size_t count, size_t *ecg,
                         size_t *wave, pep_sensor *sensor) {
    if (!channels || !ecg || !wave || !sensor) {
        return false;
    }
    const pep_channel_choice untold = {NO_CHANNEL, NO_CHANNEL, PEP_SENSOR_NONE, true, false};
    const guess best = guess_by_names((channel_list){channels, count}, untold, false);
    const bool has_ecg = best.choice.ecg < count;
    *ecg = has_ecg ? best.choice.ecg : 0;
    *wave = has_ecg ? best.choice.wave : NO_CHANNEL;
    *sensor = has_ecg ? best.choice.sensor : PEP_SENSOR_NONE;
    return !best.doubt;
}

static const char *setting_of(pep_channel_choice choice) {
    return choice.is_impedance ? "impedance" : pep_sensor_setting(choice.sensor);
}

static void suggest(const pep_feed *feed, pep_fact *suggestion, const char *setting, size_t index) {
    const pep_channel *channel = feed->channels[index];
    size_t found = NO_CHANNEL;
    const bool usable = feed->kind->find(feed, channel->name, &found, false) && found == index &&
                        *channel->name != '-';
    pep_put_text(suggestion, setting,
                 usable ? channel->name : pep_format(feed->job, "%zu", channel->number));
}

static void ask(const pep_feed *feed, guess best, bool ecg_alone) {
    pep_job *job = feed->job;
    const char *path = feed->channels[0]->path;
    if (best.choice.ecg == feed->count) {
        pep_refuse(job, "%s has the sensor's channel alone; add the file with the ECG", path);
        return;
    }
    pep_fact *suggestion = pep_facts_begin(job, "suggestion");
    suggest(feed, suggestion, "ecg", best.choice.ecg);
    if (best.choice.wave != NO_CHANNEL) {
        suggest(feed, suggestion, setting_of(best.choice), best.choice.wave);
    }
    pep_text list = {.job = job};
    for (size_t i = 0; i < feed->count; i++) {
        const pep_channel *channel = feed->channels[i];
        pep_text_add(&list, *channel->sensor ? "\n  %3zu  %s (%s)" : "\n  %3zu  %s%s",
                     channel->number, channel->name, channel->sensor);
    }
    pep_refuse(job, "%s: %s. The channels are:%s\nName the ECG%s.%s", path, best.doubt,
               pep_text_chars(&list),
               ecg_alone ? ", or a column of intervals, with --ecg or --rr"
                         : ", and for PEP one of --bcg, --scg, --icg and --impedance",
               isnan(feed->channels[best.choice.ecg]->rate_hz)
                   ? " Add the sampling rate too, with --fs."
                   : "");
}

static pep_channel_choice as_told(const pep_feed *feed) {
    pep_job *job = feed->job;
    const char *ecg = pep_setting_text(job, "ecg");
    pep_channel_choice choice = {ecg ? pep_feed_find(feed, ecg) : NO_CHANNEL, NO_CHANNEL,
                                 PEP_SENSOR_NONE, !ecg, false};
    static const pep_channel_choice WAYS[] = {{.sensor = PEP_SENSOR_BCG},
                                              {.sensor = PEP_SENSOR_SCG},
                                              {.sensor = PEP_SENSOR_ICG},
                                              {.sensor = PEP_SENSOR_ICG, .is_impedance = true}};
    for (size_t i = 0; i < COUNT_OF(WAYS); i++) {
        const char *name = pep_setting_text(job, setting_of(WAYS[i]));
        if (name && choice.sensor != PEP_SENSOR_NONE) {
            pep_refuse(job, "give one of --bcg, --scg, --icg and --impedance");
        } else if (name) {
            choice.sensor = WAYS[i].sensor;
            choice.is_impedance = WAYS[i].is_impedance;
            choice.wave = pep_feed_find(feed, name);
        }
    }
    if (ecg && choice.wave == choice.ecg) {
        pep_refuse(job, "the ECG and the sensor are the same column");
    }
    return choice;
}

static bool is_named_otherwise(const pep_channel *channel, pep_sensor sensor) {
    const bool accelerates = sensor == PEP_SENSOR_BCG || sensor == PEP_SENSOR_SCG;
    bool otherwise =
        says_any(channel, OTHER_SIGNALS) || (!accelerates && says_any(channel, ACCELERATION));
    for (pep_sensor other = PEP_SENSOR_NONE; other <= PEP_SENSOR_ICG; other++) {
        /* A lab may call either axis by either name. */
        const bool alike = accelerates && (other == PEP_SENSOR_BCG || other == PEP_SENSOR_SCG);
        otherwise |= !alike && is_named_for(channel, other);
    }
    return otherwise && !is_named_for(channel, sensor);
}

static void warn_if_misnamed(pep_job *job, const pep_channel *channel, pep_channel_choice as) {
    if (!channel || (as.is_impedance && may_be_z(channel))) {
        return;
    }
    if (is_named_otherwise(channel, as.sensor)) {
        pep_warn(job, "misnamed_channel",
                 "'%s'%s%s is taken for --%s, but its name or its unit is that of another signal",
                 channel->name, *channel->unit ? " in " : "", channel->unit,
                 as.sensor == PEP_SENSOR_NONE ? "ecg" : setting_of(as));
    }
}

static void warn_of_names(const pep_feed *feed, pep_channel_choice choice) {
    const pep_channel *ecg = pep_feed_channel(feed, choice.ecg);
    const pep_channel *wave = pep_feed_channel(feed, choice.wave);
    if (ecg && wave && is_named_for(wave, PEP_SENSOR_NONE) && !is_named_for(ecg, PEP_SENSOR_NONE)) {
        pep_warn(feed->job, "swapped_channels",
                 "'%s' is taken as the sensor and '%s' as the ECG; are the two swapped?",
                 wave->name, ecg->name);
    } else {
        warn_if_misnamed(feed->job, ecg, (pep_channel_choice){.sensor = PEP_SENSOR_NONE});
        warn_if_misnamed(feed->job, wave, choice);
    }
}

/* For a recording without a sensor's wave. Takes Z if one channel alone is a cardiograph's, and
 * otherwise returns one that may be Z, or NO_CHANNEL. */
static size_t look_for_z(const pep_feed *feed, pep_channel_choice *choice) {
    size_t possible = NO_CHANNEL;
    size_t sure_count = 0;
    for (size_t i = feed->count; i-- > 0;) {
        if (i != choice->ecg && may_be_z(feed->channels[i])) {
            const bool sure = says_any(feed->channels[i], CARDIOGRAPH);
            possible = sure || !sure_count ? i : possible;
            sure_count += sure;
        }
    }
    if (sure_count != 1) {
        return possible;
    }
    *choice = (pep_channel_choice){choice->ecg, possible, PEP_SENSOR_ICG, true, true};
    return NO_CHANNEL;
}

pep_channel_choice pep_channels_choose(const pep_feed *feed, bool ecg_alone) {
    pep_channel_choice told = as_told(feed);
    if (!told.by_name || !pep_ok(feed->job)) {
        warn_of_names(feed, told);
        return told;
    }
    for (size_t i = 0; ecg_alone && i < COUNT_OF(USUAL_LEADS); i++) {
        if (feed->kind->find(feed, USUAL_LEADS[i], &told.ecg, false)) {
            return told;
        }
    }
    guess best = guess_by_names((channel_list){feed->channels, feed->count}, told, ecg_alone);
    best.choice.is_impedance = told.is_impedance;
    const size_t z =
        best.choice.wave == NO_CHANNEL && !ecg_alone ? look_for_z(feed, &best.choice) : NO_CHANNEL;
    if (best.doubt) {
        ask(feed, best, ecg_alone);
    } else if (z != NO_CHANNEL) {
        pep_warn(feed->job, "unused_impedance",
                 "'%s' may be the chest's impedance Z; if it is, add --impedance %zu for PEP",
                 pep_channel_label(feed->job, feed->channels[z]), feed->channels[z]->number);
    } else if (best.has_unnamed_axis && best.choice.wave == NO_CHANNEL) {
        pep_warn(feed->job, "unnamed_axis",
                 "no axis of the accelerometer is named as a BCG or an SCG; for PEP, add --bcg or "
                 "--scg with one");
    }
    return best.choice;
}
