//! The special forms of Common Lisp, and those that only its macros use.

use alloc::format;

use scute_heap::{Symbol, Value};

use super::Analyser;
use super::local_functions::local_functions;
use super::scope::Role;
use crate::function::Trait;
use crate::primitives::{Code::Special, Primitive, Topic};
use crate::tree::Node;
use crate::{Function, FunctionKind, Outcome};

pub const COMMON_FORMS: Topic = Topic {
    title: "Common Lisp control",
    primitives: &[
        Primitive::new(
            "(BLOCK name form...)",
            Special(|analyser, form| analyser.block(form)),
            "Runs the forms, unless a return-from supplies a value first.",
            "",
        ),
        Primitive::new(
            "(RETURN-FROM name [value])",
            Special(|analyser, form| analyser.return_from(form)),
            "Leaves the block or the function of that name.",
            "",
        ),
        Primitive::new(
            "(TAGBODY statement...)",
            Special(|analyser, form| analyser.tagbody(form)),
            "Runs the statements. A symbol or an integer among them is a label for go.",
            "",
        ),
        Primitive::private("(FUNCTION-NAMED name)", Special(function_named)),
        Primitive::private("(DEFINITION name source)", Special(definition)),
        Primitive::private("(LOCAL-FUNCTIONS kind definitions form...)", Special(local_functions)),
        Primitive::private("(DYNAMIC name)", Special(dynamic)),
        Primitive::private("(ALL-VALUES form)", Special(all_values)),
        Primitive::private("(VALUES-WANTED)", Special(values_wanted)),
    ],
};

impl Analyser<'_> {
    pub(super) fn is_common(&self) -> bool {
        self.root.has(Trait::Common)
    }

    /// The symbol whose definition `name` means here.
    pub(super) fn defining_name(&mut self, name: Symbol) -> Outcome<Symbol> {
        if self.is_library() || name.function().is_true() {
            return Ok(name);
        }
        if let Some(other) = self.lisp.counterpart(name) {
            self.keep(other.into())?;
            self.rely_on(other);
        }
        Ok(self.lisp.defining_name(name))
    }

    pub(super) fn name_in(&mut self, name: Value, form: Value) -> Outcome<Symbol> {
        name.as_symbol().ok_or_else(|| self.malformed(form))
    }

    /// A function that captures nothing, and so need not be analysed until it is called.
    pub(super) fn lone_function(&mut self, name: Value, source: Value) -> Outcome<Function> {
        let function = self.lisp.new_function(FunctionKind::Lambda, name, source)?;
        function.set(Trait::Lexical, true);
        function.set(Trait::Common, true);
        self.keep(function.into()).and(Ok(function))
    }
}

/// `#'name`.
fn function_named(analyser: &mut Analyser, form: Value) -> Outcome<Node> {
    let [name] = analyser.exactly(form)?;
    let symbol = analyser.name_in(name, form)?;
    if let Some(binding) = analyser.local_function(symbol) {
        if matches!(analyser.bindings[binding].role, Role::Macro(_)) {
            let name = analyser.lisp.brief(name);
            return Err(analyser.lisp.error(format!("{name} is a macro, not a function")));
        }
        return Ok(Node::Variable(analyser.reach(binding)?));
    }
    if analyser.is_library() && symbol.built_in().is_true() {
        return analyser.constant(symbol.built_in());
    }
    let name = analyser.constant(name)?;
    Ok(analyser.built_in("GLOBAL-FUNCTION", [name]))
}

/// The function that a `defun` or a `defmacro` form describes.
fn definition(analyser: &mut Analyser, form: Value) -> Outcome<Node> {
    let [name, source] = analyser.exactly(form)?;
    let lowered = analyser.lisp.lowered(source)?;
    match analyser.scope.is_empty() {
        true => Ok(Node::Constant(analyser.lone_function(name, source)?.into())),
        false => analyser.closure(name, lowered),
    }
}

/// Makes the innermost binding of a variable dynamic after all.
fn dynamic(analyser: &mut Analyser, form: Value) -> Outcome<Node> {
    let [name] = analyser.exactly(form)?;
    let name = analyser.name_in(name, form)?;
    if let Some(index) = analyser.look_up(name)? {
        let binding = &mut analyser.bindings[index];
        if binding.lambda == analyser.position.lambda && !binding.is_captured {
            (binding.role, binding.is_lexical) = (Role::Dynamic, false);
        }
    }
    Ok(Node::NIL)
}

/// Gives one value as it is, and any other number as a bundle.
fn all_values(analyser: &mut Analyser, form: Value) -> Outcome<Node> {
    let [inner] = analyser.exactly(form)?;
    let mut node = analyser.node(inner)?;
    analyser.want_values(&mut node).and(Ok(node))
}

/// Whether the function is being analysed as a twin.
fn values_wanted(analyser: &mut Analyser, _: Value) -> Outcome<Node> {
    Ok(Node::Constant(analyser.root.has(Trait::Values).into()))
}
