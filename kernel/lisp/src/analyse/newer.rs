//! Uses of a built-in that the first release did not have.
//!
//! A running call keeps the built-ins that it began with. But a released program may load its own
//! `push` and then call it, all in one function. So these uses look at the name when they are
//! reached. In closed code nothing can be defined meanwhile, and the look costs nothing.

use alloc::boxed::Box;

use scute_heap::{Symbol, Value};

use super::Analyser;
use crate::base::error::Outcome;
use crate::code::function::{Function, FunctionKind};
use crate::code::tree::Node;
use crate::world::newer::{is_newer_built_in, is_newer_standard};

impl Analyser<'_> {
    /// `function` is what `name` means now. What the compiler puts in line is not worth the loss.
    pub(super) fn may_be_displaced(&self, name: Symbol, function: Function) -> bool {
        // A use of a macro would be evaluated afresh, where no lexical variable can be seen.
        let is_newer = match function.kind() {
            FunctionKind::Macro => !self.is_common() && is_newer_standard(name),
            _ => is_newer_built_in(name),
        };
        is_newer
            && !self.is_library()
            && self.lisp.primitive_of(function).is_none_or(|it| it.operation.is_none())
    }

    /// Runs `expansion` while `name` is the built-in macro, and otherwise evaluates `form` afresh.
    pub(super) fn unless_displaced(
        &mut self,
        name: Symbol,
        expansion: Node,
        form: Value,
    ) -> Outcome<Node> {
        let test = self.built_in("is_provided", [Node::Constant(name.into())]);
        let afresh = self.constant(form).map(|form| self.built_in("eval", [form]))?;
        Ok(Node::If(Box::new([test, expansion, afresh])))
    }
}
