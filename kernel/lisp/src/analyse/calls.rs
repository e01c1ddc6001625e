//! Forms with an operator: macros, special forms and calls.
//!
//! Built-ins are bound here, once, but for those of `newer.rs`. The user's functions are looked
//! up at each call.

use alloc::{boxed::Box, format, vec::Vec};

use scute_heap::{Symbol, Value};

use super::environment::Namespace;
use super::{Analyser, sequence};
use crate::Lisp;
use crate::base::error::{Cause, Outcome};
use crate::code::function::{Function, FunctionKind, Trait};
use crate::code::operation::Operation;
use crate::code::primitive::{Code, Primitive};
use crate::code::tree::{Call, Callee, Node, Position};
use crate::data::list::Items;
use crate::world::hints::advice_on;

/// A longer sum or product is left to its primitive, so that the tree stays shallow.
const LONGEST_FOLD: usize = 16;

fn call(callee: Callee, arguments: Vec<Node>, position: Position) -> Node {
    Node::Call(Box::new(Call { callee, arguments: arguments.into(), position }))
}

/// `(apply f (list a b))` needs no list.
fn application(apply: Function, mut parts: Vec<Node>) -> Node {
    let (line, list) = match &mut parts[1] {
        Node::At(line, list) => (Some(*line), &mut **list),
        list => (None, list),
    };
    match list {
        Node::Primitive(primitive, items) if primitive.does(Operation::List) => {
            let located = |item| match line {
                Some(line) => Node::At(line, Box::new(item)),
                None => item,
            };
            let arguments = core::mem::take(items).into_iter().map(located).collect();
            call(Callee::Computed(parts.swap_remove(0)), arguments, Position::Inner)
        }
        _ => call(Callee::Fixed(apply), parts, Position::Inner),
    }
}

impl Lisp {
    /// Expands `form`, whose operator is defined as `definition`: a macro, perhaps traced.
    pub(crate) fn expand(&mut self, definition: Function, form: Value) -> Outcome {
        let mut expander = definition.untraced().source();
        if definition.kind() == FunctionKind::Traced {
            expander = self.new_function(FunctionKind::Traced, definition.name(), expander)?.into();
        }
        self.call(expander, [form])
    }
}

impl Analyser<'_> {
    pub(super) fn operation(&mut self, form: Value) -> Outcome<Node> {
        let operator = form.as_pair().map_or(Value::NIL, |pair| pair.car());
        // Common Lisp lets a local function or macro be called nil or t.
        let environment = self.position.environment;
        let is_local =
            |&name: &Symbol| self.lisp.meaning_in(Namespace::Operator, name, environment).is_some();
        let local = || self.lisp.heap.symbol(operator).filter(is_local);
        if let Some(name) = operator.as_symbol().or_else(local) {
            if self.is_common() {
                let local = self.lisp.meaning_in(Namespace::Operator, name, environment);
                if let Some(definition) = local.and_then(Function::of) {
                    return self.macro_operation(definition, true, form);
                }
                if let Some(binding) = self.local_function(name) {
                    return self.local_operation(binding, form);
                }
                if let Some(rewritten) = self.rewritten_call(name, form)? {
                    return self.node(rewritten);
                }
            }
            self.keep(operator)?;
            self.rely_on(name);
            let name = self.defining_name(name)?;
            return match Function::of(if self.is_library() {
                name.built_in()
            } else {
                name.function()
            }) {
                Some(definition) => self.defined_operation(name, definition, form),
                None => self.undefined_operation(name, form),
            };
        }
        if self.lisp.is_lambda_list(operator) {
            return self.lambda_operation(operator, form);
        }
        if self.is_common() && self.is_common_lambda(operator) {
            let lowered = self.lowered(operator)?;
            return self.lambda_operation(lowered, form);
        }
        let Some(head) = operator.as_pair() else {
            if Function::of_either(operator).is_none() {
                let problem = format!("{} is not a function, in", self.lisp.brief(operator));
                let unwind = self.lisp.bad_form(&problem, form);
                let advice = "a list that is data has a quote mark before it, as in '(1 2 3)";
                self.lisp.task.errors.current.advice.get_or_insert(advice.into());
                return Err(unwind);
            }
            return self.computed_call(form, form);
        };
        if [self.lisp.world.names.flambda.into(), self.lisp.world.names.mlambda.into()]
            .contains(&head.car())
        {
            let name = self.lisp.world.names.lambda;
            let definition =
                self.lisp.definition_from(name.into(), FunctionKind::Lambda, operator)?;
            return self.defined_operation(name, definition, form);
        }
        self.computed_call(form, form)
    }

    fn local_operation(&mut self, binding: usize, form: Value) -> Outcome<Node> {
        let callee = Callee::Computed(Node::Variable(self.reach(binding)?));
        let operands = self.operands(form)?;
        Ok(call(callee, self.nodes(operands)?, Position::Inner))
    }

    /// The first of `forms` gives the function.
    fn computed_call(&mut self, forms: Value, form: Value) -> Outcome<Node> {
        let mut forms = self.parts(forms, form)?;
        let callee = self.node(forms.next().unwrap_or(Value::NIL))?;
        Ok(call(Callee::Computed(callee), self.nodes(forms)?, Position::Inner))
    }

    /// Fails before the arguments are evaluated, since they may never have been meant to be.
    fn undefined_operation(&mut self, name: Symbol, form: Value) -> Outcome<Node> {
        let check = match advice_on(form, 2).filter(|_| !self.is_common()) {
            Some(_) => self.constant(form).map(|form| self.built_in("require_operator", [form]))?,
            None => self.built_in("require_function", [Node::Constant(name.into())]),
        };
        let call = self.deferring_errors(|analyser| {
            let operands = analyser.operands(form)?;
            Ok(call(Callee::Named(name), analyser.nodes(operands)?, Position::Inner))
        })?;
        Ok(sequence([check, call].into()))
    }

    fn defined_operation(
        &mut self,
        name: Symbol,
        definition: Function,
        form: Value,
    ) -> Outcome<Node> {
        let function = definition.untraced();
        let is_traced = function != definition;
        match function.kind() {
            FunctionKind::Macro if self.may_be_displaced(name, function) => {
                let expansion =
                    self.deferring_errors(|it| it.macro_operation(function, true, form))?;
                return self.unless_displaced(name, expansion, form);
            }
            FunctionKind::Macro => return self.macro_operation(definition, true, form),
            FunctionKind::Special => {
                return self.special_operation(function, is_traced.then_some(name), form);
            }
            _ => {}
        }
        let operands = self.operands(form)?;
        if function.kind() == FunctionKind::Fexpr {
            return self.fexpr_operation(name, definition, operands);
        }
        let may_vary = function.is_built_in() && function.is_common();
        let variant = may_vary.then(|| self.lisp.variant(function, operands.len())).flatten();
        if is_traced || variant.is_none() && self.may_be_displaced(name, function) {
            return Ok(call(Callee::Named(name), self.nodes(operands)?, Position::NeverTail));
        }
        if !function.is_built_in() && self.root.has(Trait::Stepping) {
            let callee = self.built_in("stepping_copy", [Node::Constant(name.into())]);
            return Ok(call(Callee::Computed(callee), self.nodes(operands)?, Position::Inner));
        }
        if !function.is_built_in() {
            return Ok(call(Callee::Named(name), self.nodes(operands)?, Position::Inner));
        }
        let function = variant.unwrap_or(function);
        if function.kind() == FunctionKind::Macro {
            self.relied_on.insert(function.name());
            // What it writes may depend on types, which can be redefined.
            return self.macro_operation(function, false, form);
        }
        match self
            .lisp
            .primitive_of(function)
            .filter(|primitive| primitive.arity.accepts(operands.len()))
        {
            Some(primitive) if primitive.does(Operation::Funcall) => {
                match self.direct_setf_call(operands, form)? {
                    Some(call) => self.node(call),
                    None => self.computed_call(operands.rest(), form),
                }
            }
            Some(primitive) if primitive.does(Operation::Apply) => {
                Ok(application(function, self.nodes(operands)?))
            }
            Some(primitive) => self.primitive_operation(primitive, operands),
            None => {
                let resolved = self.lisp.without_keywords(function, operands)?;
                let (function, operands) = resolved.unwrap_or((function, operands));
                let position =
                    if self.is_library() { Position::Inner } else { Position::NeverTail };
                Ok(call(Callee::Fixed(function), self.nodes(operands)?, position))
            }
        }
    }

    fn primitive_operation(
        &mut self,
        primitive: &'static Primitive,
        operands: Items,
    ) -> Outcome<Node> {
        self.may_break |= primitive.does(Operation::Break);
        let mut arguments = self.nodes(operands)?;
        let Code::Fold(_, identity) = primitive.code else {
            return Ok(Node::Primitive(primitive, arguments.into()));
        };
        // In Common Lisp, the negative of 0.0 is -0.0.
        if arguments.len() == 1 && primitive.does(Operation::Subtract) && self.is_common() {
            return Ok(Node::Primitive(self.lisp.primitive_named("minus"), arguments.into()));
        }
        if let (1, Some(identity)) = (arguments.len(), identity) {
            arguments.insert(0, Node::Constant(identity.into()));
        }
        if !(2..=LONGEST_FOLD).contains(&arguments.len()) {
            return Ok(Node::Primitive(primitive, arguments.into()));
        }
        self.deepest = self.deepest.max(self.position.depth + arguments.len());
        let join = |a, b| Node::Primitive(primitive, [a, b].into());
        Ok(arguments.into_iter().reduce(join).unwrap_or(Node::NIL))
    }

    fn macro_operation(&mut self, of: Function, is_steady: bool, form: Value) -> Outcome<Node> {
        self.expansion_node(form, of.into(), is_steady, |analyser| {
            if !of.is_built_in() && !analyser.is_library() {
                analyser.require_a_call()?;
            }
            let is_backquote = of.name() == analyser.lisp.world.names.backquote.into();
            let expansion = if analyser.is_common() {
                analyser.lisp.expand_in(of, form, analyser.position.environment)
            } else if is_backquote && analyser.is_library() {
                analyser.lisp.expand_backquote(form, true, "quote")
            } else {
                analyser.lisp.expand(of, form)
            };
            // What the macro lacked may be defined later.
            expansion.inspect_err(|_| _ = analyser.relied_on.insert(Lisp::ANY_DEFINITION))
        })
    }

    fn special_operation(
        &mut self,
        function: Function,
        traced: Option<Symbol>,
        form: Value,
    ) -> Outcome<Node> {
        let which = self.lisp.special_form_of(function).ok_or_else(|| self.malformed(form))?;
        let node = self.special_form(which, form)?;
        let Some(name) = traced else { return Ok(node) };
        let name = || Node::Constant(name.into());
        let entry = self.built_in("trace_entry", [name()]);
        let exit = self.built_in("trace_exit", [name(), node]);
        Ok(sequence([entry, exit].into()))
    }

    fn fexpr_operation(
        &mut self,
        name: Symbol,
        definition: Function,
        operands: Items,
    ) -> Outcome<Node> {
        match Function::of(definition.source()).filter(|_| definition.kind() == FunctionKind::Fexpr)
        {
            Some(inner) => {
                self.keep(inner.into())?;
                Ok(call(
                    Callee::Fixed(inner),
                    [self.constant(operands.rest())?].into(),
                    Position::Inner,
                ))
            }
            None => {
                let forms = self.each(operands, Self::constant)?;
                Ok(call(Callee::Named(name), forms, Position::NeverTail))
            }
        }
    }

    /// `((lambda (x) ...) value)` only binds, so it captures nothing.
    fn lambda_operation(&mut self, operator: Value, form: Value) -> Outcome<Node> {
        let lambda = self.lisp.parse_lambda_list(operator)?;
        let mut operands = self.operands(form)?;
        if !lambda.arity.accepts(operands.len()) {
            let message = format!("lambda takes {}, but got {}", lambda.arity, operands.len());
            return Err(self.lisp.error_of(Cause::Form, message));
        }
        let named = lambda.arity.required + lambda.arity.optional;
        let mut values = self.lisp.room_for(lambda.parameters.len())?;
        for _ in 0..named {
            self.lisp.poll()?;
            values.push(self.node(operands.next().unwrap_or(Value::NIL))?);
        }
        if lambda.arity.has_rest {
            let rest = self.nodes(operands)?;
            values.push(Node::Primitive(self.lisp.primitive_named("list"), rest.into()));
        }
        self.bound_body(&lambda.parameters, values, lambda.body)
    }
}
