//! Common Lisp's names for functions: symbols, their aliases, and lists such as `(setf name)`.

use alloc::format;

use scute_heap::{Flag, Symbol, Value};

use crate::Lisp;
use crate::base::error::Outcome;
use crate::code::function::Function;
use crate::code::operation::SpecialForm;
use crate::code::primitive::Code;
use crate::data::list::Items;
use crate::data::properties::property;
use crate::data::spelling::{spelling, stored_name};

/// The standard calls these special operators, so programs that walk code know them by name.
pub const OPERATORS_THAT_ARE_MACROS: [&str; 6] =
    ["CATCH", "THROW", "UNWIND-PROTECT", "PROGV", "MULTIPLE-VALUE-CALL", "MULTIPLE-VALUE-PROG1"];

impl Lisp {
    pub(crate) fn special_form_of(&self, function: Function) -> Option<SpecialForm> {
        match self.primitive_of(function)?.code {
            Code::Special(which) => Some(which),
            _ => None,
        }
    }

    /// The name in Common Lisp that an alias was written for. Anything else is given back.
    pub(crate) fn plain_name(&mut self, name: Value) -> Outcome {
        let alias = name.as_symbol().filter(|symbol| symbol.has(Flag::Alias));
        let Some(text) = alias.and_then(Symbol::name) else { return Ok(name) };
        let synonyms = self.dialect()?.synonyms.iter();
        let mut synonyms = synonyms.filter(|(own, _)| !own.contains('/'));
        self.intern(synonyms.find(|(_, original)| *original == text).map_or(text, |(own, _)| own))
    }

    /// The symbol whose function cell holds the function of that name. For `(setf x)` it is
    /// `|(SETF X)|`. Symbols of other packages may share the name `X`, so each has its own.
    pub(crate) fn function_symbol(&mut self, name: Value) -> Outcome {
        if name.is_symbol() {
            return Ok(name);
        }
        let parts = Items::of(name).and_then(Items::exactly).filter(|[head, _]: &[Value; 2]| {
            head.as_symbol().is_some_and(|head| head.name() == Some("SETF"))
        });
        match parts {
            Some([_, place]) if place.is_symbol() => self.setf_symbol(place),
            _ => Err(self.expected("the name of a function", name)),
        }
    }

    pub(crate) fn setf_symbol(&mut self, place: Value) -> Outcome {
        let place = self.plain_name(place)?;
        let symbol = self.symbol(place)?;
        let text = format!("(SETF {})", spelling(symbol.name().unwrap_or_default()));
        if symbol.has(Flag::Interned) {
            return self.intern(&text);
        }
        let key = self.intern("setf-symbol")?;
        if let Some(entry) = property(symbol, key).filter(|entry| entry.value().is_symbol()) {
            return Ok(entry.value());
        }
        let holder = self.heap.new_symbol(Some(&text))?;
        holder.set_home(symbol.home());
        let owner = self.intern("setf-of")?;
        self.put_property(holder, owner, place)?;
        self.put_property(symbol, key, holder.into()).and(Ok(holder.into()))
    }

    /// The opposite of [`Lisp::function_symbol`].
    pub(crate) fn function_name_of(&mut self, symbol: Symbol) -> Outcome {
        let text = symbol.name().and_then(|name| name.strip_prefix("(SETF ")?.strip_suffix(')'));
        let Some(text) = text else { return Ok(symbol.canonical()) };
        let owner = self.intern("setf-of")?;
        let place = match property(symbol, owner) {
            Some(entry) => entry.value(),
            None => self.intern(&stored_name(text))?,
        };
        let setf = self.intern("SETF")?;
        self.list([setf, place])
    }

    /// The built-in whose name is that of the built-in `name` and then `suffix`, or nil.
    pub(crate) fn built_in_companion(&mut self, name: Value, suffix: Value) -> Outcome {
        let suffix = self.string(suffix)?;
        let name = self.plain_name(name)?.as_symbol().filter(|name| name.built_in().is_true());
        let companion = name.and_then(Symbol::name).and_then(|text| {
            self.heap.find_symbol(&stored_name(&format!("{}{suffix}", spelling(text))))
        });
        Ok(companion.map_or(Value::NIL, Symbol::built_in))
    }
}
