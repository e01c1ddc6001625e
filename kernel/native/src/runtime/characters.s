// Stubs for ASCII characters. This follows shortcuts.s.

.macro ascii_of value
    code_of \value, .Lslow
    cmp     x13, #128
    b.hs    .Lslow
.endm

stub character_code
    code_of x16, .Lslow
    lsl     x16, x13, #3
    ret

stub is_character
    code_of x16, .Lfalse
    b       .Ltrue

stub code_character
    tst     x16, #~(127 << 3)
    b.ne    .Lslow
    mov     x13, #{first_character}
    add     x16, x13, x16, lsl #1
    ret

stub is_letter
    ascii_of x16
    orr     x13, x13, #32
    sub     x13, x13, #'a'
    cmp     x13, #26
    b.lo    .Ltrue
    b       .Lfalse

.macro change_case name, first, operation
stub \name
    ascii_of x16
    sub     x13, x13, #\first
    cmp     x13, #26
    b.hs    1f
    \operation x16, x16, #32 << 4
1:  ret
.endm
change_case upper_case, 97, sub
change_case lower_case, 65, add

// Says no only of what cannot be a string with a header.
stub is_string
    kind_of x16, .Lfalse
    cmp     w13, #{string}
    b.eq    .Ltrue
    cmp     w13, #{symbol}
    b.eq    .Lfalse
    b       .Lslow

// The end x14 of a part from x17 of a simple vector or an ASCII string. Nil is its length.
stub checked_end
    kind_of x16, .Lslow
    cmp     w13, #{vector}
    ccmp    w13, #{string}, #4, ne
    b.ne    .Lslow
    cmp     w13, #{vector}
    ldur    x13, [x16, #-1]
    lsr     x13, x13, #16
    b.eq    1f
    lsl     x13, x13, #3
1:  cmp     x14, x23
    b.eq    2f
    tbnz    x14, #0, .Lslow
    cmp     x14, x13
    b.hi    .Lslow
    mov     x13, x14
2:  tbnz    x17, #0, .Lslow
    cmp     x17, x13
    b.hi    .Lslow
    mov     x16, x13
    ret

