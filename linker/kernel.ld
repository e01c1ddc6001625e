/* The kernel image. boards/pi/src/memory/map.rs shows where it sits among the rest. */

ENTRY(_start)

SECTIONS
{
    /* Where QEMU loads a raw image, and where config.txt tells the firmware to. */
    . = 0x80000;

    __code_start = .;
    .text : { KEEP(*(.text.boot)) *(.text .text.*) }
    __instruction_bytes = SIZEOF(.text);
    .rodata : { *(.rodata .rodata.*) *(.got) }

    /* The MMU protects whole pages. */
    . = ALIGN(4096);
    __code_end = .;
    .data : { *(.data .data.*) }

    /* Not in the image: boot.s clears it. */
    .bss (NOLOAD) : ALIGN(16) {
        __bss_start = .;
        *(.bss .bss.*)
        . = ALIGN(16);
        __bss_end = .;
    }

    .stacks (NOLOAD) : ALIGN(16) {
        . += 64K;
        __boot_stack_end = .;
        . += 64K;
        __exception_stack_end = .;
    }

    ASSERT(. <= 14M, "the kernel has grown into XHCI_MEMORY in memory/map.rs")

    /DISCARD/ : { *(.comment) *(.eh_frame .eh_frame_hdr) }
}
