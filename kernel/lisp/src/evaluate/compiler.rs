//! When Lisp turns to its compiler.

use scute_heap::Value;

use crate::Lisp;
use crate::base::error::Outcome;
use crate::code::compiler::Compiler;
use crate::code::function::{Function, FunctionKind, Trait};
use crate::code::operation::Operation;
use crate::code::tree::Tree;
use crate::data::list::pairs;

/// Compiling a function costs about as much as evaluating a few hundred calls of it. Much of Common
/// Lisp's library is called less than that, as when a class is defined, so it is evaluated at first.
const TRIAL_CALLS: u32 = 100;

/// Counts a call. One long loop could cost more than all the rest, so that is not risked.
fn is_on_trial(function: Function, tree: &Tree) -> bool {
    tree.trial_calls.update(|calls| calls.saturating_add(1));
    tree.trial_calls.get() <= TRIAL_CALLS && (!tree.has_loop || function.has(Trait::ShortLoops))
}

impl Lisp {
    /// Must come before any Lisp is run.
    pub fn set_compiler(&mut self, compiler: &'static dyn Compiler) {
        self.world.compiler = Some(compiler);
        for declaration in self.declarations() {
            let function = declaration.function;
            for function in [Some(function), Function::of(function.source())].into_iter().flatten()
            {
                function.set_code(Value::NIL, compiler.default_entry());
            }
        }
    }

    pub fn compiler(&self) -> Option<&'static dyn Compiler> {
        self.world.compiler
    }

    pub(crate) fn default_entry(&self) -> Value {
        self.world.compiler.map_or(Value::ZERO, |compiler| compiler.default_entry())
    }

    /// Whether a lambda that is about to be called has code, or should be given it.
    #[inline(always)]
    pub(crate) fn runs_compiled(&mut self, function: Function) -> Outcome<bool> {
        if function.code().is_true() {
            Ok(true)
        } else if self.world.names.comp.value().is_nil() {
            Ok(false)
        } else {
            self.compile_if_worthwhile(function)
        }
    }

    /// Whether it is plain that a function will be evaluated, and need not be among the frames.
    #[inline(always)]
    pub(crate) fn stays_uncompiled(&self, function: Function) -> bool {
        function.code().is_nil()
            && !self.world.lists_every_frame
            && (self.world.names.comp.value().is_nil() || self.world.compiler.is_none())
    }

    /// The compiler may need a library macro, which then must not need the compiler.
    pub(super) fn can_compile(&mut self) -> bool {
        self.world.compiler.is_some() && !self.task.is_compiling && !self.host.is_short_of_memory()
    }

    /// A quick look at the source, to save analysing every function that is called.
    pub fn may_be_accessor(&self, function: Function) -> bool {
        let head = pairs(function.source()).nth(3).and_then(|body| body.car().as_pair());
        let operator = head.and_then(|head| Function::of(head.car().as_symbol()?.function()));
        let operation = operator.and_then(|operator| self.primitive_of(operator)?.operation);
        function.kind() == FunctionKind::Lambda
            && matches!(operation, Some(Operation::Slot | Operation::SetSlot))
    }

    #[inline(never)]
    fn compile_if_worthwhile(&mut self, function: Function) -> Outcome<bool> {
        if !self.can_compile() {
            return Ok(false);
        }
        if function.is_library() && function.is_common() {
            let holder = self.analysed(function)?;
            if holder.with(|tree: &Tree| is_on_trial(function, tree)) == Some(true) {
                return Ok(false);
            }
        }
        if function.has(Trait::Fleeting) {
            function.set(Trait::Fleeting, false);
            if self.analysed(function)?.with(|tree: &Tree| tree.has_loop) == Some(false) {
                return Ok(false);
            }
        }
        self.compile(function)?;
        Ok(function.code().is_true())
    }

    /// Compiles a lambda now, whatever `!*comp` says.
    pub fn compile(&mut self, function: Function) -> Outcome<()> {
        self.analysed(function)?;
        let Some(compiler) = self.world.compiler.filter(|_| function.code().is_nil()) else {
            return Ok(());
        };
        self.require_working_space()?;
        self.task.is_compiling = true;
        let outcome = self.atomically(|lisp| compiler.compile(lisp, function));
        self.task.is_compiling = false;
        outcome
    }
}
