// Accesses that are allowed to fault. Each takes an address in x0 and a value in x1, and returns
// success in x0 and the value in x1. A fault before probes_end resumes there.

.macro probe name, instruction, register
.global \name
\name:
    \instruction \register, [x0]
    b       confirm
.endm

.section .text.probes, "ax"
.global probes_start, probes_end
probes_start:
    probe   probe_read8, ldrb, w1
    probe   probe_read32, ldr, w1
    probe   probe_read64, ldr, x1
    probe   probe_write8, strb, w1
    probe   probe_write32, str, w1
    probe   probe_write64, str, x1

// A device may refuse later, with a bus error. Wait for its answer, and let the error in.
confirm:
    dsb     sy
    msr     daifclr, #4
    isb
    msr     daifset, #4
    mov     x0, #1
    ret

probes_end:
    msr     daifset, #4
    mov     x0, #0
    ret
