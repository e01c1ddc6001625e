//! What is added to a tree for the debugger's sake: lines of the source, and stops for `step`.

use alloc::boxed::Box;

use scute_heap::Value;

use super::Analyser;
use crate::base::error::Outcome;
use crate::code::function::Trait;
use crate::code::tree::Node;
use crate::data::list::mentions;

impl Analyser<'_> {
    /// Analyses a form with an operator, and marks its line.
    pub(super) fn located(&mut self, form: Value) -> Outcome<Node> {
        let outer_line = self.position.line;
        let record = self.root.lines();
        if record.is_true() {
            self.position.line = self.lines.line_of(self.lisp, record, form)?.unwrap_or(outer_line);
        }
        let line = self.position.line;
        let mut node = self.operation(form)?;
        if self.root.has(Trait::Stepping) && self.is_worth_a_stop(form, &node) {
            self.may_break = true;
            let form = self.constant(form)?;
            node = self.built_in("step_out", [self.built_in("step_into", [form]), node]);
        }
        self.position.line = outer_line;
        Ok(self.at(line, node))
    }

    pub(super) fn at(&self, line: u32, node: Node) -> Node {
        if line == self.position.line { node } else { Node::At(line, Box::new(node)) }
    }

    /// What a macro has added is not.
    fn is_worth_a_stop(&self, form: Value, node: &Node) -> bool {
        !matches!(node, Node::Constant(_) | Node::Quoted(_) | Node::Closure(_))
            && mentions(self.root.source(), form)
    }

    /// The record for a function that starts here.
    pub(super) fn lines_from_here(&mut self) -> Outcome {
        self.lisp.record_from(self.root.lines(), self.position.line)
    }
}
