/* The spectrum. Velocity is in shares of the room on the jets' side of the baseline. */
#include "numeric.h"
#include "sim/screen.h"

#include <math.h>

enum {
    SLICES = 4,        /* in time, of each column, so that an edge can lie inside a pixel */
    WALL_FILTER_PX = 2 /* the scanner hides the slowest echoes, which are the heart's walls */
};

static const double BAND = 0.1; /* slow flow, on both sides and at all times */
static const double PEAK = 0.8;
static const double PEAK_SWING = 0.06;  /* from beat to beat */
static const double STRAIGHT_S = 0.035; /* the upstroke, before it rounds off */
static const double ROUNDING_S = 0.04;
static const double EJECTION_SHARE = 0.33; /* of RR, at rest */
static const double LEAST_EJECTION_S = 0.15, MOST_EJECTION_S = 0.32;
static const double INFLOW = 0.14;  /* mitral filling and the valve's click, away from the jets */
static const double EDGE = 0.05;    /* over which the envelope fades */
static const double FRAYING = 0.02; /* a bright grain shows this much further out than a dark one */

/* Brightness, from 0 to 1. */
static const double BRIGHTEST = 0.8;
static const double FADE_AT_FULL_SPEED = 0.4;
static const double NOISE_FLOOR = -0.02;
static const double SPECKLE_CONTRAST = 0.14;

typedef struct {
    double with_jets, against; /* how far the spectrum reaches on each side */
} envelope;

/* From 0 to 1 and back: a straight line, a parabola that joins it smoothly, and a rounded fall. */
static double jet_shape(double since_s, double ejection_s) {
    const double slope = 1 / (STRAIGHT_S + ROUNDING_S / 2);
    const double peak_s = STRAIGHT_S + ROUNDING_S;
    if (!(since_s > 0 && since_s < ejection_s)) {
        return 0;
    }
    if (since_s < peak_s) {
        return slope * (since_s - square(fmax(since_s - STRAIGHT_S, 0)) / (2 * ROUNDING_S));
    }
    return 1 - square((since_s - peak_s) / (ejection_s - peak_s));
}

static double bump(double from_middle_s, double sd_s) {
    return exp(-square(from_middle_s / sd_s) / 2);
}

static envelope envelope_at(const pep_scanner_beat *beats, size_t count, double time_s) {
    envelope reach = {BAND, BAND};
    for (size_t i = 0; i < count; i++) {
        if (isnan(beats[i].pep_ms)) {
            continue;
        }
        const double since_r_s = time_s - beats[i].t_r_s;
        const double since_s = since_r_s - (double)beats[i].pep_ms / 1000;
        const double rr_s = i + 1 < count ? beats[i + 1].t_r_s - beats[i].t_r_s : 1;
        const double ejection_s =
            fmin(fmax(EJECTION_SHARE * rr_s, LEAST_EJECTION_S), MOST_EJECTION_S);
        const double peak = PEAK + PEAK_SWING * sin(2 * beats[i].t_r_s);
        const double click = bump(since_s - ejection_s, 0.004);
        const double early_filling = bump(since_s - ejection_s - 0.14, 0.045);
        const double atrial_kick = bump(since_r_s + 0.06, 0.03);
        reach.with_jets +=
            (peak - BAND) * jet_shape(since_s, ejection_s) + INFLOW * (click + early_filling / 3);
        reach.against += INFLOW * (1.5 * click + early_filling + 0.7 * atrial_kick);
    }
    return reach;
}

static void draw_column(const sim_screen *screen, int x, const envelope slices[SLICES]) {
    const bool up = screen->config.flow_up;
    const double room_px = up ? screen->baseline - screen->top : screen->bottom - screen->baseline;
    for (int y = screen->top; y <= screen->bottom; y++) {
        const double speed_px = fabs((double)(y - screen->baseline));
        if (speed_px <= WALL_FILTER_PX) {
            continue;
        }
        const bool with_jets = (y < screen->baseline) == up;
        const double speed = speed_px / room_px;
        const double grain = pep_screen_speckle(screen, x, y);
        double filled = 0;
        for (int i = 0; i < SLICES; i++) {
            const double reach =
                (with_jets ? slices[i].with_jets : slices[i].against) + FRAYING * grain;
            filled += fmin(fmax(0.5 + (reach - speed) / EDGE, 0), 1) / SLICES;
        }
        const double echo = filled * (BRIGHTEST - FADE_AT_FULL_SPEED * speed);
        pep_screen_light(screen, x, y, screen->config.tint,
                         NOISE_FLOOR + echo + SPECKLE_CONTRAST * grain);
    }
}

void pep_screen_draw_spectrum(const sim_screen *screen, const pep_scanner_beat *beats,
                              size_t count) {
    for (int x = screen->left; x <= screen->right; x++) {
        envelope slices[SLICES];
        for (int i = 0; i < SLICES; i++) {
            const double time_s = pep_screen_time_s(screen, x - 0.5 + (i + 0.5) / SLICES);
            slices[i] = envelope_at(beats, count, time_s);
        }
        draw_column(screen, x, slices);
    }
}
