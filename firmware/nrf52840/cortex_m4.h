/* The core's own registers, from the ARMv7-M architecture. */
#ifndef NRF52840_CORTEX_M4_H
#define NRF52840_CORTEX_M4_H

#include "registers.h"

#define SCS 0xE000E000U
#define AIRCR_SYSTEM_RESET 0x05FA0004U

enum scs_register {
    NVIC_ISPR = 0x200,
    NVIC_ICPR = 0x280, /* interrupts 0 to 31 */
    NVIC_ICPR1 = 0x284,
    SCB_VTOR = 0xD08,
    SCB_AIRCR = 0xD0C,
    SCB_SCR = 0xD10,
    SCB_CPACR = 0xD88
};

enum scs_field { SCR_SEVONPEND = 1 << 4, CPACR_FPU_FULL_ACCESS = 0xF << 20 };

/* Lets a write to these registers take effect before the next instruction. */
static inline void synchronize(void) {
    __asm__ volatile("dsb\n\tisb" ::: "memory");
}

#endif
