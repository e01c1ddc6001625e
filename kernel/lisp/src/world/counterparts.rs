//! A name with no function in one dialect finds that of its *counterpart* in the other.

use alloc::{format, vec::Vec};

use scute_heap::{Flag, Symbol, Value};

use crate::Lisp;
use crate::code::function::Function;
use crate::data::spelling::spelling;
use crate::world::newer::is_newer_built_in;

fn is_the_users(name: Symbol) -> bool {
    Function::of(name.function()).is_some_and(|function| !function.is_built_in())
}

impl Lisp {
    /// A program may have defined a name in one dialect, to call it from the other. So there a
    /// newer built-in gives way, and leaves the name to find its counterpart.
    pub(crate) fn give_way_to(&mut self, name: Symbol) {
        if !is_the_users(name) || !name.has(Flag::Interned) {
            return;
        }
        if let Some(other) = self.counterpart(name).filter(|&other| is_newer_built_in(other)) {
            self.set_function(other, Value::NIL);
        }
    }

    /// For definitions that have come without [`Lisp::give_way_to`].
    pub(crate) fn give_way_to_all(&mut self) {
        if !self.has_used_common() {
            return;
        }
        // These have definitions, so they stay alive, and symbols never move.
        let defined: Vec<Symbol> = self.heap.symbols().filter(|&it| is_the_users(it)).collect();
        defined.into_iter().for_each(|name| self.give_way_to(name));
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
