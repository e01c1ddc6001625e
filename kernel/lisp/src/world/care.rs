//! How much compiled code must allow for being changed or looked into while it runs.
//!
//! With one task and no debugger, nothing can be redefined under a closed function. Otherwise it
//! can, so the code that took that for granted is discarded, and compiled with more care.

use scute_heap::Value;

use crate::Lisp;
use crate::code::dependant::Part;
use crate::code::function::{Function, Trait};
use crate::code::tree::Tree;
use crate::data::list::mentions;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Care {
    None,
    /// Every call by name looks in the function cell.
    LateCalls,
    /// So too, and every function of the user's keeps its variables where they can be set.
    Variables,
}

impl Lisp {
    /// What code relies on if it would be compiled otherwise with [`Care::LateCalls`], or without.
    pub const TIMING_OF_CALLS: Value = Value::ZERO;
    /// Likewise for [`Care::Variables`].
    pub const KEEPING_OF_VARIABLES: Value = Value::T;

    pub fn care(&self) -> Care {
        self.world.care
    }

    /// Whether a function must be compiled so that the debugger can read and set its variables.
    pub fn keeps_variables(&self, function: Function, tree: &Tree) -> bool {
        !function.is_library()
            && (self.care() == Care::Variables || tree.may_break || function.has(Trait::Keeping))
    }

    /// From the next form on, code is compiled to notice redefinitions, though there be no tasks.
    pub fn expect_changes(&mut self) {
        self.world.expects_changes = true;
    }

    /// Closed code that is running carries on as it was compiled.
    pub(crate) fn review_care(&mut self) {
        let care = if self.world.names.break_switch.value().is_true() {
            Care::Variables
        } else if self.scheduler.has_other_tasks() || self.world.expects_changes {
            Care::LateCalls
        } else {
            Care::None
        };
        let before = core::mem::replace(&mut self.world.care, care);
        self.world.lists_every_frame |= care != Care::None;
        if (before == Care::None) != (care == Care::None) {
            self.changed(Lisp::TIMING_OF_CALLS, Part::Code);
        }
        if (before == Care::Variables) != (care == Care::Variables) {
            self.changed(Lisp::KEEPING_OF_VARIABLES, Part::Code);
        }
    }

    /// By the time that a `break` is analysed, the evaluator must have listed its callers.
    pub(crate) fn look_out_for_break(&mut self, source: Value) {
        let names = &self.world.names;
        self.world.lists_every_frame |=
            names.comp.value().is_nil() && mentions(source, names.break_.into());
    }
}
