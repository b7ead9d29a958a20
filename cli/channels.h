/* Which of a recording's channels is the ECG and which the sensor: as told, or by their names. */
#ifndef CLI_CHANNELS_H
#define CLI_CHANNELS_H

#include "input.h"
#include "pep/beat.h"

extern const option CHANNEL_OPTIONS[];

#define NO_CHANNEL SIZE_MAX

typedef struct {
    size_t ecg;
    size_t wave; /* or NO_CHANNEL */
    pep_sensor sensor;
    bool by_name; /* something was chosen that the options did not say */
} channel_choice;

/* Where names leave doubt, fails with a list of the channels and a command to type. */
channel_choice channels_choose(const arguments *args, const pep_recording *recording);

/* "bcg", "scg", "icg" or "ppg"; null for none. */
const char *sensor_option(pep_sensor sensor);

#endif
