//! What happens to an error before anything unwinds.
//!
//! The first piece of Lisp that an error comes to *signals* it. The message gets the name of the
//! built-in that the program called, Common Lisp's handlers see it, and then the debugger may open.
//! If all decline, it unwinds.

use alloc::{format, vec::Vec};

use scute_heap::{Symbol, Value};

use crate::Lisp;
use crate::base::error::{Origin, Outcome, Unwind};
use crate::base::pocket::Pocket;
use crate::code::active_call::{ActiveCall, Location};
use crate::code::function::{Function, FunctionKind};
use crate::code::primitive::Primitive;
use crate::task::Reason;

/// How many calls are looked at, so that an error costs little however deep it is.
const DEEPEST_LOOK: usize = 1000;

impl Lisp {
    /// `primitive` is the one that has failed, if one has. Gives the way to unwind, which a handler
    /// may have changed.
    #[inline]
    pub fn signal(&mut self, unwind: Unwind, primitive: Option<&Primitive>) -> Unwind {
        match self.settle(unwind) {
            Unwind::Error if !self.failure().has_been_signalled => {
                self.offer(primitive, Reason::Error).err().unwrap_or(Unwind::Error)
            }
            other => other,
        }
    }

    /// The value of a variable that has none, if the debugger gives it one.
    #[cold]
    pub fn ask_for_value(&mut self, variable: Symbol) -> Outcome {
        while variable.value() == Value::UNBOUND {
            self.unbound_variable(variable);
            self.offer(None, Reason::MissingName)?;
        }
        Ok(variable.value())
    }

    /// Likewise for a function. `advise` may add to the error.
    #[cold]
    pub fn ask_for_function(
        &mut self,
        name: Value,
        advise: impl Fn(&mut Lisp),
    ) -> Outcome<Function> {
        loop {
            if let Ok(function) = self.definition_of(name) {
                return Ok(function);
            }
            advise(self);
            self.offer(None, Reason::MissingName)?;
        }
    }

    /// It succeeds only if the debugger says to try again.
    #[cold]
    #[inline(never)]
    fn offer(&mut self, primitive: Option<&Primitive>, reason: Reason) -> Outcome<()> {
        self.task.errors.current.has_been_signalled = true;
        self.name_the_culprit(primitive);
        let origin = self.failure().origin;
        let names = &self.world.names;
        let shield = names.shield.value();
        let is_new = matches!(origin, Origin::Kernel | Origin::Program);
        let handlers = names.handlers.value();
        let is_watched = || {
            shield == Value::T
                && self.has_used_common()
                && self.world.dialect.is_some_and(|dialect| (dialect.watches_errors)(self))
        };
        let has_handlers = is_new && (handlers.is_pair() && handlers != shield || is_watched());
        let may_debug = (is_new || origin == Origin::Signalled)
            && shield == Value::T
            && (names.break_switch.value().is_true()
                || self.failure().opens_debugger
                || self.has_terminal());
        if !has_handlers && !may_debug {
            return Err(Unwind::Error);
        }
        let datum = self.pocket(Pocket::Datum);
        // Whatever runs may have errors of its own.
        let failure = self.failure().clone();
        self.scoped(|lisp| {
            lisp.bind_hidden_variables()?;
            if has_handlers {
                (lisp.dialect()?.signal)(lisp, datum, shield)?;
                *lisp.task.errors.current = failure;
                lisp.set_pocket(Pocket::Datum, datum);
            }
            if may_debug { lisp.debug(reason) } else { Err(Unwind::Error) }
        })
    }

    /// Closed code keeps dynamic variables to itself, trusting that no unknown code will run.
    pub(crate) fn bind_hidden_variables(&mut self) -> Outcome<()> {
        let mut innermost: Vec<(Symbol, Location)> = Vec::new();
        let mut depth = 0..DEEPEST_LOOK;
        self.walk_calls(&mut |call| {
            for variable in (call.variables)().into_iter().rev() {
                if variable.is_dynamic && innermost.iter().all(|it| it.0 != variable.symbol) {
                    innermost.push((variable.symbol, variable.location));
                }
            }
            call.may_hide_variables && depth.next().is_some()
        });
        let mut hidden = innermost.into_iter().filter(|it| !matches!(it.1, Location::Bound(_)));
        hidden.try_for_each(|(symbol, location)| {
            self.read_location(location).map_or(Ok(()), |value| self.bind(symbol, value))
        })
    }

    /// Puts a name before a built-in's refusal. In Standard Lisp it is the innermost public one. In
    /// Common Lisp, whose library is deep, it is the one that the program called or passed on.
    fn name_the_culprit(&mut self, primitive: Option<&Primitive>) {
        if self.failure().origin != Origin::Argument {
            return;
        }
        let primitive =
            primitive.and_then(|it| Function::of(self.heap.find_symbol(it.name())?.built_in()));
        let mut innermost =
            primitive.filter(|&function| self.shown_name(function, false).is_some());
        let mut outermost = innermost;
        let mut is_passed_on = false;
        let mut is_in_common = false;
        let mut depth = 0..DEEPEST_LOOK;
        self.walk_calls(&mut |call| {
            let function = call.function;
            is_in_common = function.is_common();
            if !function.is_library() {
                return false;
            }
            is_passed_on |= outermost.is_some_and(|inner| self.holds(call, inner));
            if function.is_built_in() && self.shown_name(function, false).is_some() {
                innermost = innermost.or(Some(function));
                outermost = Some(function).filter(|_| !is_passed_on).or(outermost);
            }
            let is_expander = function.is_built_in()
                && self.declaration(function).function.kind() == FunctionKind::Macro;
            !is_expander && depth.next().is_some()
        });
        let culprit = if is_in_common { outermost } else { innermost };
        let name = culprit.and_then(|function| self.shown_name(function, is_in_common));
        let failure = &mut self.task.errors.current;
        failure.origin = Origin::Kernel;
        failure.is_in_common = is_in_common;
        if let Some(name) = name {
            failure.message = format!("{name}: {}", failure.message);
            failure.culprit = Some(name.into());
        }
    }

    fn holds(&self, call: &ActiveCall, function: Function) -> bool {
        let mut values =
            (call.variables)().into_iter().filter_map(|it| self.read_location(it.location));
        values.any(|value| value.as_symbol().map_or(value, Symbol::function) == function.into())
    }
}
