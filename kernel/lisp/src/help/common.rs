//! What `help` says of a definition in Common Lisp.

use alloc::{format, string::String, vec::Vec};

use scute_heap::{Symbol, Value};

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

impl Lisp {
    /// The `defun` or `defmacro` form that defined a name at top level, or nil.
    pub fn common_source(&self, name: Symbol) -> Value {
        let function = Function::of(name.function()).map(Function::untraced);
        let function = function.and_then(|function| match function.kind() {
            FunctionKind::Macro => Function::of(function.source()),
            _ => Some(function),
        });
        // Inside a `macrolet` or the like, the source alone would not say what it means.
        let stands_alone = |function: &Function| {
            pairs(function.context()).nth(1).is_none_or(|environment| environment.car().is_nil())
        };
        (function.filter(|function| function.is_common() && !function.is_built_in()))
            .filter(stands_alone)
            .map(Function::source)
            .filter(|&source| !self.is_lambda_list(source))
            .unwrap_or(Value::NIL)
    }

    pub(crate) fn common_help(&mut self, name: Symbol) -> Outcome<String> {
        let source = self.common_source(name);
        let part = |index| pairs(source).nth(index).map(|pair| pair.car());
        let usage = self.cons(name.into(), part(2).unwrap_or(Value::NIL))?;
        let usage = (self.dialect()?.brief)(self, usage);
        let help = part(4).and(part(3)).and_then(Value::as_str).unwrap_or("A definition of yours.");
        Ok(format!("{usage}\n  {help}\n"))
    }
}
