// A stub for comparing lists. This follows shortcuts.s.

// Whether x16 and x17 are equal, if they are small and have only fixnums, constants and symbols.
// The cdrs that have yet to be compared wait on the stack, below x2.
stub alike
    borrow_four
    mov     x0, x16
    mov     x1, x17
    mov     x2, sp
    mov     x3, #{most_compared}
1:  cmp     x0, x1
    b.eq    3f
2:  and     x13, x0, x1
    tbz     x13, #1, 4f
    subs    x3, x3, #1
    b.eq    6f
    ldur    x13, [x0, #-3]
    ldur    x14, [x1, #-3]
    ldur    x0, [x0, #5]
    ldur    x1, [x1, #5]
    cmp     x13, x14
    b.eq    1b
    stp     x0, x1, [sp, #-16]!
    mov     x0, x13
    mov     x1, x14
    b       2b
3:  cmp     sp, x2
    b.eq    7f
    ldp     x0, x1, [sp], #16
    b       1b
4:  tbz     x13, #0, 5f                 // they differ, and are not both pairs
    orr     x13, x0, x1
    tbnz    x13, #1, 5f
    tbnz    x13, #3, 5f
    tbnz    x13, #2, 6f
    ldrb    w13, [x0]                   // the tag points at the kind
    cmp     w13, #{symbol}
    b.ne    6f
5:  mov     sp, x2
    mov     x16, x23
    give_back_four
6:  mov     sp, x2
    b       .Lgive_up_four
7:  mov     x16, #{t}
    give_back_four

