/* A Doppler screenshot, read with the options that say how. */
#ifndef CLI_SCREENSHOT_H
#define CLI_SCREENSHOT_H

#include "command.h"
#include "pep/doppler.h"
#include "pep/image_file.h"

extern const option SCREENSHOT_OPTIONS[];

typedef struct {
    const char *path;
    pep_image_file *file;
    pep_image image;
    pep_doppler_config config;
    pep_doppler_reading reading;
    void *memory;
} screenshot;

/* Fails, naming the file and the cause, if it gives no beats. */
screenshot screenshot_read(const arguments *args, const char *path);
void screenshot_free(screenshot *shot);

/* "tangent" or "classic". */
const char *screenshot_method_name(const screenshot *shot);

#endif
