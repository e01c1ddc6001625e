// The first instructions. The firmware enters here on core 0, at EL2, with the MMU off.

.section .text.boot, "ax"
.global _start
_start:
    b       1f
    .word   __instruction_bytes     // lets a tool tell instructions from constants in the raw image

1:
    mov     x19, x0                 // the address of the device tree

    // Cores 1 to 3 are polling these three words for an address to jump to.
    adr     x0, park
    mov     x1, #0xe0
    stp     x0, x0, [x1]
    str     x0, [x1, #16]
    dsb     sy
    sev

    // Give EL1 the whole machine.
    mov     x0, #3                  // the counter and the timer
    msr     cnthctl_el2, x0
    msr     cntvoff_el2, xzr
    msr     cntp_ctl_el0, xzr       // a reset leaves both timers in an unknown state
    msr     cntv_ctl_el0, xzr
    mrs     x0, midr_el1            // the true identity of the CPU
    msr     vpidr_el2, x0
    mrs     x0, mpidr_el1
    msr     vmpidr_el2, x0
    mov     x0, #0x33ff             // floating point and NEON, which Rust uses anywhere
    msr     cptr_el2, x0
    msr     hstr_el2, xzr
    mov     x0, #3 << 20
    msr     cpacr_el1, x0
    msr     fpcr, xzr               // round to nearest, keep denormals
    mov     x0, #1 << 31            // EL1 is 64-bit
    msr     hcr_el2, x0
    ldr     x0, =0x30d00800         // MMU and caches off; only the reserved ones are set
    msr     sctlr_el1, x0

    // Exceptions run on SP_EL1 and all else on SP_EL0, so a stack overflow can be reported.
    ldr     x0, =exception_vectors
    msr     vbar_el1, x0
    ldr     x0, =__exception_stack_end
    msr     sp_el1, x0
    ldr     x0, =__boot_stack_end
    msr     sp_el0, x0

    mov     x0, #0x3c4              // EL1 on SP_EL0, interrupts masked
    msr     spsr_el2, x0
    adr     x0, clear_bss
    msr     elr_el2, x0
    eret

clear_bss:
    ldr     x0, =__bss_start
    ldr     x1, =__bss_end
1:  stp     xzr, xzr, [x0], #16
    cmp     x0, x1
    b.lo    1b
    mov     x0, x19
    b       {start}

park:
    wfi
    b       park
