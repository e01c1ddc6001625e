// Stubs for generic functions and slots. This follows shortcuts.s, and does as
// kernel/common/src/primitives/objects.rs does.

// Takes the node in x0 one level down, by an instance, a fixnum or a pair. Spoils x1 to x3.
.macro descend argument
    tbz     x0, #1, 5f
    ldur    x13, [x0, #-3]
    ldur    x0, [x0, #5]
    cmp     x13, #{t}
    b.eq    4f
    cmp     x13, x23
    b.ne    .Lgive_up_four
    and     x1, \argument, #15
    cmp     x1, #1
    b.eq    1f
    tbnz    x1, #1, 3f
    tbnz    x1, #0, .Lgive_up_four
3:  ubfx    x1, x1, #1, #1
    lsl     x1, x1, #3
    b       2f
1:  ldrb    w13, [\argument]
    cmp     w13, #{instance}
    b.ne    .Lgive_up_four
    ldur    x1, [\argument, #7]
    tbz     x1, #1, .Lgive_up_four
2:  tbz     x0, #1, .Lgive_up_four
    ldur    x13, [x0, #-3]
    ldur    x0, [x0, #5]
    tbz     x13, #1, .Lgive_up_four
    ldur    x2, [x13, #-3]
    sub     x3, x3, #1
    cmp     x2, x1
    ccmp    x3, #0, #4, ne
    b.ne    2b
    cbz     x3, .Lgive_up_four
    ldur    x0, [x13, #5]
4:
.endm

stub cached_method
    borrow_four
    mov     x0, x16
    mov     x3, #{longest_search}
    descend x17
    descend x14
5:  mov     x16, x0
    give_back_four

// Leaves in x0 the address of the slot called x17, if x16 is an instance of a standard class.
.macro find_slot
    kind_of x16, .Lslow
    cmp     w13, #{instance}
    b.ne    .Lslow
    ldur    x13, [x16, #-1]
    tst     x13, #~0xfffff              // has it a second field?
    b.eq    .Lslow
    borrow_four
    ldur    x1, [x16, #7]
    tbz     x1, #1, .Lgive_up_four
    ldur    x1, [x1, #5]
    kind_of x1, .Lgive_up_four
    cmp     w13, #{vector}
    b.ne    .Lgive_up_four
    ldur    x0, [x16, #15]
    kind_of x0, .Lgive_up_four
    cmp     w13, #{vector}
    b.ne    .Lgive_up_four
    ldur    x2, [x1, #-1]
    add     x2, x1, x2, lsr #16
    mov     x3, x1
1:  add     x3, x3, #8
    cmp     x3, x2
    b.hs    .Lgive_up_four
    ldur    x13, [x3, #7]
    cmp     x13, x17
    b.ne    1b
    sub     x3, x3, x1
    ldur    x13, [x0, #-1]
    cmp     x3, x13, lsr #16
    b.hi    .Lgive_up_four
    add     x0, x0, x3
    sub     x0, x0, #1
.endm

stub local_slot
    find_slot
    ldr     x16, [x0]
    give_back_four

stub set_local_slot
    find_slot
    store   x14, x0, .Lgive_up_four
    mov     x16, #{t}
    give_back_four

// Of a simple vector with few items, for which the span has room.
stub copy_template
    kind_of x16, .Lslow
    cmp     w13, #{vector}
    b.ne    .Lslow
    ldur    x13, [x16, #-1]
    lsr     x13, x13, #16
    and     x13, x13, #~15              // the offset of the last granule
    cmp     x13, #256
    b.hi    .Lslow
    sub     x17, x27, x13
    cmp     x17, x26
    b.ls    .Lslow
    sub     x16, x16, #1
1:  ldr     q31, [x16, x13]
    str     q31, [x27, #-16]!
    subs    x13, x13, #16
    b.hs    1b
    add     x16, x27, #1
    ret

