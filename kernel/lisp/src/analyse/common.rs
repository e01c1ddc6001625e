//! The special forms of Common Lisp, and those that only its macros use.

use alloc::format;

use scute_heap::{Symbol, Value};

use super::Analyser;
use super::scope::Role;
use crate::base::error::Outcome;
use crate::code::function::{Function, FunctionKind, Trait};
use crate::code::operation::SpecialForm;
use crate::code::primitive::Code::Special;
use crate::code::primitive::{Primitive, Topic};
use crate::code::tree::Node;

pub const COMMON_FORMS: Topic = Topic {
    title: "Common Lisp control",
    primitives: &[
        Primitive::new(
            "(BLOCK name form...)",
            Special(SpecialForm::Block),
            "Runs the forms, unless a return-from supplies a value first.",
            "",
        ),
        Primitive::new(
            "(RETURN-FROM name [value])",
            Special(SpecialForm::ReturnFrom),
            "Leaves the block or the function of that name.",
            "",
        ),
        Primitive::new(
            "(TAGBODY statement...)",
            Special(SpecialForm::Tagbody),
            "Runs the statements. A symbol or an integer among them is a label for go.",
            "",
        ),
        Primitive::private("(FUNCTION-NAMED name)", Special(SpecialForm::FunctionNamed)),
        Primitive::private("(DEFINITION name source)", Special(SpecialForm::Definition)),
        Primitive::private(
            "(LOCAL-FUNCTIONS kind definitions form...)",
            Special(SpecialForm::LocalFunctions),
        ),
        Primitive::private("(DYNAMIC name)", Special(SpecialForm::Dynamic)),
        Primitive::private("(ALL-VALUES form)", Special(SpecialForm::AllValues)),
        Primitive::private("(VALUES-WANTED)", Special(SpecialForm::ValuesWanted)),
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
        function.set_lines(self.lines_from_here()?);
        self.keep(function.into()).and(Ok(function))
    }
}

/// `#'name`.
pub(super) fn function_named(analyser: &mut Analyser, form: Value) -> Outcome<Node> {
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
pub(super) fn definition(analyser: &mut Analyser, form: Value) -> Outcome<Node> {
    let [name, source] = analyser.exactly(form)?;
    let lowered = analyser.lisp.lowered(source)?;
    match analyser.scope.is_empty() {
        true => Ok(Node::Constant(analyser.lone_function(name, source)?.into())),
        false => analyser.closure(name, lowered),
    }
}

/// Makes the innermost binding of a variable dynamic after all.
pub(super) fn dynamic(analyser: &mut Analyser, form: Value) -> Outcome<Node> {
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
pub(super) fn all_values(analyser: &mut Analyser, form: Value) -> Outcome<Node> {
    let [inner] = analyser.exactly(form)?;
    let mut node = analyser.node(inner)?;
    analyser.want_values(&mut node).and(Ok(node))
}

/// Whether the function is being analysed as a twin.
pub(super) fn values_wanted(analyser: &mut Analyser, _: Value) -> Outcome<Node> {
    Ok(Node::Constant(analyser.root.has(Trait::Values).into()))
}
