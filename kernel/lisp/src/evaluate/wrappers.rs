//! Quick entries for built-ins that are called as values, as `#'+` is by `reduce`.
//!
//! Such a call would go through Rust. If there are many, the built-in gets for its entry the code
//! of a *wrapper*, like `(lambda (a b) (+ a b))`. Any other count of arguments goes on as before.

use scute_heap::Value;

use crate::Lisp;
use crate::base::error::Outcome;
use crate::code::function::{Function, FunctionKind, Trait};
use crate::data::list::pairs;

const PARAMETERS: [&str; 3] = ["a", "b", "c"];

impl Lisp {
    /// Whether a wrapper would do better than the function's own code.
    pub fn suits_wrapper(&self, function: Function, count: usize) -> bool {
        let is_itself =
            function.name().as_symbol().is_some_and(|it| it.built_in() == function.into());
        is_itself
            && match self.primitive_of(function) {
                Some(primitive) => {
                    function.kind() == FunctionKind::Primitive
                        && !primitive.is_open
                        && primitive.arity.accepts(count)
                        && count <= PARAMETERS.len()
                }
                None => {
                    count == 2
                        && function.tree().is_some_and(|tree| tree.arity.has_rest)
                        && self.variant(function, count).is_some()
                }
            }
    }

    /// Its code, or nil if nothing can be compiled now. The built-in keeps that alive.
    pub fn wrapper(&mut self, function: Function, count: usize) -> Outcome {
        let key = Value::count(count);
        let mut copies = pairs(function.copies()).filter_map(|link| link.car().as_pair());
        if let Some(known) = copies.find(|entry| entry.car() == key) {
            return Ok(known.cdr());
        }
        if self.world.names.comp.value().is_nil() || !self.can_compile() {
            return Ok(Value::NIL);
        }
        let mut parameters = Value::NIL;
        for name in PARAMETERS[..count].iter().rev() {
            let parameter = self.heap.new_symbol(Some(name))?;
            parameters = self.cons(parameter.into(), parameters)?;
        }
        let call = self.cons(function.name(), parameters)?;
        let source = self.list([self.world.names.lambda.into(), parameters, call])?;
        let wrapper = self.new_function(FunctionKind::Lambda, Value::NIL, source)?;
        wrapper.set(Trait::Lexical, true);
        wrapper.set(Trait::Library, true);
        self.compile(wrapper)?;
        let entry = self.cons(key, wrapper.code())?;
        function.set_copies(self.cons(entry, function.copies())?);
        Ok(wrapper.code())
    }
}
