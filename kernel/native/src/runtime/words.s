// Stubs for integers that outgrow a fixnum but fit an unsigned word, as checksums and hashes do.
// This follows shortcuts.s. A big integer is a header, a sign, and its words from the lowest up.

// With `low` for `width`, a bigger one will do too.
.macro word_of to, from, width=whole
    tbnz    \from, #0, 1f
    tbnz    \from, #63, .Lgive_up
    lsr     \to, \from, #3
    b       2f
1:  and     x13, \from, #15
    cmp     x13, #1
    b.ne    .Lgive_up
    ldur    x13, [\from, #-1]
.ifc \width, low
    and     x13, x13, #0xffff
    mov     \to, #{bignum_header} & 0xffff
.else
    ldr     \to, .Lword_header
.endif
    cmp     x13, \to
    b.ne    .Lgive_up
    ldur    x13, [\from, #7]
    cbnz    x13, .Lgive_up
    ldur    \to, [\from, #15]
2:
.endm

.macro on_words name, operation, width
stub \name
    borrow
    word_of x0, x16, \width
    word_of x1, x17
    \operation x0, x0, x1
    b       .Lgive_word
.endm
on_words and, and, low
on_words or, orr, whole
on_words xor, eor, whole

// The product of x16 and x17, within the mask x14.
stub masked_product
    borrow
    word_of x0, x16
    word_of x1, x17
    mul     x0, x0, x1
    word_of x1, x14
    and     x0, x0, x1
    b       .Lgive_word

// Only for a count from 0 to 59, with either sign.
stub shift_right
    borrow
    word_of x0, x16
    cmp     x17, #0
    cneg    x1, x17, mi
    lsr     x1, x1, #3
    lsr     x0, x0, x1
    b       .Lgive_word

// For a modulus too, since neither operand is negative.
stub remainder
    borrow
    word_of x0, x16
    word_of x1, x17
    cbz     x1, .Lgive_up
    udiv    x13, x0, x1
    msub    x0, x13, x1, x0
    b       .Lgive_word

.Ladd_words:
    borrow
    word_of x0, x16
    word_of x1, x17
    adds    x0, x0, x1
    cset    x1, cs
    b       .Lgive_words

.Lmultiply_words:
    borrow
    word_of x0, x16
    word_of x1, x17
    umulh   x13, x0, x1
    mul     x0, x0, x1
    mov     x1, x13
// The low word is in x0, and the high one in x1.
.Lgive_words:
    cbz     x1, .Lgive_word
    ldr     x13, .Lword_header
    add     x13, x13, #8 << 16
    b       1f
.Lgive_word:
    lsr     x13, x0, #60
    cbnz    x13, 2f
    lsl     x16, x0, #3
    give_back
2:  ldr     x13, .Lword_header
1:  sub     x27, x27, #32
    cmp     x27, x26
    b.lo    3f
    stp     x13, xzr, [x27]
    stp     x0, x1, [x27, #16]
    add     x16, x27, #1
    give_back
3:  add     x27, x27, #32
    b       .Lgive_up

    .balign 8
.Lword_header:
    .quad   {bignum_header}

