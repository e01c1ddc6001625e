//! What the writer and the reader of images agree on. These numbers are fixed for ever.

use crc::{CRC_32_ISO_HDLC, Crc, Table};
use scute_heap::{Flag, Home, Kind, Symbol, Value};

use crate::code::function::{Function, FunctionKind, Trait};
use crate::data::hash_table::HashTable;
use crate::data::task_objects::shape_of;

pub const MAGIC: &[u8; 8] = b"SCUTEIMG";
/// The newest format, which adds the tags from `BYTES` on to the first.
pub const VERSION: u64 = 2;
/// A world that needs none of those is written in this one, so that older kernels can open it.
pub const FIRST_VERSION: u64 = 1;
pub static CHECKSUM: Crc<u32, Table<16>> = Crc::<u32, Table<16>>::new(&CRC_32_ISO_HDLC);
/// How much is read or written at once.
pub const CHUNK: usize = 256 << 10;

pub mod tag {
    /// The first of four, in the order of `CONSTANTS`.
    pub const CONSTANT: u8 = 0;
    pub const FIXNUM: u8 = 4;
    pub const LABEL: u8 = 5;
    pub const REFERENCE: u8 = 6;
    pub const PAIR: u8 = 7;
    pub const FLOAT: u8 = 8;
    pub const BIGNUM: u8 = 9;
    pub const STRING: u8 = 10;
    pub const SYMBOL: u8 = 11;
    pub const UNINTERNED: u8 = 12;
    pub const GENSYM: u8 = 13;
    pub const VECTOR: u8 = 14;
    pub const HASH_TABLE: u8 = 15;
    pub const FUNCTION: u8 = 16;
    pub const CLOSURE: u8 = 17;
    pub const CELL: u8 = 18;
    pub const BUILT_IN: u8 = 19;
    pub const EXPANDER: u8 = 20;
    pub const ALIAS: u8 = 21;
    pub const STREAM: u8 = 22;
    pub const CATCHERS: u8 = 23;
    pub const CHARACTER: u8 = 24;
    pub const RATIO: u8 = 25;
    pub const INSTANCE: u8 = 26;
    pub const BYTES: u8 = 27;
    pub const TASK: u8 = 28;
    pub const QUEUE: u8 = 29;
    pub const LOCK: u8 = 30;
    pub const FUNCTION_WITH_LINES: u8 = 31;
    pub const COMPLEX: u8 = 32;
    /// A string, by the code of each character, for when its UTF-8 is not at hand.
    pub const CHARACTERS: u8 = 33;
    pub const PACKED: u8 = 34;
    /// A hash table with one of Common Lisp's tests.
    pub const COMMON_TABLE: u8 = 35;
}

pub const CONSTANTS: [Value; 4] = [Value::NIL, Value::T, Value::EOF, Value::UNBOUND];
pub const FUNCTION_KINDS: [FunctionKind; 5] = [
    FunctionKind::Lambda,
    FunctionKind::Macro,
    FunctionKind::Fexpr,
    FunctionKind::Traced,
    FunctionKind::Named,
];
/// A bit each, from the lowest.
const FUNCTION_TRAITS: [Trait; 3] = [Trait::Lexical, Trait::Library, Trait::Common];
/// A function's era comes above its traits.
const ERA_SHIFT: u32 = 8;
const SYMBOL_FLAGS: [Flag; 3] = [Flag::Fluid, Flag::Global, Flag::Temporary];
/// The code of a symbol's home comes above its flags.
const HOME_SHIFT: u32 = 8;

pub fn traits_of(function: Function) -> u64 {
    let traits = FUNCTION_TRAITS.into_iter().enumerate();
    let traits: u64 = traits.map(|(bit, quality)| u64::from(function.has(quality)) << bit).sum();
    traits | (function.era().unwrap_or(0) as u64) << ERA_SHIFT
}

pub fn set_traits(function: Function, traits: u64) {
    for (bit, quality) in FUNCTION_TRAITS.into_iter().enumerate() {
        function.set(quality, traits >> bit & 1 == 1);
    }
    function.set_era(u32::try_from(traits >> ERA_SHIFT).ok().map(|era| era as usize));
}

pub fn flags_of(symbol: Symbol) -> usize {
    let flags = SYMBOL_FLAGS.into_iter().enumerate();
    let flags: usize = flags.map(|(bit, flag)| usize::from(symbol.has(flag)) << bit).sum();
    flags | symbol.home().code() << HOME_SHIFT
}

pub fn set_flags(symbol: Symbol, flags: usize) {
    SYMBOL_FLAGS
        .into_iter()
        .enumerate()
        .for_each(|(bit, flag)| symbol.set(flag, flags >> bit & 1 == 1));
    // A world from before there were packages leaves each symbol the home that it has today.
    match Home::from_code(flags >> HOME_SHIFT) {
        Home::Unclaimed => {}
        home => symbol.set_home(home),
    }
}

pub fn is_beyond_first_version(object: Value) -> bool {
    match object.kind() {
        Some(Kind::Bytes | Kind::Task | Kind::Queue | Kind::Lock | Kind::Complex) => true,
        Some(Kind::Packed) => true,
        Some(Kind::String | Kind::WideString) => object.as_str().is_none(),
        Some(Kind::HashTable) => HashTable::of(object).is_some_and(has_common_test),
        Some(Kind::Symbol) => object.as_symbol().is_some_and(|it| it.home() != Home::Unclaimed),
        _ => has_lines(object),
    }
}

pub fn has_common_test(table: HashTable) -> bool {
    table.test() == table.test().common()
}

/// Whether it is a function whose record of lines and whose context are written too.
pub fn has_lines(object: Value) -> bool {
    Function::of(object)
        .is_some_and(|it| !it.is_built_in() && (it.lines().is_true() || it.context().is_true()))
}

/// How many objects follow this one in an image, as its fields.
#[inline]
pub fn field_count(object: Value) -> usize {
    match object.kind() {
        None => 2 * usize::from(object.is_pair()),
        Some(Kind::Symbol) => {
            let is_named_only = |symbol: Symbol| {
                [Flag::Interned, Flag::Alias, Flag::System].into_iter().any(|flag| symbol.has(flag))
            };
            if object.as_symbol().is_some_and(is_named_only) { 0 } else { 3 }
        }
        Some(Kind::Function) if Function::of(object).is_some_and(Function::is_built_in) => 0,
        Some(Kind::Function) => 3 + 2 * usize::from(has_lines(object)),
        Some(Kind::HashTable) => HashTable::of(object).map_or(0, HashTable::used),
        Some(kind @ (Kind::Task | Kind::Queue | Kind::Lock)) => {
            shape_of(kind).map_or(0, |(_, kept)| kept)
        }
        Some(kind) => object.as_record(kind).map_or(0, |record| record.len()),
    }
}

/// The record that holds an object's fields, and where they start in it.
fn storage(object: Value) -> (scute_heap::Record, usize) {
    let record =
        HashTable::of(object).map(HashTable::entries).or_else(|| object.as_record(object.kind()?));
    (
        record.expect("only records have other fields"),
        if object.is(Kind::Function) { Function::NAME } else { 0 },
    )
}

#[inline]
pub fn field(object: Value, index: usize) -> Value {
    match (object.as_pair(), object.as_symbol()) {
        (Some(pair), _) if index == 0 => pair.car(),
        (Some(pair), _) => pair.cdr(),
        (_, Some(symbol)) => [symbol.value(), symbol.function(), symbol.properties()][index],
        _ => {
            let (record, start) = storage(object);
            record.get(start + index)
        }
    }
}

#[inline]
pub fn set_field(object: Value, index: usize, value: Value) {
    match (object.as_pair(), object.as_symbol()) {
        (Some(pair), _) if index == 0 => pair.set_car(value),
        (Some(pair), _) => pair.set_cdr(value),
        (_, Some(symbol)) => {
            [Symbol::set_value, Symbol::set_function, Symbol::set_properties][index](symbol, value)
        }
        _ => {
            let (record, start) = storage(object);
            record.set(start + index, value);
        }
    }
}
