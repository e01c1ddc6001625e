//! The part of Common Lisp that is written in itself, and how Rust calls it.
//!
//! A definition whose body starts with a string is public, and that is its help. One called `F/2`
//! is what a call of `F` with two arguments really uses. In a backquote, the name of a built-in
//! becomes an alias that no redefinition can affect, and `,'name` writes the plain name.

use scute_heap::Flag;
use scute_lisp::{HashTable, Items, Library, Lisp, ListBuilder, Outcome, Value};

/// Every file of every chapter, as `build.rs` found them.
pub const LIBRARIES: &[Library] = include!(concat!(env!("OUT_DIR"), "/libraries.rs"));

/// Calls the built-in definition of a name.
pub fn call<const N: usize>(lisp: &mut Lisp, name: &str, arguments: [Value; N]) -> Outcome {
    let function = lisp.heap.intern(name)?.built_in();
    lisp.call(function, arguments)
}

/// An empty table that compares by `eql`.
pub fn new_table(lisp: &mut Lisp) -> Outcome<HashTable> {
    let table = call(lisp, "mkhash", [])?;
    HashTable::of(table).ok_or_else(|| lisp.expected("a hash table", table))
}

/// Whether it is the symbol of that name, or the alias that the library's macros write for it.
pub fn is_named(value: Value, name: &str) -> bool {
    value.as_symbol().is_some_and(|symbol| {
        symbol.name() == Some(name) && (symbol.has(Flag::Interned) || symbol.has(Flag::Alias))
    })
}

/// The library's `LOWER-DEFINITION` does this, but is itself made of plain functions.
pub fn lower(lisp: &mut Lisp, definition: Value) -> Outcome {
    match lower_plain(lisp, definition)? {
        Some(lambda) => Ok(lambda),
        None => call(lisp, "LOWER-DEFINITION", [definition]),
    }
}

/// `None` unless this defines a variable, or a function of required parameters and a `&rest`.
fn lower_plain(lisp: &mut Lisp, definition: Value) -> Outcome<Option<Value>> {
    let mut body = lisp.items(definition)?;
    if { body }.next().is_some_and(|it| is_named(it, "DEFVAR") || is_named(it, "DEFCONSTANT")) {
        let lambda = lisp.intern("lambda")?;
        return lisp.list([lambda, Value::NIL, body.nth(2).unwrap_or(Value::NIL)]).map(Some);
    }
    let (Some(head), Some(name), Some(mut parameters)) =
        (body.next(), body.next(), body.next().and_then(Items::of))
    else {
        return Ok(None);
    };
    if !is_named(head, "DEFUN") || !name.is_symbol() {
        return Ok(None);
    }
    let (mut required, mut rest) = (ListBuilder::default(), Value::NIL);
    while let Some(parameter) = parameters.next() {
        match parameter.as_symbol().map(|symbol| symbol.name().unwrap_or_default()) {
            Some("&REST") if parameters.len() == 1 => rest = parameters.next().unwrap_or(rest),
            Some(name) if !name.starts_with(['&', ':']) => required.push(lisp, parameter)?,
            _ => return Ok(None),
        }
    }
    if body.len() > 1 && { body }.next().is_some_and(|help| help.as_str().is_some()) {
        body.next();
    }
    let (lambda, block) = (lisp.intern("lambda")?, lisp.intern("BLOCK")?);
    let block = lisp.list_onto([block, name], body.rest())?;
    lisp.list([lambda, required.finish_with(rest), block]).map(Some)
}
