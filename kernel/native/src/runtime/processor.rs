//! What is built only for the Pi: the stubs, and care of the instruction cache.

use core::arch::{asm, global_asm};
use core::mem::offset_of;

use scute_heap::layout::{header, symbol};
use scute_heap::{Bindings, Code, Heap, Kind, Packing, Value};
use scute_lisp::array::Header;
use scute_lisp::{Function, HashTable, Lisp, Test};

use super::Runtime;

/// Both kinds of core have lines of this size in both caches.
const CACHE_LINE: usize = 64;

const _: () =
    assert!(offset_of!(Lisp, heap) == 0 && Heap::LIMIT_OFFSET == Heap::POINTER_OFFSET + 8);
const _: () = assert!(offset_of!(Heap, bindings) + Bindings::TOP_OFFSET == Heap::EXIT_OFFSET + 8);
const _: () = assert!(Kind::String as u8 <= Kind::Bytes as u8 && Header::ADJUSTABLE.bits() == 0);
const _: () = assert!((Kind::Complex as u8) < 32);

global_asm!(
    include_str!("stubs.s"),
    include_str!("shortcuts.s"),
    include_str!("characters.s"),
    include_str!("calls.s"),
    include_str!("lists.s"),
    include_str!("objects.s"),
    include_str!("words.s"),
    include_str!("tables.s"),
    heap_pointer = const Heap::POINTER_OFFSET,
    exit = const Heap::EXIT_OFFSET,
    arrive = const offset_of!(Runtime, arrive),
    bindings_top = const offset_of!(Heap, bindings) + Bindings::TOP_OFFSET,
    bindings_end = const offset_of!(Heap, bindings) + Bindings::END_OFFSET,
    tripwire = const offset_of!(Runtime, tripwire),
    call_primitive = const offset_of!(Runtime, call_primitive),
    note_failure = const offset_of!(Runtime, note_failure),
    call_wide_primitive = const offset_of!(Runtime, call_wide_primitive),
    dispatch = const offset_of!(Runtime, dispatch),
    unwind = const offset_of!(Runtime, unwind),
    log = const Runtime::LOG_OFFSET,
    block_shift = const scute_heap::layout::BLOCK_SIZE.ilog2(),
    merge = const offset_of!(Runtime, merge),
    make_room = const offset_of!(Runtime, make_room),
    chain_slack = const 16 * Bindings::SLACK,
    nil = const Value::NIL.bits(),
    t = const Value::T.bits(),
    failed = const crate::runtime::FAILED.bits(),
    float_header = const header(Kind::Float, 8),
    exact_limit = const ((1u64 << scute_lisp::number::EXACT_BITS) as f64).to_bits(),
    symbol = const Kind::Symbol as u8,
    function = const Kind::Function as u8,
    closure = const Kind::Closure as u8,
    string = const Kind::String as u8,
    bytes = const Kind::Bytes as u8,
    packed = const Kind::Packed as u8,
    vector = const Kind::Vector as u8,
    instance = const Kind::Instance as u8,
    packed_bit = const Packing::Bit as u8,
    packed_word = const Packing::Word32 as u8,
    packed_float = const Packing::Float as u8,
    hash_table = const Kind::HashTable as u8,
    table_test = const 8 * (1 + HashTable::SEARCHED_FIELDS[0]) - 1,
    table_entries = const 8 * (1 + HashTable::SEARCHED_FIELDS[1]) - 1,
    table_index = const 8 * (1 + HashTable::SEARCHED_FIELDS[2]) - 1,
    equalp = const Value::count(Test::CommonEqualp as usize).bits(),
    spread = const HashTable::SPREAD,
    simple_array = const Header::SIMPLE.bits(),
    first_character = const Value::character('\0').bits(),
    value = const 8 * symbol::VALUE - 1,
    definition = const 8 * symbol::FUNCTION - 1,
    properties = const 8 * symbol::PROPERTIES - 1,
    twin = const 8 * (1 + Function::TWIN) - 1,
    cell = const Kind::Cell as u8,
    bignum_header = const header(Kind::Bignum, 16),
    most_compared = const 200,
    longest_search = const 1000,
    entry = const 8 * (1 + Function::ENTRY) - 1,
);

/// Puts words in code, writes the data cache out to where instructions are fetched from, and drops any
/// old ones that the processor has fetched.
///
/// # Safety
///
/// No call is part-way through an instruction that changes, and the words are the stubs or come from the emitter.
pub unsafe fn publish(code: Code, position: usize, words: &[u32]) {
    // SAFETY: the caller's promise, and the caches are seen to below.
    unsafe { code.write(position, words) };
    let start = code.span().start + 4 * position;
    let lines = (start / CACHE_LINE * CACHE_LINE..start + size_of_val(words)).step_by(CACHE_LINE);
    // SAFETY: cleaning and invalidating mapped lines, and waiting for that, changes no data.
    unsafe {
        lines.clone().for_each(|line| asm!("dc cvau, {}", in(reg) line, options(nostack)));
        asm!("dsb ish", options(nostack));
        lines.for_each(|line| asm!("ic ivau, {}", in(reg) line, options(nostack)));
        asm!("dsb ish", "isb", options(nostack));
    }
}
