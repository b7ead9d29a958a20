#include "channels.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const option CHANNEL_OPTIONS[] = {
    {"ecg", OPTION_TEXT, "NAME",
     "the ECG's column, by name or by number (default: the one named so)"},
    {"bcg", OPTION_TEXT, "NAME", "head-to-foot acceleration; PEP ends at its I wave"},
    {"scg", OPTION_TEXT, "NAME", "acceleration into the chest; PEP ends at AO"},
    {"icg", OPTION_TEXT, "NAME", "impedance dZ/dt; PEP ends at B"},
    {"invert", OPTION_FLAG, NULL, "that sensor is upside down"},
    {0},
};

/* Words of a name, in lower case and between spaces. The ECG takes the place of "no sensor". */
static const char *const WORDS[][9] = {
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
static const char *const ACCELERATION[] = {" acc ", " accel ", " acceleration ", " xyz ", " az ",
                                           " ay ",  NULL};

const char *sensor_option(pep_sensor sensor) {
    static const char *const OPTIONS[] = {NULL, "bcg", "scg", "icg", "ppg"};
    return OPTIONS[sensor];
}

static bool says_any(const pep_channel *channel, const char *const *words) {
    char *text = text_of(" %s %s ", channel->name, channel->sensor);
    for (char *at = text; *at; at++) {
        *at = (char)(isalpha((unsigned char)*at) ? tolower((unsigned char)*at) : ' ');
    }
    while (*words && !strstr(text, *words)) {
        words++;
    }
    free(text);
    return *words != NULL;
}

static bool is_named_for(const pep_channel *channel, pep_sensor sensor) {
    return says_any(channel, WORDS[sensor]) && !says_any(channel, DERIVED) &&
           (sensor != PEP_SENSOR_ICG || !says_any(channel, IMPEDANCE));
}

typedef struct {
    size_t count, first;
    pep_sensor sensor; /* of the first */
} candidates;

static candidates candidates_for(const pep_recording *recording, pep_sensor least, pep_sensor most,
                                 size_t taken) {
    candidates found = {0, NO_CHANNEL, PEP_SENSOR_NONE};
    for (size_t i = 0; i < pep_recording_channel_count(recording); i++) {
        for (pep_sensor sensor = least; i != taken && sensor <= most; sensor++) {
            if (is_named_for(pep_recording_channel(recording, i), sensor) && found.count++ == 0) {
                found = (candidates){1, i, sensor};
            }
        }
    }
    return found;
}

/* Appends to `text`, which it frees. */
static char *with_word(char *text, const char *word) {
    const bool plain =
        *word &&
        !word[strspn(word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./,")];
    char *longer = text_of(plain ? "%s %s" : "%s '", text, word);
    for (; !plain; word++) {
        free(text);
        text = longer;
        longer = text_of("%s%s%c", text, *word == '\'' ? "'\\'" : "", *word ? *word : '\'');
        if (!*word) {
            break;
        }
    }
    free(text);
    return longer;
}

static char *with_channel(char *text, const char *option_name, const pep_recording *recording,
                          size_t index) {
    const pep_channel *channel = pep_recording_channel(recording, index);
    size_t found = NO_CHANNEL;
    const bool usable = pep_recording_find(recording, channel->name, &found, NULL) == PEP_OK &&
                        found == index && *channel->name != '-';
    char *longer = text_of("%s --%s", text, option_name);
    char *name = usable ? text_of("%s", channel->name) : text_of("%zu", channel->number);
    longer = with_word(longer, name);
    free(name);
    free(text);
    return longer;
}

/* The call so far, with the best guesses added. */
static char *suggested_command(const arguments *args, const pep_recording *recording,
                               channel_choice guess) {
    char *text = text_of("pep %s", args->command->name);
    for (size_t i = 0; i < args->file_count; i++) {
        const char *path = args->files[i];
        char *word = text_of("%s%s", path[0] == '-' && path[1] ? "./" : "", path);
        text = with_word(text, word);
        free(word);
    }
    for (const given_option *given = args->options; given < args->options + args->option_count;
         given++) {
        const bool attached = !strncmp(given->text, "--", 2); /* or it would be an option */
        char *name = text_of(attached ? "--%s=%s" : "--%s", given->spec->name, given->text);
        text = with_word(text, name);
        text = given->spec->type == OPTION_FLAG || attached ? text : with_word(text, given->text);
        free(name);
    }
    text = with_channel(text, "ecg", recording, guess.ecg);
    const bool adds_wave =
        guess.wave != NO_CHANNEL && !option_given(args, sensor_option(guess.sensor));
    return adds_wave ? with_channel(text, sensor_option(guess.sensor), recording, guess.wave)
                     : text;
}

NO_RETURN static void ask(const arguments *args, const pep_recording *recording,
                          channel_choice guess, const char *doubt) {
    char *list = text_of("%s", "");
    for (size_t i = 0; i < pep_recording_channel_count(recording); i++) {
        const pep_channel *channel = pep_recording_channel(recording, i);
        char *longer =
            text_of("%s\n  %3zu  %s%s%s%s", list, channel->number, channel->name,
                    *channel->sensor ? " (" : "", channel->sensor, *channel->sensor ? ")" : "");
        free(list);
        list = longer;
    }
    const bool lacks_rate = isnan(pep_recording_channel(recording, guess.ecg)->rate_hz);
    fail(EXIT_WRONG_CALL,
         "%s: %s. The channels are:%s\nName the ECG, and for PEP one of --bcg, --scg and --icg. "
         "%sFor example:\n  %s",
         pep_recording_channel(recording, 0)->path, doubt, list,
         lacks_rate ? "Add the sampling rate too, with --fs. " : "",
         suggested_command(args, recording, guess));
}

static channel_choice as_told(const arguments *args, const pep_recording *recording) {
    const char *ecg = option_text(args, "ecg");
    channel_choice choice = {ecg ? recording_find(recording, ecg) : NO_CHANNEL, NO_CHANNEL,
                             PEP_SENSOR_NONE, !ecg};
    for (pep_sensor sensor = PEP_SENSOR_BCG; sensor <= PEP_SENSOR_ICG; sensor++) {
        if (option_given(args, sensor_option(sensor))) {
            require_valid(choice.sensor == PEP_SENSOR_NONE ? NULL
                                                           : "give one of --bcg, --scg and --icg");
            choice.sensor = sensor;
            choice.wave = recording_find(recording, option_text(args, sensor_option(sensor)));
        }
    }
    require_valid(ecg && choice.wave == choice.ecg ? "the ECG and the sensor are the same column"
                                                   : NULL);
    return choice;
}

static size_t first_accelerometer(const pep_recording *recording, size_t taken) {
    for (size_t i = 0; i < pep_recording_channel_count(recording); i++) {
        if (i != taken && says_any(pep_recording_channel(recording, i), ACCELERATION)) {
            return i;
        }
    }
    return NO_CHANNEL;
}

static void warn_if_swapped(const pep_recording *recording, channel_choice choice) {
    if (choice.wave == NO_CHANNEL) {
        return;
    }
    const pep_channel *ecg = pep_recording_channel(recording, choice.ecg);
    const pep_channel *wave = pep_recording_channel(recording, choice.wave);
    if (is_named_for(wave, PEP_SENSOR_NONE) && !is_named_for(ecg, PEP_SENSOR_NONE)) {
        warn("'%s' is taken as the sensor and '%s' as the ECG; are the two swapped?", wave->name,
             ecg->name);
    }
}

channel_choice channels_choose(const arguments *args, const pep_recording *recording) {
    channel_choice choice = as_told(args, recording);
    if (!choice.by_name) {
        warn_if_swapped(recording, choice);
        return choice;
    }
    const candidates ecgs =
        candidates_for(recording, PEP_SENSOR_NONE, PEP_SENSOR_NONE, choice.wave);
    candidates waves = {1, choice.wave, choice.sensor};
    if (choice.wave == NO_CHANNEL) {
        waves = candidates_for(recording, PEP_SENSOR_BCG, PEP_SENSOR_ICG, ecgs.first);
    }
    const size_t accelerometer =
        waves.count ? NO_CHANNEL : first_accelerometer(recording, ecgs.first);
    choice = (channel_choice){ecgs.first, waves.first, waves.sensor, true};
    if (ecgs.count != 1 || waves.count > 1) {
        /* No axis is suggested: its name does not say how it lay, and a wrong one gives a PEP too.
         */
        const size_t taken = waves.count ? waves.first : accelerometer;
        choice.ecg = ecgs.count ? ecgs.first : taken == 0; /* the first that is free */
        if (choice.ecg == pep_recording_channel_count(recording)) {
            fail(EXIT_WRONG_CALL, "%s has the sensor's channel alone; add the file with the ECG",
                 pep_recording_channel(recording, 0)->path);
        }
        ask(args, recording, choice,
            ecgs.count != 1 ? "the names do not say which channel is the ECG"
                            : "several channels could be the sensor");
    }
    if (accelerometer != NO_CHANNEL) {
        warn("no axis of the accelerometer is named as a BCG or an SCG; for PEP, add --bcg or "
             "--scg with one");
    }
    return choice;
}
