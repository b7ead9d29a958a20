/* The simulated scanner's screen, and what is drawn on it. */
#ifndef PEP_SIM_SCREEN_H
#define PEP_SIM_SCREEN_H

#include "pep/scanner.h"

enum { WHITE = 0xFFFFFF };

typedef struct {
    pep_scanner_config config;
    uint32_t seed;
    uint8_t *rgb;
    int left, right; /* the sweep's columns, ends included */
    int top, bottom; /* the spectrum's rows */
    int baseline;    /* the row of zero velocity */
} sim_screen;

/* Black, with its parts laid out. Without `rgb`, only the layout. */
sim_screen pep_screen_blank(const pep_scanner_config *config, uint32_t seed, uint8_t *rgb);

double pep_screen_time_s(const sim_screen *screen, double x);
double pep_screen_column(const sim_screen *screen, double time_s);

/* Lights a pixel, if it is on the screen. Of two things in one place, the brighter shows. */
void pep_screen_light(const sim_screen *screen, int x, int y, uint32_t colour, double brightness);

/* A piece of the ECG, from one column and level to the next. R is about 1 high. */
void pep_screen_draw_ecg(const sim_screen *screen, double x0, double level0, double x1,
                         double level1);

/* What surrounds a real spectrum, and could mislead a reader: scales, a grey bar, the 2D view. */
void pep_screen_draw_furniture(const sim_screen *screen);

/* The brightness of speckle, 0 on average, in natural logarithms of the echo's amplitude. */
double pep_screen_speckle(const sim_screen *screen, int x, int y);

/* `beats` include those just outside the sweep. */
void pep_screen_draw_spectrum(const sim_screen *screen, const pep_scanner_beat *beats,
                              size_t count);

#endif
