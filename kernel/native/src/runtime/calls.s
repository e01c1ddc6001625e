// Stubs for lists of arguments, and for multiple values. This follows shortcuts.s.

// Puts in x17 a list of the x8 arguments but the first x16. The caller's link is in x14.
stub rest_list
    sub     x13, x27, #128
    cmp     x13, x26
    b.lo    3f
    mov     x17, x23
    adr     x13, 2f
    sub     x13, x13, x8, lsl #4
    br      x13
.irp number, 7, 6, 5, 4, 3, 2, 1, 0
    cmp     x16, #\number
    b.hi    2f
    stp     x\number, x17, [x27, #-16]!
    add     x17, x27, #3
.endr
2:  ret
3:  mov     x30, x14
    b       .Ldispatch

// Calls x0 on the list in x1. If that does not fit the registers, x9 is left to do it.
stub apply
    mov     x14, x0
    mov     x15, x1
    mov     x17, x1
.irp number, 0, 1, 2, 3, 4, 5, 6, 7
    mov     x8, #\number
    tbz     x17, #1, 1f
    ldur    x\number, [x17, #-3]
    ldur    x17, [x17, #5]
.endr
    mov     x8, #8
1:  cmp     x17, x23
    b.ne    2f
    mov     x9, x14
    b       .Lcall_value
2:  mov     x0, x14
    mov     x1, x15
    mov     x8, #2
    b       .Ldispatch

// The rest are called like `slow`. Any list that a program gives them may be circular.

// What follows the key x17 in the list x16.
stub key_tail
    borrow
    mov     x0, x16
    mov     x1, #{longest_search}
1:  tbz     x0, #1, 3f
    ldur    x13, [x0, #-3]
    ldur    x0, [x0, #5]
    tbz     x0, #1, .Lgive_up
    cmp     x13, x17
    b.eq    2f
    ldur    x0, [x0, #5]
    subs    x1, x1, #1
    b.ne    1b
3:  cmp     x0, x23
    b.ne    .Lgive_up
2:  mov     x16, x0
    give_back

// Gives x16, if its keys are all in the list x17.
stub check_keys
    borrow_four
    mov     x0, x16
    mov     x3, #{longest_search}
1:  tbz     x0, #1, 3f
    ldur    x13, [x0, #-3]
    ldur    x0, [x0, #5]
    tbz     x0, #1, .Lgive_up_four
    ldur    x0, [x0, #5]
    mov     x1, x17
2:  tbz     x1, #1, .Lgive_up_four
    subs    x3, x3, #1
    b.eq    .Lgive_up_four
    ldur    x2, [x1, #-3]
    cmp     x2, x13
    b.eq    1b
    ldur    x1, [x1, #5]
    b       2b
3:  cmp     x0, x23
    b.ne    .Lgive_up_four
    give_back_four

// Gives x16, if it has as many items as the car of x17, and the cdr allows no more or no limit.
stub check_shape
    tbz     x17, #1, .Lslow
    borrow
    ldur    x1, [x17, #-3]
    tst     x1, #~(255 << 3)
    b.ne    .Lgive_up
    mov     x0, x16
    cbz     x1, 2f
1:  tbz     x0, #1, .Lgive_up
    ldur    x0, [x0, #5]
    subs    x1, x1, #8
    b.ne    1b
2:  ldur    x13, [x17, #5]
    cmp     x0, x23
    ccmp    x13, x23, #4, ne
    b.ne    .Lgive_up
    give_back

// The value numbered x17 of the result x16.
stub value_at
    tst     x17, #~(255 << 3)
    b.ne    .Lslow
    kind_of x16, 3f
    cmp     w13, #{cell}
    b.ne    3f
    ldur    x16, [x16, #7]
    mov     x13, x17
1:  tbz     x16, #1, .Lfalse
    cbz     x13, 2f
    ldur    x16, [x16, #5]
    sub     x13, x13, #8
    b       1b
2:  ldur    x16, [x16, #-3]
    ret
3:  cbnz    x17, .Lfalse
    ret

// Of the function that x16 is or names, if it has been given one. x17 is free.
stub twin
    mov     x17, x16
    kind_of x17, .Lslow
    cmp     w13, #{symbol}
    b.ne    1f
    ldur    x17, [x17, #{definition}]
    tbnz    x17, #3, .Lslow
    ldrb    w13, [x17]
1:  cmp     w13, #{function}
    b.ne    .Lslow
    ldur    x17, [x17, #{twin}]
    tbnz    x17, #3, .Lslow
    mov     x16, x17
    ret

// Finds in x1 the entry for the property x17 of the symbol x16, having borrowed x0 and x1. If there
// is none, x13 is the name of the last. See kernel/lisp/src/data/properties.rs.
.macro find_property missing
    tbnz    x17, #2, .Lslow
    kind_of x16, .Lslow
    cmp     w13, #{symbol}
    b.ne    .Lslow
    borrow
    ldur    x0, [x16, #{properties}]
1:  tbz     x0, #1, \missing
    ldur    x1, [x0, #-3]
    ldur    x0, [x0, #5]
    tbz     x1, #1, 1b
    ldur    x13, [x1, #-3]
    cmp     x13, x17
    b.ne    1b
.endm

.macro get_property name, default
stub \name
    find_property 2f
    ldur    x16, [x1, #5]
    give_back
2:  cmp     x13, #{failed}              // which names the plist
    b.eq    .Lgive_up
    mov     x16, \default
    give_back
.endm
get_property property, x23
get_property property_or, x14

stub set_property
    find_property .Lgive_up
    add     x1, x1, #5
    store   x14, x1, .Lgive_up
    mov     x16, x14
    give_back

stub has_flag
    kind_of x16, .Lslow
    cmp     w13, #{symbol}
    b.ne    .Lslow
    ldur    x16, [x16, #{properties}]
1:  tbz     x16, #1, .Lfalse
    ldur    x13, [x16, #-3]
    ldur    x16, [x16, #5]
    cmp     x13, x17
    b.ne    1b
    b       .Ltrue

