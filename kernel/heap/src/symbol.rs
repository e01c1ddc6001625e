//! Symbols, which never move.
//!
//! The values `nil` and `t` are constants, so that comparing with them needs no memory. Each
//! also has a symbol here, for its name and properties: see [`Heap::symbol`].

use crate::object::{Kind, Place, WORD, traced_fields};
use crate::{Heap, HeapFull, Placement, Value};

/// Word offsets from the header.
pub mod field {
    pub const VALUE: usize = 1;
    pub const FUNCTION: usize = 2;
    pub const PROPERTIES: usize = 3;
    pub(crate) const BUILT_IN: usize = 4;
    pub(crate) const NAME: usize = 5;
    pub(crate) const FLAGS: usize = 6;
    /// The next symbol in its hash bucket, untagged so that it keeps nothing alive.
    pub(crate) const NEXT: usize = 7;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flag {
    /// Is in the symbol table.
    Interned,
    /// Stands for `nil` or `t`.
    Constant,
    /// Is never freed, so Rust may keep it anywhere.
    Permanent,
    Fluid,
    Global,
    /// Is a variable that the kernel itself reads or sets.
    System,
    /// Is a macro's own variable, which nothing looks up by name.
    Temporary,
    /// Is set only for a moment, by a search that must not meet a symbol twice.
    Seen,
    /// Is the library's private name for a built-in.
    Alias,
    /// Names a built-in that the first release did not have.
    Newer,
}

/// Which of Common Lisp's packages a symbol belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    /// No package has ever held it.
    Unclaimed,
    /// Its package has let it go.
    Lost,
    Package(usize),
}

impl Home {
    /// Images hold these numbers.
    pub fn code(self) -> usize {
        match self {
            Home::Unclaimed => 0,
            Home::Lost => 1,
            Home::Package(number) => number + 2,
        }
    }

    pub fn from_code(code: usize) -> Home {
        match code {
            0 => Home::Unclaimed,
            1 => Home::Lost,
            _ => Home::Package(code - 2),
        }
    }
}

/// The code of a symbol's home is in the same word as its flags, above them.
const HOME_SHIFT: u32 = 32;
const HOME_MASK: u64 = 0xff_ffff << HOME_SHIFT;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Symbol(pub(crate) Value);

macro_rules! accessors {
    ($($(#[$doc:meta])* $field:ident: $get:ident, $set:ident;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $get(self) -> Value {
            self.field(field::$field).load()
        }

        #[inline]
        pub fn $set(self, value: Value) {
            self.field(field::$field).store(value);
        }
    )*};
}

impl Symbol {
    accessors! {
        /// [`Value::UNBOUND`] if there is none.
        VALUE: value, set_value;
        /// The present definition, or nil.
        FUNCTION: function, set_function;
        /// The definition that the kernel came with, or nil.
        BUILT_IN: built_in, set_built_in;
        PROPERTIES: properties, set_properties;
    }

    /// Like `set_value`, for a symbol that is on the binding stack, and so needs no barrier.
    #[inline]
    pub(crate) fn set_bound_value(self, value: Value) {
        self.field(field::VALUE).write(value.0);
    }

    #[inline]
    pub(crate) fn field(self, index: usize) -> Place {
        self.0.place().word(index)
    }

    /// Has the barrier see what it holds.
    pub(crate) fn store_fields_again(self) {
        traced_fields(self.0.place()).for_each(|field| field.store(field.load()));
    }

    /// `None` for a gensym that has not been given one. Hold it as you would hold a value.
    pub fn name<'heap>(self) -> Option<&'heap str> {
        self.field(field::NAME).load().utf8()
    }

    /// The symbol as Lisp sees it, which is `Value::from(self)` for all but `nil` and `t`.
    #[inline]
    pub fn canonical(self) -> Value {
        if self.has(Flag::Constant) { self.value() } else { self.0 }
    }

    #[inline]
    pub fn has(self, flag: Flag) -> bool {
        self.field(field::FLAGS).read() & flag_bit(flag) != 0
    }

    pub fn set(self, flag: Flag, on: bool) {
        let others = self.field(field::FLAGS).read() & !flag_bit(flag);
        self.field(field::FLAGS).write(if on { others | flag_bit(flag) } else { others });
    }

    #[inline]
    pub fn home(self) -> Home {
        Home::from_code(((self.field(field::FLAGS).read() & HOME_MASK) >> HOME_SHIFT) as usize)
    }

    pub fn set_home(self, home: Home) {
        let flags = self.field(field::FLAGS).read() & !HOME_MASK;
        self.field(field::FLAGS).write(flags | (home.code() as u64) << HOME_SHIFT & HOME_MASK);
    }

    /// Whether it can be typed, unlike a gensym.
    pub fn can_be_read(self) -> bool {
        match self.home() {
            Home::Unclaimed => self.has(Flag::Interned),
            home => home != Home::Lost,
        }
    }

    /// Whether reading the name again would make a symbol just like this one.
    pub fn is_bare(self) -> bool {
        self.value() == Value::UNBOUND
            && self.field(field::FLAGS).read() & !flag_bit(Flag::Interned) == 0
            && [self.function(), self.built_in(), self.properties()] == [Value::NIL; 3]
    }
}

/// The flags are a fixnum, like every other field a value.
fn flag_bit(flag: Flag) -> u64 {
    Value::count(1 << flag as usize).0
}

impl Value {
    /// `None` for `nil` and `t`, which suits variables. [`Heap::symbol`] takes those too.
    #[inline]
    pub fn as_symbol(self) -> Option<Symbol> {
        self.is(Kind::Symbol).then_some(Symbol(self))
    }

    /// Lisp's `symbolp`.
    #[inline]
    pub fn is_symbol(self) -> bool {
        self.is(Kind::Symbol) || self == Value::NIL || self == Value::T
    }
}

impl Heap {
    /// A symbol that is not in the table.
    pub fn new_symbol(&mut self, name: Option<&str>) -> Result<Symbol, HeapFull> {
        let name = name.map_or(Ok(Value::NIL), |name| self.utf8(name))?;
        let symbol =
            Symbol(self.object(Kind::Symbol, field::NEXT * WORD, Placement::Fixed)?.object());
        symbol.set_value(Value::UNBOUND);
        symbol.set_function(Value::NIL);
        symbol.set_built_in(Value::NIL);
        symbol.set_properties(Value::NIL);
        symbol.field(field::NAME).store(name);
        symbol.field(field::FLAGS).write(0);
        symbol.field(field::NEXT).write(0);
        Ok(symbol)
    }

    /// Names a gensym. A symbol that has a name keeps it.
    pub fn name_symbol(&mut self, symbol: Symbol, name: &str) -> Result<(), HeapFull> {
        if symbol.name().is_none() {
            let name = self.utf8(name)?;
            symbol.field(field::NAME).store(name);
        }
        Ok(())
    }
}
