#include "sim/screen.h"

#include "sim/random.h"

#include <string.h>

enum { BYTES_PER_PIXEL = 3 };

/* The layout, in shares of the width and the height. */
static const double SWEEP_LEFT = 0.05, SWEEP_RIGHT = 0.93;
static const double SPECTRUM_TOP = 0.27, SPECTRUM_BOTTOM = 0.93;
static const double BASELINE_FROM_EDGE = 0.17; /* the edge that the jets point away from */
static const double ECG_MIDDLE = 0.19, R_HEIGHT = 0.09;
static const double VIEW_HEIGHT = 0.1;

static const double PEN_RADIUS_PX = 0.8;
/* Speckle is streaks: a spectrum is short in time, and so blurred in velocity. */
static const double GRAIN_WIDTH_PX = 1.7, GRAIN_HEIGHT_PX = 6;
static const double TICK_EVERY_S = 0.2;

static int share_of(uint32_t pixels, double share) {
    return (int)(pixels * share + 0.5);
}

sim_screen pep_screen_blank(const pep_scanner_config *config, uint32_t seed, uint8_t *rgb) {
    const double baseline =
        config->flow_up ? SPECTRUM_BOTTOM - BASELINE_FROM_EDGE : SPECTRUM_TOP + BASELINE_FROM_EDGE;
    if (rgb) {
        memset(rgb, 0, (size_t)BYTES_PER_PIXEL * config->width * config->height);
    }
    return (sim_screen){.config = *config,
                        .seed = seed,
                        .rgb = rgb,
                        .left = share_of(config->width, SWEEP_LEFT),
                        .right = share_of(config->width, SWEEP_RIGHT),
                        .top = share_of(config->height, SPECTRUM_TOP),
                        .bottom = share_of(config->height, SPECTRUM_BOTTOM),
                        .baseline = share_of(config->height, baseline)};
}

double pep_screen_time_s(const sim_screen *screen, double x) {
    return screen->config.start_s + (x - screen->left) / (double)screen->config.px_per_second;
}

double pep_screen_column(const sim_screen *screen, double time_s) {
    return screen->left + (time_s - screen->config.start_s) * (double)screen->config.px_per_second;
}

void pep_screen_light(const sim_screen *screen, int x, int y, uint32_t colour, double brightness) {
    const int width = (int)screen->config.width;
    if (x < 0 || x >= width || y < 0 || y >= (int)screen->config.height || brightness <= 0) {
        return;
    }
    uint8_t *pixel = screen->rgb + BYTES_PER_PIXEL * (size_t)(y * width + x);
    for (int channel = BYTES_PER_PIXEL - 1; channel >= 0; channel--, colour >>= 8) {
        const int value = (int)((colour & UINT8_MAX) * fmin(brightness, 1) + 0.5);
        pixel[channel] = (uint8_t)max_int(pixel[channel], value);
    }
}

static double ecg_row(const sim_screen *screen, double level) {
    const double above_middle = (level - 0.4) * R_HEIGHT; /* R and its foot straddle the middle */
    return screen->config.height *
           (ECG_MIDDLE + (screen->config.invert_ecg ? above_middle : -above_middle));
}

void pep_screen_draw_ecg(const sim_screen *screen, double x0, double level0, double x1,
                         double level1) {
    enum { REACH_PX = 2 };
    const double y0 = ecg_row(screen, level0);
    const double dx = x1 - x0;
    const double dy = ecg_row(screen, level1) - y0;
    const int last_x = min_int((int)x1 + REACH_PX, screen->right);
    const int last_y = (int)fmax(y0, y0 + dy) + REACH_PX;
    for (int x = max_int((int)x0 - REACH_PX, screen->left); x <= last_x; x++) {
        for (int y = (int)fmin(y0, y0 + dy) - REACH_PX; y <= last_y; y++) {
            const double along = ((x - x0) * dx + (y - y0) * dy) / (square(dx) + square(dy));
            const double nearest = fmin(fmax(along, 0), 1);
            const double distance =
                sqrt(square(x - x0 - nearest * dx) + square(y - y0 - nearest * dy));
            pep_screen_light(screen, x, y, screen->config.ecg_colour,
                             PEN_RADIUS_PX + 0.5 - distance);
        }
    }
}

/* The echo is the sum of many scatterers: a complex Gaussian field, here drawn on a lattice and
 * interpolated. Its amplitude has Rayleigh's distribution, and scanners show the logarithm. */
double pep_screen_speckle(const sim_screen *screen, int x, int y) {
    static const double MEAN_LOG_POWER = 0.116; /* ln 2 less Euler's constant */
    const double u = x / GRAIN_WIDTH_PX;
    const double v = y / GRAIN_HEIGHT_PX;
    double re = 0;
    double im = 0;
    double variance = 0;
    for (uint32_t corner = 0; corner < 4; corner++) {
        const uint32_t column = (uint32_t)u + corner % 2;
        const uint32_t row = (uint32_t)v + corner / 2;
        const double weight = (1 - fabs(u - column)) * (1 - fabs(v - row));
        random_stream random = random_stream_of(screen->seed, (column + 1) << 16 | row);
        re += weight * random_normal(&random);
        im += weight * random_normal(&random);
        variance += square(weight);
    }
    const double log_power = log((square(re) + square(im)) / variance);
    return (double)screen->config.speckle * (log_power - MEAN_LOG_POWER) / 2;
}

static void fill_rectangle(const sim_screen *screen, int left, int top, int width, int height,
                           double brightness) {
    for (int y = top; y < top + height; y++) {
        for (int x = left; x < left + width; x++) {
            pep_screen_light(screen, x, y, WHITE, brightness);
        }
    }
}

static void draw_scales(const sim_screen *screen) {
    enum { TICK_PX = 4, GAP_PX = 4, VELOCITY_TICKS = 8 };
    const double tick_px = TICK_EVERY_S * (double)screen->config.px_per_second;
    for (int i = 0; i * tick_px <= screen->right - screen->left; i++) {
        fill_rectangle(screen, screen->left + (int)(i * tick_px), screen->bottom + GAP_PX, 2,
                       i % 5 ? TICK_PX : 2 * TICK_PX, 1);
    }
    const int step = (screen->bottom - screen->top) / VELOCITY_TICKS;
    for (int y = screen->top + (screen->baseline - screen->top) % step; y < screen->bottom;
         y += step) {
        fill_rectangle(screen, screen->right + GAP_PX, y, 2 * TICK_PX, 2, 1);
    }
}

static void draw_view(const sim_screen *screen) {
    const int radius = share_of(screen->config.height, VIEW_HEIGHT);
    const int middle = (int)screen->config.width / 2;
    for (int y = 0; y < radius; y++) {
        const int half = min_int(y, (int)sqrt(square(radius) - square(y)));
        for (int x = middle - half; x <= middle + half; x++) {
            pep_screen_light(screen, x, y, WHITE, 0.4 + 0.2 * pep_screen_speckle(screen, y, x));
        }
        fill_rectangle(screen, screen->right + radius / 4, radius / 2 + y, radius / 5, 1,
                       1 - (double)y / radius);
    }
}

void pep_screen_draw_furniture(const sim_screen *screen) {
    fill_rectangle(screen, screen->left, screen->baseline - 1, screen->right - screen->left + 1, 3,
                   0.5);
    draw_scales(screen);
    draw_view(screen);
}
