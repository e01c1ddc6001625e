//! The special forms of Common Lisp, and those that only its macros use.
//!
//! A few that the standard calls macros are here too, since they are so common. The library's
//! `WHEN-EXPANSION` and its like are what `macroexpand` shows for those.

use alloc::{boxed::Box, format};

use scute_heap::{Symbol, Value};

use super::Analyser;
use super::declarations::is_headed;
use super::environment::Namespace;
use crate::Lisp;
use crate::base::error::{Cause, Outcome};
use crate::code::function::{Function, FunctionKind, Trait};
use crate::code::operation::{ScopeForm, SpecialForm};
use crate::code::primitive::Code::Special;
use crate::code::primitive::{Primitive, Topic};
use crate::code::tree::Node;
use crate::data::list::{Items, mentions};

const fn form(usage: &'static str, which: SpecialForm, help: &'static str) -> Primitive {
    Primitive::new(usage, Special(which), help, "")
}

pub const COMMON_FORMS: Topic = Topic {
    title: "Common Lisp control",
    primitives: &[
        form(
            "(IF test then [else])",
            SpecialForm::If,
            "Runs then if the test is not nil, and otherwise else.",
        ),
        form("(WHEN test form...)", SpecialForm::When, "Runs the forms if the test is not nil."),
        form("(UNLESS test form...)", SpecialForm::Unless, "Runs the forms if the test is nil."),
        form(
            "(LET bindings form...)",
            SpecialForm::Let,
            "Works out the value of each (name value), then runs the forms with the names bound.",
        ),
        form(
            "(LET* bindings form...)",
            SpecialForm::LetStar,
            "Like let, but each value can use the names before it.",
        ),
        form(
            "(BLOCK name form...)",
            SpecialForm::Block,
            "Runs the forms, unless a return-from supplies a value first.",
        ),
        form(
            "(RETURN-FROM name [value])",
            SpecialForm::ReturnFrom,
            "Leaves the block or the function of that name.",
        ),
        form(
            "(TAGBODY statement...)",
            SpecialForm::Tagbody,
            "Runs the statements. A symbol or an integer among them is a label for go.",
        ),
        form(
            "(LAMBDA parameters form...)",
            SpecialForm::CommonLambda,
            "Makes a function, which keeps the variables round it.",
        ),
        form(
            "(FUNCTION name)",
            SpecialForm::CommonFunction,
            "The function that a name or a lambda form stands for. #'name is short for it.",
        ),
        form(
            "(FLET definitions form...)",
            SpecialForm::Flet,
            "Runs the forms with local functions, each given as (name parameters form...).",
        ),
        form(
            "(LABELS definitions form...)",
            SpecialForm::Labels,
            "Like flet, but the functions can call themselves and one another.",
        ),
        form(
            "(MACROLET definitions form...)",
            SpecialForm::Scope(ScopeForm::Macrolet),
            "Like flet, for macros.",
        ),
        form(
            "(SYMBOL-MACROLET definitions form...)",
            SpecialForm::Scope(ScopeForm::SymbolMacrolet),
            "Runs the forms with the name of each (name expansion) standing for its expansion.",
        ),
        form(
            "(LOCALLY form...)",
            SpecialForm::Scope(ScopeForm::Locally),
            "Like progn, but may start with declarations.",
        ),
        form(
            "(EVAL-WHEN situations form...)",
            SpecialForm::Scope(ScopeForm::EvalWhen),
            "Runs the forms if :execute is among the situations. For compile-file there are \
             :compile-toplevel and :load-toplevel.",
        ),
        form(
            "(DECLARE declaration...)",
            SpecialForm::Declare,
            "Starts a body. (special name...) makes variables dynamic. Types are not checked.",
        ),
        form("(THE type form)", SpecialForm::The, "Gives the values of the form, unchecked."),
        form(
            "(LOAD-TIME-VALUE form [read-only])",
            SpecialForm::LoadTimeValue,
            "Evaluates the form just once, and gives the same value ever after.",
        ),
        Primitive::private("(DEFINITION name source)", Special(SpecialForm::Definition)),
        Primitive::private("(ALL-VALUES form)", Special(SpecialForm::AllValues)),
        Primitive::private("(VALUES-WANTED)", Special(SpecialForm::ValuesWanted)),
        // Only the expansions in the first release's images have these.
        Primitive::private("(FUNCTION-NAMED name)", Special(SpecialForm::CommonFunction)),
        Primitive::private(
            "(LOCAL-FUNCTIONS kind definitions form...)",
            Special(SpecialForm::LocalFunctions),
        ),
        Primitive::private("(DYNAMIC name)", Special(SpecialForm::Dynamic)),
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
        let function = self.lisp.common_function(name, source, Value::NIL)?;
        function.set(Trait::Library, self.is_library());
        function.set_era(self.root.era());
        function.set_context(self.inner_context(None)?);
        function.set_lines(self.lines_from_here()?);
        self.keep(function.into()).and(Ok(function))
    }

    /// Standard Lisp's lambda list for a `lambda`, a `defun` or a `defmacro` form.
    pub(super) fn lowered(&mut self, source: Value) -> Outcome {
        if self.lisp.is_lambda_list(source) {
            return Ok(source);
        }
        self.once(source, Value::NIL, |analyser| analyser.lisp.lowered(source))
    }

    pub(super) fn is_common_lambda(&self, form: Value) -> bool {
        let head = form.as_pair().and_then(|pair| Function::of(pair.car().as_symbol()?.built_in()));
        head.and_then(|head| self.lisp.special_form_of(head)) == Some(SpecialForm::CommonLambda)
    }

    /// `if`, `when` and `unless`. As in the first release, there may be several forms for else.
    pub(super) fn conditional(&mut self, which: SpecialForm, form: Value) -> Outcome<Node> {
        let mut operands = self.operands(form)?;
        if operands.len() < if which == SpecialForm::If { 2 } else { 1 } {
            return Err(self.malformed(form));
        }
        let test = self.next_node(&mut operands)?;
        Ok(Node::If(Box::new(match which {
            SpecialForm::If => [test, self.next_node(&mut operands)?, self.body(operands)?],
            SpecialForm::When => [test, self.body(operands)?, Node::NIL],
            _ => [test, Node::NIL, self.body(operands)?],
        })))
    }

    fn next_node(&mut self, forms: &mut Items) -> Outcome<Node> {
        self.node(forms.next().unwrap_or(Value::NIL))
    }

    pub(super) fn common_lambda(&mut self, source: Value) -> Outcome<Node> {
        let lowered = self.lowered(source)?;
        self.closure(self.lisp.world.names.lambda.into(), lowered)
    }

    /// `#'name`.
    pub(super) fn common_function(&mut self, form: Value) -> Outcome<Node> {
        let [name] = self.exactly(form)?;
        if self.is_common_lambda(name) || self.lisp.is_lambda_list(name) {
            return self.common_lambda(name);
        }
        let symbol = self.function_name(name, form)?;
        let local = self.lisp.meaning_in(Namespace::Operator, symbol, self.position.environment);
        if local.is_some_and(Value::is_true) {
            let message = format!("{} is a macro, not a function", self.lisp.brief(name));
            return Err(self.lisp.error_of(Cause::Form, message));
        }
        if let Some(binding) = self.local_function(symbol) {
            return Ok(Node::Variable(self.reach(binding)?));
        }
        // The library's own setf functions are private.
        let is_built_in = self.is_library() || name.is_pair() && symbol.function().is_nil();
        if is_built_in && symbol.built_in().is_true() {
            return self.constant(symbol.built_in());
        }
        // Like an operator, a built-in is bound once.
        let is_fixed = |it: Function| {
            let is_plain = matches!(it.kind(), FunctionKind::Lambda | FunctionKind::Primitive);
            it.is_built_in() && is_plain && !self.may_be_displaced(symbol, it)
        };
        if Function::of(symbol.function()).is_some_and(is_fixed) {
            self.keep(symbol.into())?;
            self.rely_on(symbol);
            return self.constant(symbol.function());
        }
        let name = self.constant(symbol.into())?;
        Ok(self.built_in("GLOBAL-FUNCTION", [name]))
    }

    /// Makes `(funcall #'(setf name) ...)`, which is what `setf` writes, a call by name.
    pub(super) fn direct_setf_call(
        &mut self,
        mut parts: Items,
        form: Value,
    ) -> Outcome<Option<Value>> {
        let name =
            parts.next().and_then(|callee| self.operand_of(SpecialForm::CommonFunction, callee));
        let Some(name) = name.filter(|&name| is_headed(name, "SETF")) else { return Ok(None) };
        let symbol = self.function_name(name, form)?;
        if symbol.function().is_nil() && symbol.built_in().is_true() && !self.is_library() {
            return Ok(None);
        }
        self.once(form, Value::NIL, |it| it.lisp.cons(symbol.into(), parts.rest())).map(Some)
    }

    /// The `x` of `(operator x)`.
    fn operand_of(&self, operator: SpecialForm, form: Value) -> Option<Value> {
        let [head, operand] = Items::of(form)?.exactly()?;
        let which = self.lisp.special_form_of(Function::of(head.as_symbol()?.built_in())?)?;
        (which == operator).then_some(operand)
    }

    /// The symbol that holds the function called `name`, which may be `(setf name)`.
    pub(super) fn function_name(&mut self, name: Value, form: Value) -> Outcome<Symbol> {
        let symbol = self.lisp.function_symbol(name).map_err(|_| self.malformed(form))?;
        self.lisp.heap.symbol(symbol).ok_or_else(|| self.malformed(form))
    }

    pub(super) fn scope_form(&mut self, which: ScopeForm, form: Value) -> Outcome<Node> {
        let outside = self.position.environment;
        let entered =
            self.once(form, Value::NIL, |it| it.lisp.enter_scope(which, form, outside))?;
        let entered = self.lisp.pair(entered)?;
        self.position.environment = entered.car();
        let body = self.parts(entered.cdr(), form)?;
        self.body(body)
    }

    pub(super) fn load_time_value(&mut self, form: Value) -> Outcome<Node> {
        let mut operands = self.operands(form)?;
        let inner = operands.next().filter(|_| operands.len() < 2);
        let inner = inner.ok_or_else(|| self.malformed(form))?;
        let value = self.once(form, Value::NIL, |analyser| {
            let mut environment = Value::NIL;
            if analyser.is_library() {
                let mark = Namespace::Library;
                environment = analyser.lisp.with_meaning(mark, Value::NIL, Value::T, Value::NIL)?;
            } else {
                analyser.require_a_call()?;
            }
            let value = analyser.lisp.eval_common(inner, Value::NIL, environment, false);
            // What the form lacked may be defined later.
            value.inspect_err(|_| _ = analyser.relied_on.insert(Lisp::ANY_DEFINITION))
        })?;
        self.constant(value)
    }

    /// The function that a `defun` or a `defmacro` form describes.
    pub(super) fn described_function(&mut self, form: Value) -> Outcome<Node> {
        // They are quoted for the sake of programs that walk code, except in the first release.
        let [name, source] = (self.exactly(form)?)
            .map(|part| self.operand_of(SpecialForm::Quote, part).unwrap_or(part));
        let lowered = self.lowered(source)?;
        if !self.scope.is_empty() {
            return self.closure(name, lowered);
        }
        let function = self.lone_function(name, source)?;
        // By its first call, the file that such a form may ask about would no longer be loading.
        if mentions(source, self.lisp.intern("LOAD-TIME-VALUE")?) {
            self.require_a_call()?;
            self.lisp.analysed(function)?;
        }
        Ok(Node::Constant(function.into()))
    }

    /// Gives one value as it is, and any other number as a bundle.
    pub(super) fn all_values(&mut self, form: Value) -> Outcome<Node> {
        let [inner] = self.exactly(form)?;
        let mut node = self.node(inner)?;
        self.want_values(&mut node).and(Ok(node))
    }
}
