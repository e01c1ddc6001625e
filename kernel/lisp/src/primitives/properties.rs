//! Property lists, as Standard Lisp sees them. `data/properties.rs` says how they are kept.

use scute_heap::{Symbol, Value};

use super::Code::{One, Three, Two};
use super::{Primitive, Shortcut, Topic};
use crate::Lisp;
use crate::base::error::Outcome;
use crate::data::list::{ListBuilder, pairs};
use crate::data::properties::{self, Property, all_properties, property, unlink};

pub const PROPERTIES: Topic = Topic {
    title: "Symbols and properties",
    primitives: &[
        Primitive::new(
            "(put symbol name value)",
            Three(put),
            "Gives a symbol a property.",
            "(put 'cat 'legs 4) => 4",
        )
        .taking(Shortcut::SetProperty),
        Primitive::new(
            "(get symbol name)",
            Two(|lisp, symbol, name| {
                Ok(lisp
                    .heap
                    .symbol(symbol)
                    .and_then(|symbol| property(symbol, name))
                    .map_or(Value::NIL, Property::value))
            }),
            "A property of a symbol, or nil.",
            "(progn (put 'cat 'legs 4) (get 'cat 'legs)) => 4",
        )
        .taking(Shortcut::Property),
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
        )
        .taking(Shortcut::HasFlag),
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

pub(super) fn put(lisp: &mut Lisp, symbol: Value, name: Value, value: Value) -> Outcome {
    let symbol = lisp.symbol(symbol)?;
    lisp.put_property(symbol, name, value).and(Ok(value))
}

fn remove_property(lisp: &mut Lisp, symbol: Value, name: Value) -> Outcome {
    let symbol = lisp.heap.symbol(symbol);
    Ok(symbol.and_then(|symbol| properties::remove_property(symbol, name)).unwrap_or(Value::NIL))
}

fn copy_of_properties(lisp: &mut Lisp, symbol: Value) -> Outcome {
    let mut copy = ListBuilder::default();
    for (name, value) in all_properties(lisp.symbol(symbol)?) {
        let entry = value.map_or(Ok(name), |value| lisp.cons(name, value))?;
        copy.push(lisp, entry)?;
    }
    Ok(copy.finish())
}

fn flag(lisp: &mut Lisp, symbols: Value, name: Value) -> Outcome {
    lisp.symbol(name)?;
    for symbol in lisp.items(symbols)? {
        let symbol = lisp.symbol(symbol)?;
        if !has_flag(symbol, name) {
            symbol.set_properties(lisp.cons(name, symbol.properties())?);
        }
    }
    Ok(Value::NIL)
}

fn remove_flag(lisp: &mut Lisp, symbols: Value, name: Value) -> Outcome {
    lisp.symbol(name)?;
    lisp.items(symbols)?
        .filter_map(|symbol| lisp.heap.symbol(symbol))
        .for_each(|symbol| unlink(symbol, |entry| entry == name));
    Ok(Value::NIL)
}
