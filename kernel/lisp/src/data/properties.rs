//! Finding a property of a symbol.

use scute_heap::{Pair, Symbol, Value};

use super::equal::eq;

/// The pair of its name and its value.
#[inline]
pub fn property(symbol: Symbol, name: Value) -> Option<Pair> {
    if name.is_float() {
        return property_named_by_float(symbol, name);
    }
    property_by(symbol, |other| other == name)
}

#[cold]
#[inline(never)]
fn property_named_by_float(symbol: Symbol, name: Value) -> Option<Pair> {
    property_by(symbol, |other| eq(name, other))
}

#[inline(always)]
fn property_by(symbol: Symbol, is_wanted: impl Fn(Value) -> bool) -> Option<Pair> {
    let mut rest = symbol.properties();
    loop {
        let link = rest.as_pair()?;
        match link.car().as_pair() {
            Some(entry) if is_wanted(entry.car()) => return Some(entry),
            _ => rest = link.cdr(),
        }
    }
}
