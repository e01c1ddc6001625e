// memcpy and memmove. Rust's own must allow for a machine that cannot load a word from an odd
// address, and take three times as long over the few bytes that most copies have.
//
// Each takes the target in x0, the source in x1 and the count in x2, and gives back x0.

.pushsection .text.copy, "ax"
.global memcpy, memmove

memmove:
    sub     x3, x0, x1
    cmp     x3, x2
    b.lo    .Lbackwards

// It loads each byte before it stores any at a lower address, so the target may overlap from below.
memcpy:
    cmp     x2, #64
    b.hs    .Llong
.Lin_pairs:
    orr     x3, x0, x1
    orr     x3, x3, x2
    tst     x3, #7
    b.eq    1f
    mrs     x3, sctlr_el1               // until the MMU is on, every access must be aligned
    tbz     x3, #0, .Lbytes
1:  add     x4, x1, x2
    add     x5, x0, x2
    subs    x3, x2, #16
    b.lo    .Lshort
    ldp     x8, x9, [x4, #-16]
    mov     x4, x0
2:  ldp     x6, x7, [x1], #16
    stp     x6, x7, [x4], #16
    subs    x3, x3, #16
    b.gt    2b
    stp     x8, x9, [x5, #-16]
    ret

.Llong:
    mrs     x3, sctlr_el1
    tbz     x3, #0, .Lin_pairs
    add     x4, x1, x2
    add     x5, x0, x2
    ldp     q4, q5, [x4, #-64]
    ldp     q6, q7, [x4, #-32]
    mov     x4, x0
    sub     x3, x2, #64
1:  ldp     q2, q3, [x1, #32]
    ldp     q0, q1, [x1], #64
    stp     q2, q3, [x4, #32]
    stp     q0, q1, [x4], #64
    subs    x3, x3, #64
    b.gt    1b
    stp     q4, q5, [x5, #-64]
    stp     q6, q7, [x5, #-32]
    ret

// The first and the last part overlap, as may be.
.Lshort:
    tbz     x2, #3, 1f
    ldr     x6, [x1]
    ldur    x7, [x4, #-8]
    str     x6, [x0]
    stur    x7, [x5, #-8]
    ret
1:  tbz     x2, #2, 2f
    ldr     w6, [x1]
    ldur    w7, [x4, #-4]
    str     w6, [x0]
    stur    w7, [x5, #-4]
    ret
2:  cbz     x2, 3f
    lsr     x3, x2, #1
    ldrb    w6, [x1]
    ldrb    w7, [x1, x3]
    ldurb   w8, [x4, #-1]
    strb    w6, [x0]
    strb    w7, [x0, x3]
    sturb   w8, [x5, #-1]
3:  ret

.Lbytes:
    mov     x3, #0
    b       2f
1:  ldrb    w6, [x1, x3]
    strb    w6, [x0, x3]
    add     x3, x3, #1
2:  cmp     x3, x2
    b.lo    1b
    ret

.Lbackwards:
    add     x4, x1, x2
    add     x5, x0, x2
    mrs     x3, sctlr_el1
    tbz     x3, #0, 3f
    b       2f
1:  ldp     x6, x7, [x4, #-16]!
    stp     x6, x7, [x5, #-16]!
2:  subs    x2, x2, #16
    b.hs    1b
3:  cmp     x4, x1
    b.eq    4f
    ldrb    w6, [x4, #-1]!
    strb    w6, [x5, #-1]!
    b       3b
4:  ret
.popsection
