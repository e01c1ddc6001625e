//! The properties of a symbol.
//!
//! They are a list of *entries*, which programs never see: a pair of a name and a value, or just
//! the name of a flag. Common Lisp's programs may ask for a list of names and values by turns, and
//! change it. From then on that *plist* is one of the entries, and holds what it shows.

use scute_heap::{Flag, Home, Pair, Symbol, Value};

use super::equal::eq;
use super::list::{ListBuilder, pairs};
use crate::Lisp;
use crate::base::error::Outcome;

/// The name of the entry that holds the plist. No program can get hold of it.
const PLIST: Value = Value::UNBOUND;
/// A program can make a plist circular.
const LONGEST_PLIST: usize = 1 << 20;

/// Where the value of a property is.
#[derive(Clone, Copy)]
pub enum Property {
    Entry(Pair),
    InPlist(Pair),
}

impl Property {
    #[inline]
    pub fn value(self) -> Value {
        match self {
            Property::Entry(entry) => entry.cdr(),
            Property::InPlist(link) => link.car(),
        }
    }
}

#[inline]
pub fn property(symbol: Symbol, name: Value) -> Option<Property> {
    if name.is_float() {
        return property_named_by_float(symbol, name);
    }
    property_by(symbol, |other| other == name)
}

#[cold]
#[inline(never)]
fn property_named_by_float(symbol: Symbol, name: Value) -> Option<Property> {
    property_by(symbol, |other| eq(name, other))
}

/// The plist's entry is always the last.
#[inline(always)]
fn property_by(symbol: Symbol, is_wanted: impl Fn(Value) -> bool) -> Option<Property> {
    let mut link = symbol.properties().as_pair()?;
    loop {
        match link.car().as_pair() {
            Some(entry) if is_wanted(entry.car()) => return Some(Property::Entry(entry)),
            entry => match link.cdr().as_pair() {
                Some(next) => link = next,
                None => {
                    let plist = entry.filter(|entry| entry.car() == PLIST)?.cdr();
                    let found = links(plist).find(|&(name, _)| is_wanted(name));
                    return found.map(|(_, link)| Property::InPlist(link));
                }
            },
        }
    }
}

/// Each name of a plist, and the pair that holds its value.
fn links(plist: Value) -> impl Iterator<Item = (Value, Pair)> {
    let link = |list: Value| list.as_pair().and_then(|it| Some((it.car(), it.cdr().as_pair()?)));
    core::iter::successors(link(plist), move |(_, last)| link(last.cdr())).take(LONGEST_PLIST)
}

fn plist_entry(symbol: Symbol) -> Option<Pair> {
    pairs(symbol.properties()).last()?.car().as_pair().filter(|entry| entry.car() == PLIST)
}

/// Common Lisp's library keeps its notes about a program's symbols under names of Standard Lisp's.
/// It has none about Standard Lisp's own symbols.
fn is_the_librarys(symbol: Symbol, name: Value) -> bool {
    let is_standard_lisps = |symbol: Symbol| {
        symbol.has(Flag::Interned)
            && !symbol.has(Flag::Constant)
            && symbol.name().is_some_and(|name| name.contains(char::is_lowercase))
    };
    name.as_symbol().is_some_and(|name| is_standard_lisps(name) && name.home() == Home::Unclaimed)
        && !is_standard_lisps(symbol)
}

/// Takes out of the entries those that `is_unwanted`.
pub fn unlink(symbol: Symbol, is_unwanted: impl Fn(Value) -> bool) {
    let mut previous: Option<Pair> = None;
    for link in pairs(symbol.properties()) {
        match previous {
            _ if !is_unwanted(link.car()) => previous = Some(link),
            Some(previous) => previous.set_cdr(link.cdr()),
            None => symbol.set_properties(link.cdr()),
        }
    }
}

/// Gives the value that it had, if it was there.
pub fn remove_property(symbol: Symbol, name: Value) -> Option<Value> {
    let found = property(symbol, name)?;
    match found {
        Property::Entry(entry) => unlink(symbol, |other| other == entry.into()),
        Property::InPlist(link) => {
            let entry = plist_entry(symbol)?;
            let earlier = links(entry.cdr()).map(|(_, it)| it).take_while(|&it| it != link);
            earlier.last().unwrap_or(entry).set_cdr(link.cdr());
        }
    }
    Some(found.value())
}

/// Each property's name with its value, and each flag's alone.
pub fn all_properties(symbol: Symbol) -> impl Iterator<Item = (Value, Option<Value>)> {
    let entries = pairs(symbol.properties()).map(|link| match link.car().as_pair() {
        Some(entry) => (entry.car(), Some(entry.cdr())),
        None => (link.car(), None),
    });
    let plist = links(plist_entry(symbol).map_or(Value::NIL, Pair::cdr));
    entries.filter(|&(name, _)| name != PLIST).chain(plist.map(|(name, it)| (name, Some(it.car()))))
}

impl Lisp {
    pub fn put_property(&mut self, symbol: Symbol, name: Value, value: Value) -> Outcome<()> {
        match property(symbol, name) {
            Some(Property::Entry(entry)) => entry.set_cdr(value),
            Some(Property::InPlist(link)) => link.set_car(value),
            None => match plist_entry(symbol).filter(|_| !is_the_librarys(symbol, name)) {
                Some(entry) => entry.set_cdr(self.list_onto([name, value], entry.cdr())?),
                None => {
                    let entry = self.cons(name, value)?;
                    symbol.set_properties(self.cons(entry, symbol.properties())?);
                }
            },
        }
        Ok(())
    }

    /// Moves the properties into a plist, if they are not in one already.
    pub fn plist(&mut self, symbol: Symbol) -> Outcome {
        if let Some(entry) = plist_entry(symbol) {
            return Ok(entry.cdr());
        }
        let mut plist = ListBuilder::default();
        for (name, value) in all_properties(symbol) {
            if let Some(value) = value.filter(|_| !is_the_librarys(symbol, name)) {
                plist.push(self, name).and_then(|()| plist.push(self, value))?;
            }
        }
        let plist = plist.finish();
        self.set_plist(symbol, plist).and(Ok(plist))
    }

    /// Flags stay, and so do the library's notes.
    pub fn set_plist(&mut self, symbol: Symbol, plist: Value) -> Outcome<()> {
        if let Some(entry) = plist_entry(symbol) {
            entry.set_cdr(plist);
            return Ok(());
        }
        let ending = self.cons(PLIST, plist).and_then(|entry| self.list([entry]))?;
        unlink(symbol, |entry| {
            entry.as_pair().is_some_and(|it| !is_the_librarys(symbol, it.car()))
        });
        match pairs(symbol.properties()).last() {
            _ if plist.is_nil() => {}
            Some(last) => last.set_cdr(ending),
            None => symbol.set_properties(ending),
        }
        Ok(())
    }
}
