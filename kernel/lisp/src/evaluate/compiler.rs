//! When Lisp turns to its compiler.
//!
//! Compiling a function costs about as much as evaluating a few hundred calls of it. That is
//! nothing to a small program, whose functions are compiled at their first calls. But most of a big
//! program, and of Common Lisp's library, is called less than that. There a function is evaluated
//! until it has gathered enough *heat*, which counts its calls and the turns of its loops.

use scute_heap::Value;

use crate::Lisp;
use crate::base::error::Outcome;
use crate::code::compiler::Compiler;
use crate::code::function::{Function, FunctionKind, Trait};
use crate::code::operation::Operation;
use crate::code::tree::Tree;
use crate::data::hash_table::HashTable;
use crate::data::list::pairs;

/// A world with more definitions of the user's holds a big program.
const MOST_IN_SMALL_PROGRAM: usize = 200;
/// Common Lisp's functions are the larger once their macros are expanded, and so wait longer.
const STANDARD_HEAT: usize = 35;
const COMMON_HEAT: usize = 120;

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

    #[inline]
    fn holds_big_program(&self) -> bool {
        let definitions = HashTable::of(self.world.names.definitions.value());
        definitions.is_some_and(|table| table.used() / 2 > MOST_IN_SMALL_PROGRAM)
    }

    /// If so, the compiler should spend little on whatever is not yet hot.
    pub fn compiles_patiently(&self) -> bool {
        let stated = self.world.names.comp.value().as_count();
        stated.map_or_else(|| self.holds_big_program(), |heat| heat > 0)
    }

    /// A number in `!*comp` says so outright, for all but Common Lisp's library.
    #[inline]
    pub(super) fn heat_needed(&self, function: Function) -> usize {
        match self.world.names.comp.value().as_count() {
            _ if function.is_library() && function.is_common() => COMMON_HEAT,
            Some(stated) => stated,
            None if !self.holds_big_program() => 0,
            None if function.is_common() => COMMON_HEAT,
            None => STANDARD_HEAT,
        }
    }

    #[inline(never)]
    fn compile_if_worthwhile(&mut self, function: Function) -> Outcome<bool> {
        let is_fleeting = function.has(Trait::Fleeting);
        if is_fleeting {
            function.set(Trait::Fleeting, false);
        }
        let holder = self.analysed(function)?;
        let is_worthwhile = |tree: &Tree| {
            // The debugger would lose sight of the variables of a loop that changed hands.
            let cannot_wait = || is_fleeting || self.keeps_variables(function, tree);
            tree.warm() > self.heat_needed(function) && !is_fleeting
                || tree.has_loop && cannot_wait()
        };
        if holder.with(is_worthwhile) != Some(true) {
            return Ok(false);
        }
        self.compile_if_possible(function)
    }

    #[cold]
    #[inline(never)]
    fn compile_if_possible(&mut self, function: Function) -> Outcome<bool> {
        if !self.can_compile() {
            return Ok(false);
        }
        // Code that is discarded must earn its place again.
        function.tree().inspect(|tree| tree.heat.set(0));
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
