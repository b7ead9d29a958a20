/* The XIAO BLE as it is sold: SoftDevice S140 v7 below the application, the bootloader above. */
MEMORY
{
    FLASH (rx) : ORIGIN = 0x00027000, LENGTH = 0xC5000
    /* The first 32 KiB hold words that the bootloader keeps across a reset. */
    RAM (rw) : ORIGIN = 0x20008000, LENGTH = 0x38000
}

STACK_BYTES = 4096;

ENTRY(on_reset)

SECTIONS
{
    .text :
    {
        KEEP(*(.vectors))
        *(.text .text.*)
        *(.rodata .rodata.*)
        . = ALIGN(8);
    } > FLASH

    /* Below the variables, so that an overflow does not run into them. */
    .stack (NOLOAD) :
    {
        stack_bottom = .;
        . += STACK_BYTES;
        stack_top = .;
    } > RAM

    .data : ALIGN(8)
    {
        data_start = .;
        *(.data .data.*)
        . = ALIGN(8);
        data_end = .;
    } > RAM AT > FLASH
    data_in_flash = LOADADDR(.data);

    .bss (NOLOAD) : ALIGN(8)
    {
        bss_start = .;
        *(.bss .bss.* COMMON)
        . = ALIGN(8);
        bss_end = .;
    } > RAM

    /DISCARD/ : { *(.ARM.exidx* .ARM.extab*) } /* nothing unwinds the stack */
}
