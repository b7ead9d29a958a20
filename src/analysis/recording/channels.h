/* Which of a recording's channels is the ECG and which the sensor: as told, or by their names. */
#ifndef PEP_ANALYSIS_CHANNELS_H
#define PEP_ANALYSIS_CHANNELS_H

#include "feed.h"

typedef struct {
    size_t ecg;
    size_t wave; /* or NO_CHANNEL */
    pep_sensor sensor;
    bool by_name;      /* something was chosen that the settings did not say */
    bool is_impedance; /* the ICG's channel holds Z, and not dZ/dt */
} pep_channel_choice;

/* Where names leave doubt, refuses the job with a list of the channels, and gives it the record
 * "suggestion". If only heartbeats are wanted, no sensor is looked for and any one lead will do. */
pep_channel_choice pep_channels_choose(const pep_feed *feed, bool ecg_alone);

/* The setting that names a sensor's channel: "bcg", "scg", "icg" or "ppg"; null for none. */
const char *pep_sensor_setting(pep_sensor sensor);

#endif
