//! The names of the two dialects. Common Lisp's are the upper-case symbols.

use alloc::{borrow::Cow, format, string::String};

use scute_heap::{Flag, Symbol, Value};

use crate::{Function, Lisp};

/// These have no case and yet differ between the dialects, so Common Lisp's have a prefix.
const CASELESS: [&str; 6] = ["/", "<", ">", "<=", ">=", "="];
const PREFIX: &str = "cl:";

/// The name in the symbol table of what Common Lisp spells so.
pub fn stored_name(spelling: &str) -> Cow<'_, str> {
    match spelling {
        "NIL" => "nil".into(),
        "T" => "t".into(),
        _ if CASELESS.contains(&spelling) => format!("{PREFIX}{spelling}").into(),
        _ => spelling.into(),
    }
}

/// The opposite of [`stored_name`].
pub fn spelling(name: &str) -> &str {
    match name {
        "nil" => "NIL",
        "t" => "T",
        _ => name.strip_prefix(PREFIX).filter(|rest| CASELESS.contains(rest)).unwrap_or(name),
    }
}

/// A keyword's colon is part of its name.
pub fn is_keyword(value: Value) -> bool {
    (value.as_symbol().filter(|symbol| symbol.has(Flag::Interned)).and_then(Symbol::name))
        .is_some_and(|name| name.starts_with(':'))
}

impl Lisp {
    /// The same name in the other dialect.
    pub(crate) fn counterpart(&mut self, name: Symbol) -> Option<Symbol> {
        let text = name.name().filter(|_| self.has_used_common() && name.has(Flag::Interned))?;
        let other = match text.contains(char::is_lowercase) {
            true => text.to_ascii_uppercase(),
            false => text.to_ascii_lowercase(),
        };
        self.heap.intern(&other).ok().filter(|other| !other.has(Flag::Constant))
    }

    /// The symbol whose definition a call of `name` uses.
    #[inline]
    pub fn defining_name(&mut self, name: Symbol) -> Symbol {
        if name.function().is_true() { name } else { self.fall_back(name) }
    }

    #[cold]
    fn fall_back(&mut self, name: Symbol) -> Symbol {
        let other = self.counterpart(name).unwrap_or(name);
        match Function::of(other.function()) {
            Some(function) if function.is_built_in() && self.why_left_out(name).is_some() => name,
            Some(_) => other,
            None => name,
        }
    }

    pub(crate) fn why_left_out(&self, name: Symbol) -> Option<String> {
        (self.dialect?.left_out)(name.name()?)
    }

    /// A built-in of Common Lisp may have a quicker variant for some number of arguments, as
    /// `MEMBER` has `MEMBER/2`.
    pub(crate) fn variant(&self, function: Function, count: usize) -> Option<Function> {
        let name = function.name().as_symbol()?.name()?;
        Function::of(self.heap.find_symbol(&format!("{}/{count}", spelling(name)))?.built_in())
    }
}

/// The name of the function that this is a variant of.
pub(crate) fn varied(name: &str) -> Option<&str> {
    name.strip_suffix(|c: char| c.is_ascii_digit())?.strip_suffix('/')
}
