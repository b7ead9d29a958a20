/* The report of `pep doppler`: each picture with its traces and beats, on which a person can mark
 * the onsets and save them as a labels file. */
#ifndef CLI_REPORT_DOPPLER_H
#define CLI_REPORT_DOPPLER_H

#include "screenshot.h"

void report_doppler(FILE *stream, const arguments *args, const screenshot *shots, size_t count);

#endif
