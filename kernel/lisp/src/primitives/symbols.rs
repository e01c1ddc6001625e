//! Symbols, and their values as variables.

use scute_heap::{Flag, Symbol, Value};

use super::Code::{One, Two, Zero};
use super::{Primitive, Topic};
use crate::Lisp;
use crate::base::error::Outcome;

pub const SYMBOLS: Topic = Topic {
    title: "Symbols and properties",
    primitives: &[
        Primitive::new(
            "(gensym)",
            Zero(|lisp| Ok(lisp.heap.new_symbol(None)?.into())),
            "A new symbol that is unlike any other. It is named when first printed.",
            "(eq (gensym) (gensym)) => nil",
        ),
        Primitive::new(
            "(intern name)",
            One(intern),
            "The symbol that reading gives for a name, which is a string or a symbol.",
            r#"(intern "hello") => hello"#,
        )
        .also("string2id"),
        Primitive::new(
            "(remob symbol)",
            One(remove),
            "Takes a symbol out of the table, so that reading its name makes a new one. The name \
             of a built-in stays.",
            r#"(eq (remob 'lonely) (intern "lonely")) => nil"#,
        ),
        Primitive::new(
            "(oblist)",
            Zero(all_symbols),
            "A list of the symbols in the table.",
            "(car (memq 'car (oblist))) => car",
        ),
        Primitive::new(
            "(set symbol value)",
            Two(|lisp, symbol, value| {
                lisp.variable(symbol).map(|symbol| symbol.set_value(value)).and(Ok(value))
            }),
            "Like setq, but the name is evaluated.",
            "(progn (set 'size 3) size) => 3",
        )
        .open(),
        Primitive::new(
            "(boundp x)",
            One(|lisp, x| {
                Ok(lisp
                    .heap
                    .symbol(x)
                    .is_some_and(|symbol| symbol.value() != Value::UNBOUND)
                    .into())
            }),
            "Whether x is a symbol that has a value.",
            "(boundp 'never_set) => nil",
        )
        .open(),
        Primitive::new(
            "(fluid names)",
            One(|lisp, names| declare(lisp, names, Flag::Fluid, true)),
            "Makes variables always dynamic, even in closures. Those without a value get nil.",
            "(progn (fluid '(depth)) depth) => nil",
        )
        .open(),
        Primitive::new(
            "(unfluid names)",
            One(|lisp, names| declare(lisp, names, Flag::Fluid, false)),
            "Undoes fluid.",
            "(progn (fluid '(depth)) (unfluid '(depth)) (fluidp 'depth)) => nil",
        )
        .open(),
        Primitive::new(
            "(global names)",
            One(|lisp, names| declare(lisp, names, Flag::Global, true)),
            "Like fluid, for variables that are not meant to be bound.",
            "(progn (global '(score)) score) => nil",
        )
        .open(),
        Primitive::new(
            "(unglobal names)",
            One(|lisp, names| declare(lisp, names, Flag::Global, false)),
            "Undoes global.",
            "(progn (global '(score)) (unglobal '(score)) (globalp 'score)) => nil",
        )
        .open(),
        Primitive::new(
            "(fluidp x)",
            One(|lisp, x| Ok(is_declared(lisp, x, Flag::Fluid).into())),
            "Whether x has been declared fluid.",
            "(progn (fluid '(depth)) (fluidp 'depth)) => t",
        ),
        Primitive::new(
            "(globalp x)",
            One(|lisp, x| Ok(is_declared(lisp, x, Flag::Global).into())),
            "Whether x has been declared global.",
            "(progn (global '(score)) (globalp 'score)) => t",
        ),
    ],
};

fn intern(lisp: &mut Lisp, name: Value) -> Outcome {
    let text = lisp.string(name)?;
    match name.as_symbol() {
        Some(symbol) if !symbol.has(Flag::Temporary) && !symbol.has(Flag::System) => {
            Ok(lisp.heap.intern_symbol(symbol).canonical())
        }
        _ => lisp.intern(text),
    }
}

fn remove(lisp: &mut Lisp, name: Value) -> Outcome {
    let symbol = lisp.symbol(name)?;
    // The library and the kernel find their own by name.
    if symbol.built_in().is_nil() && !symbol.has(Flag::Permanent) && !symbol.has(Flag::System) {
        lisp.heap.unintern(symbol);
    }
    Ok(name)
}

fn all_symbols(lisp: &mut Lisp) -> Outcome {
    lisp.scoped(|lisp| {
        let base = lisp.heap.stack.len();
        lisp.heap.push_symbols()?;
        let symbols = lisp.heap.stack.window(base).iter().filter_map(Value::as_symbol);
        lisp.list(symbols.map(Symbol::canonical))
    })
}

fn is_declared(lisp: &Lisp, name: Value, flag: Flag) -> bool {
    lisp.heap.symbol(name).is_some_and(|symbol| symbol.has(flag))
}

fn declare(lisp: &mut Lisp, names: Value, flag: Flag, on: bool) -> Outcome {
    for name in lisp.items(names)? {
        let symbol = lisp.symbol(name)?;
        if on && symbol.value() == Value::UNBOUND {
            symbol.set_value(Value::NIL);
        }
        lisp.declare_variable(symbol, flag, on)?;
    }
    Ok(Value::NIL)
}
