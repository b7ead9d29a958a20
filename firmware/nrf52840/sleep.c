#include "sleep.h"

#include "cortex_m4.h"

enum { FPU_IRQ = 38 };

/* Any inexact result raises the FPU's line, and on this chip that keeps the core awake. An FPSCR of
 * zero is also the default mode: round to nearest, with subnormal numbers. */
static void lower_fpu_line(void) {
    __asm__ volatile("vmsr fpscr, %0" ::"r"(0) : "memory");
    synchronize();
    REGISTER(SCS, NVIC_ICPR1) = 1U << (FPU_IRQ - 32);
}

void sleep_prepare(uint32_t lines) {
    REGISTER(SCS, SCB_SCR) = SCR_SEVONPEND;
    REGISTER(SCS, NVIC_ICPR) = lines;
}

void sleep_until_interrupt(uint32_t lines) {
    /* The FPU's line also sets the core's event flag, which would end every sleep at once. */
    lower_fpu_line();
    __asm__ volatile("dsb\n\tsev\n\twfe" ::: "memory");

    /* Only the step to pending is an event: a line that is pending already would never wake us. */
    if (!(REGISTER(SCS, NVIC_ISPR) & lines)) {
        __asm__ volatile("wfe" ::: "memory");
    }
}
