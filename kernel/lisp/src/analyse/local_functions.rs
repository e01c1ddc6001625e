//! Common Lisp's `flet` and `labels`. A local function is a lexical variable that only an operator
//! can see.

use alloc::boxed::Box;

use scute_heap::{Symbol, Value};

use super::declarations::let_node;
use super::environment::Namespace;
use super::scope::Role;
use super::{Analyser, sequence};
use crate::base::error::Outcome;
use crate::code::operation::{ScopeForm, SpecialForm};
use crate::code::tree::Node;
use crate::data::list::ListBuilder;

impl Analyser<'_> {
    /// The functions of `labels` see one another, and those of `flet` do not.
    pub(super) fn local_functions(&mut self, is_labels: bool, form: Value) -> Outcome<Node> {
        let (definitions, mut forms) = self.list_and_body(form)?;

        // Those of `flet` are analysed before the names are in scope.
        let values = self.each(definitions, |analyser, definition| match is_labels {
            false => analyser.local_closure(definition, form),
            true => Ok(Node::NIL),
        })?;

        let bindings = self.each(definitions, |analyser, definition| {
            let name = analyser.local_name(definition, form)?;
            let binding = analyser.declare(name)?;
            analyser.bindings[binding].role = Role::Function;
            analyser.bindings[binding].is_lexical = true;
            analyser.give_meaning(Namespace::Operator, name, Value::NIL).and(Ok(binding))
        })?;

        // Those of `labels` are analysed now that they are, and assigned.
        let assignments = if is_labels { bindings.len() } else { 0 };
        let mut body = self.lisp.room_for(assignments + 1)?;
        for (definition, &binding) in definitions.zip(&bindings).take(assignments) {
            let variable = self.variable_of(binding);
            variable.is_assigned.set(true);
            self.bindings[binding].role = Role::Label(self.lambdas.len());
            body.push(Node::Set(variable, Box::new(self.local_closure(definition, form)?)));
        }
        let declarations = self.declarations(&mut forms);
        body.push(self.body_under(declarations, forms)?);
        let variables =
            self.each(bindings.into_iter(), |it, binding| Ok(it.variable_of(binding)))?;
        Ok(let_node(variables, values, sequence(body)))
    }

    /// The first release wrote `(LOCAL-FUNCTIONS kind ((name (definer . definition))...) form...)`.
    pub(super) fn released_local_functions(&mut self, form: Value) -> Outcome<Node> {
        let mut body = self.operands(form)?;
        let (kind, entries) = body.next().zip(body.next()).ok_or_else(|| self.malformed(form))?;
        let modern = self.once(form, Value::NIL, |analyser| {
            let mut definitions = ListBuilder::default();
            for entry in analyser.parts(entries, form)? {
                let source = analyser.parts(entry, form)?.nth(1).and_then(Value::as_pair);
                definitions.push(analyser.lisp, source.map_or(Value::NIL, |it| it.cdr()))?;
            }
            analyser.lisp.list_onto([kind, definitions.finish()], body.rest())
        })?;
        let which = match kind {
            Value::NIL => SpecialForm::Flet,
            Value::T => SpecialForm::Labels,
            _ => SpecialForm::Scope(ScopeForm::Macrolet),
        };
        self.special_form(which, modern)
    }

    /// The binding that `flet` or `labels` has given a name.
    pub(super) fn local_function(&self, name: Symbol) -> Option<usize> {
        self.scope.iter().copied().rfind(|&index| {
            let binding = &self.bindings[index];
            binding.variable.symbol == name && binding.role.is_operator()
        })
    }

    fn local_name(&mut self, definition: Value, form: Value) -> Outcome<Symbol> {
        let name = self.parts(definition, form)?.next().ok_or_else(|| self.malformed(form))?;
        self.function_name(name, form)
    }

    fn local_closure(&mut self, definition: Value, form: Value) -> Outcome<Node> {
        let name = self.local_name(definition, form)?;
        let lowered = self.once(definition, Value::NIL, |analyser| {
            let definer = analyser.lisp.intern("DEFUN")?;
            let source = analyser.lisp.cons(definer, definition)?;
            analyser.lisp.lowered(source)
        })?;
        self.closure(name.into(), lowered)
    }
}
