/* The LM3S6965. This firmware has no variables with initial values, so there is nothing to copy. */
MEMORY {
    flash : ORIGIN = 0, LENGTH = 256K
    ram : ORIGIN = 0x20000000, LENGTH = 64K
}
SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > flash
    .bss : { zeros_start = .; *(.bss*) zeros_end = .; } > ram
    stack_top = ORIGIN(ram) + LENGTH(ram);
}
