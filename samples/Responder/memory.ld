ENTRY(on_reset)

MEMORY
{
    FLASH (rx) : ORIGIN = 0, LENGTH = 32K
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = 16K
}

SECTIONS
{
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > FLASH
    .bss : { zeros_start = .; *(.bss*) zeros_end = .; } > RAM
    stack_top = ORIGIN(RAM) + LENGTH(RAM);
}
