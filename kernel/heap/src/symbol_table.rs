//! The table from names to symbols. It holds them weakly: a bare symbol that nothing else
//! refers to is freed.

use alloc::boxed::Box;
use alloc::{vec, vec::Vec};
use core::cell::Cell;

use crate::blocks::Bitmap;
use crate::object::Place;
use crate::symbol::{Flag, Symbol, field};
use crate::{Heap, HeapFull, Value};

const RECENT: usize = 251;

type Answer = (&'static str, Symbol);

pub(crate) struct SymbolTable {
    /// The address of each bucket's first symbol, or zero. The length is a power of two.
    buckets: Vec<usize>,
    count: usize,
    /// The symbols of `nil` and `t`.
    constants: [Option<Symbol>; 2],
    /// The latest answers of [`Heap::find_known_symbol`], by the addresses of their names.
    recent: Box<[Cell<Option<Answer>>; RECENT]>,
}

impl Default for SymbolTable {
    fn default() -> Self {
        SymbolTable {
            buckets: vec![0; 1024],
            count: 0,
            constants: [None; 2],
            recent: Box::new([const { Cell::new(None) }; RECENT]),
        }
    }
}

/// Reads each link before yielding its symbol, so the symbol may then be linked elsewhere.
fn chain(mut address: usize) -> impl Iterator<Item = Symbol> {
    core::iter::from_fn(move || {
        let symbol = (address != 0).then(|| Symbol(Place(address).object()))?;
        address = symbol.field(field::NEXT).read() as usize;
        Some(symbol)
    })
}

impl SymbolTable {
    /// FNV-1a.
    fn bucket(&self, name: &str) -> usize {
        let step = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        name.bytes().fold(0x811c_9dc5, step) as usize & (self.buckets.len() - 1)
    }

    fn link(&mut self, bucket: usize, symbol: Symbol) {
        symbol.field(field::NEXT).write(self.buckets[bucket] as u64);
        self.buckets[bucket] = symbol.0.address();
        self.count += 1;
    }

    fn insert(&mut self, symbol: Symbol) {
        // Long chains are better than failing for want of memory.
        let mut larger = Vec::new();
        if self.count > 2 * self.buckets.len() && larger.try_reserve(2 * self.buckets.len()).is_ok()
        {
            larger.resize(2 * self.buckets.len(), 0);
            self.count = 0;
            for old in core::mem::replace(&mut self.buckets, larger).into_iter().flat_map(chain) {
                self.link(self.bucket(old.name().unwrap_or_default()), old);
            }
        }
        self.link(self.bucket(symbol.name().unwrap_or_default()), symbol);
        symbol.set(Flag::Interned, true);
    }

    pub fn retain_in(&mut self, bucket: usize, keep: impl Fn(Symbol) -> bool) {
        for symbol in chain(core::mem::take(&mut self.buckets[bucket])) {
            self.count -= 1;
            if keep(symbol) {
                self.link(bucket, symbol);
            } else if symbol.has(Flag::System) {
                self.recent.fill(Cell::new(None));
            }
        }
    }

    pub fn retain(&mut self, keep: impl Fn(Symbol) -> bool) {
        (0..self.buckets.len()).for_each(|bucket| self.retain_in(bucket, &keep));
    }

    /// As the table grows, a symbol can only go to a later bucket.
    pub fn in_bucket(&self, bucket: usize) -> Option<impl Iterator<Item = Symbol> + use<>> {
        self.buckets.get(bucket).map(|&first| chain(first))
    }

    pub fn iter(&self) -> impl Iterator<Item = Symbol> {
        self.buckets.iter().copied().flat_map(chain)
    }
}

impl Heap {
    pub(crate) fn intern_constants(&mut self) -> Result<(), HeapFull> {
        for (index, (name, value)) in [("nil", Value::NIL), ("t", Value::T)].into_iter().enumerate()
        {
            let symbol = self.intern(name)?;
            symbol.set_value(value);
            symbol.set(Flag::Constant, true);
            self.symbols.constants[index] = Some(symbol);
        }
        Ok(())
    }

    /// The symbol behind any value that Lisp calls one.
    #[inline]
    pub fn symbol(&self, value: Value) -> Option<Symbol> {
        match value {
            Value::NIL => self.symbols.constants[0],
            Value::T => self.symbols.constants[1],
            _ => value.as_symbol(),
        }
    }

    pub fn find_symbol(&self, name: &str) -> Option<Symbol> {
        let first = self.symbols.buckets[self.symbols.bucket(name)];
        chain(first).find(|symbol| symbol.name() == Some(name)).inspect(|&it| self.revive(it))
    }

    /// Quicker, for one of the kernel's own variables that is asked for again and again.
    #[inline]
    pub fn find_known_symbol(&self, name: &'static str) -> Option<Symbol> {
        let recent = &self.symbols.recent[name.as_ptr().addr() % RECENT];
        match recent.get() {
            Some((known, symbol)) if core::ptr::eq(known, name) => Some(symbol),
            _ => self.find_symbol(name).inspect(|&symbol| {
                recent.set(symbol.has(Flag::System).then_some((name, symbol)));
            }),
        }
    }

    /// For a symbol that the collector has found dead, but has yet to take out of the table.
    #[inline]
    pub(crate) fn revive(&self, symbol: Symbol) {
        if self.blocks.is_dead(symbol.0.address()) {
            let name = symbol.field(field::NAME).load();
            for part in [symbol.0, name].map(Value::address) {
                if self.blocks.is_dead(part) {
                    self.blocks.set(Bitmap::Kept, part);
                }
            }
        }
    }

    pub fn intern(&mut self, name: &str) -> Result<Symbol, HeapFull> {
        if let Some(symbol) = self.find_symbol(name) {
            return Ok(symbol);
        }
        let symbol = self.new_symbol(Some(name))?;
        self.symbols.insert(symbol);
        Ok(symbol)
    }

    /// Puts a named symbol in the table, unless its name is taken. Returns the one that is there.
    pub fn intern_symbol(&mut self, symbol: Symbol) -> Symbol {
        self.find_symbol(symbol.name().unwrap_or_default()).unwrap_or_else(|| {
            self.symbols.insert(symbol);
            // The table is now a root, and marking may have passed this bucket.
            symbol.store_fields_again();
            symbol
        })
    }

    /// Takes a symbol out of the table. `nil` and `t` stay.
    pub fn unintern(&mut self, symbol: Symbol) {
        if symbol.has(Flag::Interned) && !symbol.has(Flag::Constant) {
            let bucket = self.symbols.bucket(symbol.name().unwrap_or_default());
            self.symbols.retain_in(bucket, |other| other != symbol);
            symbol.set(Flag::Interned, false);
        }
    }

    /// Every interned symbol. Nothing can be allocated while they are borrowed.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.symbols.iter().inspect(|&symbol| self.revive(symbol))
    }

    /// Pushes every interned symbol on [`Heap::stack`], where none can be freed meanwhile.
    pub fn push_symbols(&mut self) -> Result<(), crate::RootsFull> {
        self.symbols.iter().for_each(|symbol| self.revive(symbol));
        self.symbols.iter().try_for_each(|symbol| self.stack.push(symbol.into()))
    }
}
