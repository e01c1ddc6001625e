//! What `help` says of a definition in Common Lisp.

use alloc::{format, string::String, vec::Vec};

use scute_heap::{Symbol, Value};

use super::Explanation;
use crate::Lisp;
use crate::base::error::Outcome;
use crate::code::function::{Function, FunctionKind};
use crate::data::list::pairs;
use crate::world::library::Entry;

pub fn common_usage(entry: Entry) -> String {
    let header = entry.text.split("\n  \"").next().unwrap_or_default();
    let parameters = header.split_once(&format!("{} (", entry.name)).unwrap_or_default().1;
    // How a macro gets at its own form and environment is nothing to its user.
    let hidden = if parameters.starts_with("&whole ") { 2 } else { 0 };
    let parameters = parameters.split_whitespace().skip(hidden);
    let words: Vec<&str> = [entry.name].into_iter().chain(parameters).collect();
    format!("({}", words.join(" ")).replace(" &environment environment", "").replace(" )", ")")
}

fn users_function(name: Symbol) -> Option<Function> {
    let definition = Function::of(name.function())?.untraced();
    let function = match definition.kind() {
        FunctionKind::Macro => Function::of(definition.source())?,
        _ => definition,
    };
    (function.is_common() && !function.is_built_in()).then_some(function)
}

impl Lisp {
    /// The `defun` or `defmacro` form that defined a name at top level, or nil. Inside a `macrolet`
    /// or the like, that alone would not say what it means.
    pub fn common_source(&self, name: Symbol) -> Value {
        let environment = users_function(name).and_then(|it| pairs(it.context()).nth(1));
        match environment.is_none_or(|link| link.car().is_nil()) {
            true => self.common_form(name),
            false => Value::NIL,
        }
    }

    pub(super) fn common_form(&self, name: Symbol) -> Value {
        let source = users_function(name).map(Function::source);
        source.filter(|&source| !self.is_lambda_list(source)).unwrap_or(Value::NIL)
    }

    pub(super) fn common_help(&mut self, name: Symbol) -> Outcome<Explanation> {
        let source = self.common_form(name);
        let part = |index| pairs(source).nth(index).map(|pair| pair.car());
        let usage = self.cons(name.into(), part(2).unwrap_or(Value::NIL))?;
        let usage = (self.dialect()?.brief)(self, usage);
        let help = part(4).and(part(3)).and_then(Value::as_str).unwrap_or("A definition of yours.");
        Ok(Explanation { heading: usage, text: help.into() })
    }
}
