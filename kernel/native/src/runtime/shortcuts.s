// Stubs for the common cases of Common Lisp's arrays, where lessons/ has not done better. This
// follows stubs.s.
//
// Each is called like `slow`, and goes there with any other case, having changed nothing. The
// layouts are those of kernel/lisp/src/data/array and of text.rs and packed.rs in kernel/heap.

// Leaves the kind in w13.
.macro kind_of value, otherwise
    and     x13, \value, #15
    cmp     x13, #1
    b.ne    \otherwise
    ldrb    w13, [\value]
.endm

// Of an instance. Spoils x13.
.macro require_header value, otherwise
    ldur    x13, [\value, #-1]
    lsr     x13, x13, #16
    cmp     x13, #32
    b.ne    \otherwise
    ldur    x13, [\value, #7]
    cmp     x13, #{simple_array}
    ccmp    x13, #0, #4, ne             // or adjustable
    b.ne    \otherwise
.endm

// Leaves the code in x13.
.macro code_of value, otherwise
    and     x13, \value, #15
    cmp     x13, #9
    b.ne    \otherwise
    lsr     x13, \value, #4
    subs    x13, x13, #256
    b.lo    \otherwise
.endm

// The stubs for elements borrow x0 for a simple vector and x1 for an index, which is a fixnum.
.macro borrow
    stp     x0, x1, [sp, #-16]!
.endm

.macro give_back
    ldp     x0, x1, [sp], #16
    ret
.endm

.macro borrow_four
    borrow
    stp     x2, x3, [sp, #-16]!
.endm

.macro give_back_four
    ldp     x2, x3, [sp], #16
    give_back
.endm

.Lgive_up_four:
    ldp     x2, x3, [sp], #16
.Lgive_up:
    ldp     x0, x1, [sp], #16
    b       .Lslow

// From an array in x16 and an index in x17, and with the vector's kind in w13.
.macro locate rank, then
    tbnz    x17, #0, .Lslow
    kind_of x16, .Lslow
    borrow
    mov     x0, x16
    mov     x1, x17
    cmp     w13, #{instance}
    b.ne    \then
    require_header x16, .Lgive_up
.ifc \rank, one
    ldur    x0, [x16, #23]
    tbz     x0, #1, .Lgive_up
    ldur    x0, [x0, #5]
    cmp     x0, x23
    b.ne    .Lgive_up
.endif
    ldur    x0, [x16, #15]
    kind_of x0, .Lgive_up
    b       \then
.endm

// Puts in x1 the index of row x17 and column x14 in the matrix x16.
.macro locate_in_matrix
    orr     x13, x17, x14
    tbnz    x13, #0, .Lslow
    kind_of x16, .Lslow
    cmp     w13, #{instance}
    b.ne    .Lslow
    require_header x16, .Lslow
    borrow
    ldur    x0, [x16, #23]
    tbz     x0, #1, .Lgive_up
    ldur    x13, [x0, #-3]
    ldur    x0, [x0, #5]
    cmp     x17, x13
    b.hs    .Lgive_up
    tbz     x0, #1, .Lgive_up
    ldur    x13, [x0, #-3]
    ldur    x0, [x0, #5]
    cmp     x0, x23
    ccmp    x14, x13, #2, eq
    b.hs    .Lgive_up
    asr     x13, x13, #3
    madd    x1, x17, x13, x14
.endm

// For a vector of bytes: makes x0 the address of the first, and x1 a plain number.
.macro find_byte
    ldur    x13, [x0, #-1]
    asr     x1, x1, #3
    cmp     x1, x13, lsr #16
    b.hs    .Lgive_up
    add     x0, x0, #7
.endm

.macro find_value
    ldur    x13, [x0, #-1]
    cmp     x1, x13, lsr #16
    b.hs    .Lgive_up
    add     x0, x0, #7
.endm

// Leaves the packing in w13.
.macro find_packed
    ldur    x13, [x0, #7]
    asr     x1, x1, #3
    cmp     x1, x13, lsr #8
    b.hs    .Lgive_up
    and     w13, w13, #255
    add     x0, x0, #15
.endm

stub matrix_index
    locate_in_matrix
    mov     x16, x1
    give_back

stub vector_element
    locate  one, .Lread

stub row_major_element
    locate  any, .Lread

stub matrix_element
    locate_in_matrix
    ldur    x0, [x16, #15]
    kind_of x0, .Lgive_up
.Lread:
    cmp     w13, #{packed}
    b.eq    .Lread_packed
    cmp     w13, #{bytes}
    b.eq    .Lread_byte
    b.lo    .Lread_character
    cmp     w13, #{vector}
    b.ne    .Lgive_up
    find_value
    ldr     x16, [x0, x1]
    give_back
.Lread_byte:
    find_byte
    ldrb    w16, [x0, x1]
    lsl     x16, x16, #3
    give_back
.Lread_character:
    cmp     w13, #{string}
    b.ne    .Lgive_up
    find_byte
    ldrb    w13, [x0, x1]
    mov     x16, #{first_character}
    add     x16, x16, x13, lsl #4
    give_back
.Lread_packed:
    find_packed
    cmp     w13, #{packed_float}
    b.ne    1f
    cmp     x27, x26
    b.ls    .Lgive_up
    ldr     d31, [x0, x1, lsl #3]
    ldr     d30, .Lfloat_header
    stp     d30, d31, [x27, #-16]!
    add     x16, x27, #5
    give_back
1:  cmp     w13, #{packed_bit}
    b.ne    2f
    lsr     x13, x1, #6
    ldr     x13, [x0, x13, lsl #3]
    lsr     x13, x13, x1                // by the low six bits of x1
    ubfiz   x16, x13, #3, #1
    give_back
2:  cmp     w13, #{packed_word}
    b.ne    .Lgive_up
    ldr     w16, [x0, x1, lsl #2]
    lsl     x16, x16, #3
    give_back

stub character
    tbnz    x17, #0, .Lslow
    kind_of x16, .Lslow
    borrow
    mov     x0, x16
    mov     x1, x17
    b       .Lread_character

.macro locate_bit
    tbnz    x17, #0, .Lslow
    kind_of x16, .Lslow
    cmp     w13, #{packed}
    b.ne    .Lslow
    ldrb    w13, [x16, #7]
    cmp     w13, #{packed_bit}
    b.ne    .Lslow
    borrow
    mov     x0, x16
    mov     x1, x17
.endm

stub bit
    locate_bit
    b       .Lread_packed

// These store x14.
stub set_bit
    locate_bit
    b       .Lwrite_packed

stub set_character
    tbnz    x17, #0, .Lslow
    kind_of x16, .Lslow
    borrow
    mov     x0, x16
    mov     x1, x17
    b       .Lwrite_character

stub set_vector_element
    locate  one, .Lwrite

stub set_row_major_element
    locate  any, .Lwrite
.Lwrite:
    cmp     w13, #{packed}
    b.eq    .Lwrite_packed
    cmp     w13, #{bytes}
    b.eq    .Lwrite_byte
    b.lo    .Lwrite_character
    cmp     w13, #{vector}
    b.ne    .Lgive_up
    find_value
    add     x0, x0, x1
    store   x14, x0, .Lgive_up
.Lwritten:
    mov     x16, x14
    give_back
.Lwrite_byte:
    find_byte
    tst     x14, #~(255 << 3)
    b.ne    .Lgive_up
    lsr     x13, x14, #3
    strb    w13, [x0, x1]
    b       .Lwritten
.Lwrite_character:
    cmp     w13, #{string}
    b.ne    .Lgive_up
    find_byte
    code_of x14, .Lgive_up
    cmp     x13, #128
    b.hs    .Lgive_up
    strb    w13, [x0, x1]
    b       .Lwritten
.Lwrite_packed:
    find_packed
    cmp     w13, #{packed_float}
    b.ne    1f
    tbz     x14, #2, .Lgive_up
    ldur    x13, [x14, #3]
    str     x13, [x0, x1, lsl #3]
    b       .Lwritten
1:  cmp     w13, #{packed_bit}
    b.ne    2f
    tst     x14, #~(1 << 3)
    b.ne    .Lgive_up
    lsr     x13, x1, #6
    add     x0, x0, x13, lsl #3
    ldr     x13, [x0]
    ror     x13, x13, x1                // brings the bit to the bottom
    bfxil   x13, x14, #3, #1
    neg     x1, x1
    ror     x13, x13, x1
    str     x13, [x0]
    b       .Lwritten
2:  cmp     w13, #{packed_word}
    b.ne    .Lgive_up
    tst     x14, #~(0xffffffff << 3)
    b.ne    .Lgive_up
    lsr     x13, x14, #3
    str     w13, [x0, x1, lsl #2]
    b       .Lwritten

// Of the item x16 onto the vector x17, if that holds values or ASCII.
stub vector_push
    kind_of x17, .Lslow
    cmp     w13, #{instance}
    b.ne    .Lslow
    require_header x17, .Lslow
    borrow
    ldur    x0, [x17, #15]
    ldur    x1, [x17, #31]
    tbnz    x1, #0, .Lgive_up
    kind_of x0, .Lgive_up
    cmp     w13, #{vector}
    b.ne    2f
    find_value
    add     x0, x0, x1
    store   x16, x0, .Lgive_up
1:  ldur    x16, [x17, #31]
    add     x13, x16, #8
    stur    x13, [x17, #31]
    give_back
2:  cmp     w13, #{string}
    b.ne    .Lgive_up
    find_byte
    code_of x16, .Lgive_up
    cmp     x13, #128
    b.hs    .Lgive_up
    strb    w13, [x0, x1]
    b       1b

stub length
    tbnz    x16, #1, .Llength_of_list
    cmp     x16, x23
    b.eq    .Llength_of_list
    kind_of x16, .Lslow
    cmp     w13, #{instance}
    b.eq    3f
    cmp     w13, #{vector}
    b.ne    1f
    ldur    x16, [x16, #-1]
    lsr     x16, x16, #16
    ret
1:  cmp     w13, #{string}
    ccmp    w13, #{bytes}, #4, ne
    b.ne    2f
    ldur    x16, [x16, #-1]
    lsr     x16, x16, #16
    lsl     x16, x16, #3
    ret
2:  cmp     w13, #{packed}
    b.ne    .Lslow
    ldur    x16, [x16, #7]
    lsr     x16, x16, #8
    lsl     x16, x16, #3
    ret
3:  require_header x16, .Lslow
    ldur    x13, [x16, #15]
    tbnz    x13, #1, .Lslow             // it is displaced
    ldur    x13, [x16, #31]
    tbnz    x13, #0, .Lslow
    mov     x16, x13
    ret
// There is no second argument, so x17 is free. A list of a million may be circular.
.Llength_of_list:
    mov     x17, x16
    mov     x13, #0
    tbz     x17, #1, 2f
1:  ldur    x17, [x17, #5]
    add     x13, x13, #8
    tbnz    x13, #23, .Lslow
    tbnz    x17, #1, 1b
2:  cmp     x17, x23
    b.ne    .Lslow
    mov     x16, x13
    ret

