#include "progress.h"

#include "os/system.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>

enum { BAR_WIDTH = 30, LINE_WIDTH = 60 };

static const double FIRST_AFTER_S = 0.3;
static const double EVERY_S = 0.1;

static double next_s;
static bool is_shown;

void progress_show(double share, double seconds) {
    if (next_s == 0) {
        next_s = system_stderr_is_terminal() ? system_clock_s() + FIRST_AFTER_S : HUGE_VAL;
    }
    if (isinf(next_s) || system_clock_s() < next_s) {
        return;
    }
    next_s = system_clock_s() + EVERY_S;
    is_shown = true;
    fputc('\r', stderr);
    if (share >= 0) {
        const int done = (int)(fmin(share, 1) * BAR_WIDTH);
        fprintf(stderr, "[%.*s%*s] %3.0f %%  ", done, "##############################",
                BAR_WIDTH - done, "", 100 * fmin(share, 1));
    }
    fprintf(stderr, "%.0f h %02.0f min read", floor(seconds / 3600),
            floor(fmod(seconds, 3600) / 60));
}

void progress_clear(void) {
    if (is_shown) {
        fprintf(stderr, "\r%*s\r", LINE_WIDTH, "");
    }
    is_shown = false;
}
