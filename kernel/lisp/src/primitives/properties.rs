//! Property lists. A property is a pair of its name and its value; a flag is just its name.
//!
//! Programs see only copies, so the lists are always well formed.

use scute_heap::{Pair, Symbol, Value};

use super::Code::{One, Three, Two};
use super::{Primitive, Topic};
use crate::Lisp;
use crate::base::error::Outcome;
use crate::data::list::{ListBuilder, pairs};
use crate::data::properties::property;

pub const PROPERTIES: Topic = Topic {
    title: "Symbols and properties",
    primitives: &[
        Primitive::new(
            "(put symbol name value)",
            Three(put),
            "Gives a symbol a property.",
            "(put 'cat 'legs 4) => 4",
        ),
        Primitive::new(
            "(get symbol name)",
            Two(|lisp, symbol, name| {
                Ok(lisp
                    .heap
                    .symbol(symbol)
                    .and_then(|symbol| property(symbol, name))
                    .map_or(Value::NIL, Pair::cdr))
            }),
            "A property of a symbol, or nil.",
            "(progn (put 'cat 'legs 4) (get 'cat 'legs)) => 4",
        ),
        Primitive::new(
            "(remprop symbol name)",
            Two(remove_property),
            "Removes a property, and gives the value that it had.",
            "(progn (put 'cat 'legs 4) (remprop 'cat 'legs)) => 4",
        ),
        Primitive::new(
            "(plist symbol)",
            One(copy_of_properties),
            "A symbol's properties, as pairs, and its flags.",
            "(progn (put 'hen 'legs 2) (plist 'hen)) => ((legs . 2))",
        ),
        Primitive::new(
            "(flag symbols name)",
            Two(flag),
            "Marks each of a list of symbols with a flag.",
            "(progn (flag '(cat dog) 'pet) (flagp 'dog 'pet)) => t",
        ),
        Primitive::new(
            "(flagp symbol name)",
            Two(|lisp, symbol, name| {
                Ok(lisp.heap.symbol(symbol).is_some_and(|symbol| has_flag(symbol, name)).into())
            }),
            "Whether a symbol has a flag.",
            "(flagp 'wolf 'pet) => nil",
        ),
        Primitive::new(
            "(remflag symbols name)",
            Two(remove_flag),
            "Takes a flag off each of a list of symbols.",
            "(progn (flag '(cat) 'pet) (remflag '(cat) 'pet) (flagp 'cat 'pet)) => nil",
        ),
    ],
};

fn has_flag(symbol: Symbol, name: Value) -> bool {
    pairs(symbol.properties()).any(|link| link.car() == name)
}

fn add(lisp: &mut Lisp, symbol: Symbol, entry: Value) -> Outcome<()> {
    lisp.cons(entry, symbol.properties()).map(|list| symbol.set_properties(list))
}

fn unlink(symbol: Symbol, entry: Value) {
    let mut previous: Option<Pair> = None;
    for link in pairs(symbol.properties()) {
        match previous {
            _ if link.car() != entry => previous = Some(link),
            Some(previous) => previous.set_cdr(link.cdr()),
            None => symbol.set_properties(link.cdr()),
        }
    }
}

pub(super) fn put(lisp: &mut Lisp, symbol: Value, name: Value, value: Value) -> Outcome {
    let symbol = lisp.symbol(symbol)?;
    match property(symbol, name) {
        Some(entry) => entry.set_cdr(value),
        None => lisp.cons(name, value).and_then(|entry| add(lisp, symbol, entry))?,
    }
    Ok(value)
}

fn remove_property(lisp: &mut Lisp, symbol: Value, name: Value) -> Outcome {
    let Some(symbol) = lisp.heap.symbol(symbol) else { return Ok(Value::NIL) };
    Ok(property(symbol, name)
        .inspect(|&entry| unlink(symbol, entry.into()))
        .map_or(Value::NIL, Pair::cdr))
}

fn copy_of_properties(lisp: &mut Lisp, symbol: Value) -> Outcome {
    let mut copy = ListBuilder::default();
    for link in pairs(lisp.symbol(symbol)?.properties()) {
        let entry = link
            .car()
            .as_pair()
            .map_or(Ok(link.car()), |entry| lisp.cons(entry.car(), entry.cdr()))?;
        copy.push(lisp, entry)?;
    }
    Ok(copy.finish())
}

fn flag(lisp: &mut Lisp, symbols: Value, name: Value) -> Outcome {
    lisp.symbol(name)?;
    for symbol in lisp.items(symbols)? {
        let symbol = lisp.symbol(symbol)?;
        if !has_flag(symbol, name) {
            add(lisp, symbol, name)?;
        }
    }
    Ok(Value::NIL)
}

fn remove_flag(lisp: &mut Lisp, symbols: Value, name: Value) -> Outcome {
    lisp.symbol(name)?;
    lisp.items(symbols)?
        .filter_map(|symbol| lisp.heap.symbol(symbol))
        .for_each(|symbol| unlink(symbol, name));
    Ok(Value::NIL)
}
