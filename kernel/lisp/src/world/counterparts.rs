//! A name with no function in one dialect finds that of its *counterpart* in the other.

use alloc::format;

use scute_heap::{Flag, Symbol, Value};

use crate::Lisp;
use crate::code::function::Function;
use crate::data::spelling::spelling;

/// The public built-ins that the first release did not have, in lower case.
const NEWER_NAMES: &str = include_str!("newer_names.txt");

impl Lisp {
    /// A program may have defined such a name in one dialect, to call it from the other. So there
    /// the built-in gives way, and leaves the name to find its counterpart.
    pub(crate) fn give_way_to(&mut self, name: Symbol) {
        let is_the_users = Function::of(name.function()).is_some_and(|it| !it.is_built_in());
        if !is_the_users || !name.has(Flag::Interned) {
            return;
        }
        let Some(other) = self.counterpart(name) else { return };
        let text = other.name().unwrap_or_default();
        if other.function().is_true()
            && other.function() == other.built_in()
            && NEWER_NAMES.split_whitespace().any(|newer| newer.eq_ignore_ascii_case(text))
        {
            self.set_function(other, Value::NIL);
        }
    }

    /// For definitions that have come without [`Lisp::give_way_to`].
    pub(crate) fn give_way_to_all(&mut self) {
        if !self.has_used_common() {
            return;
        }
        for newer in NEWER_NAMES.split_whitespace() {
            for name in [newer, &newer.to_ascii_uppercase()] {
                self.heap.find_symbol(name).inspect(|&name| self.give_way_to(name));
            }
        }
    }

    /// The same name in the other dialect. A package's own symbol is always Common Lisp's.
    pub(crate) fn counterpart(&mut self, name: Symbol) -> Option<Symbol> {
        let text = name.name().filter(|_| self.has_used_common() && name.can_be_read())?;
        let other = match name.has(Flag::Interned) && text.contains(char::is_lowercase) {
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
        if other.function().is_true() { other } else { name }
    }

    /// A built-in of Common Lisp may have a quicker variant for some number of arguments, as
    /// `MEMBER` has `MEMBER/2`. It may be a macro, which can look at constant arguments.
    pub(crate) fn variant(&self, function: Function, count: usize) -> Option<Function> {
        let name = function.name().as_symbol()?.name()?;
        Function::of(self.heap.find_symbol(&format!("{}/{count}", spelling(name)))?.built_in())
    }
}
