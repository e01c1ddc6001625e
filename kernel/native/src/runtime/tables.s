// Stubs for hash tables whose key is a fixnum, a character or a symbol. This follows shortcuts.s,
// and searches as kernel/lisp/src/data/hash_table.rs does.
//
// Such a key never moves, so even an index that a collection has made stale leads to it.

// Looks for the key x16 in the table x17, borrowing x0 to x3. If it is there, x0 is its address.
.macro find_key missing
    tbz     x16, #0, 1f
    and     x13, x16, #15
    cmp     x13, #9
    b.eq    1f
    kind_of x16, .Lslow
    cmp     w13, #{symbol}
    b.ne    .Lslow
1:  kind_of x17, .Lslow
    cmp     w13, #{hash_table}
    b.ne    .Lslow
    ldur    x13, [x17, #{table_test}]
    cmp     x13, #{equalp}
    b.eq    .Lslow
    ldur    x13, [x17, #{table_index}]
    cmp     x13, x23
    b.eq    .Lslow
    borrow_four
    ldur    x3, [x13, #-1]
    lsr     x3, x3, #16                 // the bytes of the index, which are a power of two
    add     x13, x13, #7
    ldr     x1, .Lspread
    mul     x1, x1, x16
    clz     x0, x3
    add     x0, x0, #4
    lsr     x1, x1, x0                  // the top bits of the hash choose the slot
    lsl     x1, x1, #3
    sub     x3, x3, #1
    ldur    x2, [x17, #{table_entries}]
    add     x2, x2, #7
2:  ldr     x0, [x13, x1]
    tbnz    x0, #0, \missing
    ldr     x0, [x2, x0]
    cmp     x0, x16
    b.eq    3f
    add     x1, x1, #8
    and     x1, x1, x3
    b       2b
3:  ldr     x0, [x13, x1]
    add     x0, x0, x2
.endm

// The default is in x14.
stub table_value
    find_key .Lgive_x14
    ldr     x14, [x0, #8]
.Lgive_x14:
    mov     x16, x14
    give_back_four

stub store_entry
    find_key .Lgive_up_four
    add     x0, x0, #8
    store   x14, x0, .Lgive_up_four
    b       .Lgive_x14

    .balign 8
.Lspread:
    .quad   {spread}
stub end
.popsection
