//! Common Lisp's `flet`, `labels` and `macrolet`. A local function is a lexical variable that only
//! an operator can see.

use alloc::boxed::Box;

use scute_heap::{Symbol, Value};

use super::scope::Role;
use super::{Analyser, sequence};
use crate::base::error::Outcome;
use crate::code::tree::{Let, Node};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Binder {
    Flet,
    /// Its functions see one another.
    Labels,
    Macrolet,
}

/// Analyses `(LOCAL-FUNCTIONS kind ((name source)...) form...)`.
pub(super) fn local_functions(analyser: &mut Analyser, form: Value) -> Outcome<Node> {
    let mut operands = analyser.operands(form)?;
    let (kind, definitions) =
        operands.next().zip(operands.next()).ok_or_else(|| analyser.malformed(form))?;
    let definitions = analyser.parts(definitions, form)?;
    let binder = match kind {
        Value::NIL => Binder::Flet,
        Value::T => Binder::Labels,
        _ => Binder::Macrolet,
    };

    // Those of `flet` are analysed before the names are in scope.
    let values = analyser.each(definitions, |analyser, definition| match binder {
        Binder::Flet => analyser.local_closure(definition, form),
        _ => Ok(Node::NIL),
    })?;

    let mut bindings = analyser.lisp.room_for(definitions.len())?;
    for definition in definitions {
        let (name, source) = analyser.name_and_source(definition, form)?;
        let role = match binder {
            Binder::Macrolet => Role::Macro(analyser.lone_function(name.into(), source)?),
            _ => Role::Function,
        };
        let binding = analyser.declare(name)?;
        (analyser.bindings[binding].role, analyser.bindings[binding].is_lexical) = (role, true);
        bindings.push(binding);
    }

    // Those of `labels` are analysed now that they are, and assigned.
    let assignments = if binder == Binder::Labels { bindings.len() } else { 0 };
    let mut body = analyser.lisp.room_for(assignments + 1)?;
    for (definition, &binding) in definitions.zip(&bindings).take(assignments) {
        let variable = analyser.variable_of(binding);
        variable.is_assigned.set(true);
        analyser.bindings[binding].role = Role::Label(analyser.lambdas.len());
        body.push(Node::Set(variable, Box::new(analyser.local_closure(definition, form)?)));
    }
    body.push(analyser.body(operands)?);
    if bindings.is_empty() {
        return Ok(sequence(body));
    }
    let variables = analyser
        .each(bindings.into_iter(), |analyser, binding| Ok(analyser.variable_of(binding)))?;
    let body = sequence(body);
    Ok(Node::Let(Box::new(Let { variables: variables.into(), values: values.into(), body })))
}

impl Analyser<'_> {
    /// The binding that `flet`, `labels` or `macrolet` has given a name.
    pub(super) fn local_function(&self, name: Symbol) -> Option<usize> {
        self.scope.iter().copied().rfind(|&index| {
            let binding = &self.bindings[index];
            binding.variable.symbol == name && binding.role.is_operator()
        })
    }

    fn name_and_source(&mut self, definition: Value, form: Value) -> Outcome<(Symbol, Value)> {
        let parts = self.parts(definition, form)?.exactly();
        let [name, source] = parts.ok_or_else(|| self.malformed(form))?;
        Ok((self.name_in(name, form)?, source))
    }

    fn local_closure(&mut self, definition: Value, form: Value) -> Outcome<Node> {
        let (name, source) = self.name_and_source(definition, form)?;
        let lowered = self.lisp.lowered(source)?;
        self.closure(name.into(), lowered)
    }
}
