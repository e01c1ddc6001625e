//! The jumps that leave a `prog` which has turned out to need a guard.
//!
//! They were analysed as direct, but no direct jump may leave a guard. So they become throws, and
//! the `prog`s that they go to will need guards in their turn.

use core::mem::replace;
use core::slice::from_mut;

use super::Analyser;
use crate::base::error::Outcome;
use crate::code::tree::{Callee, Node};

impl Analyser<'_> {
    /// A `prog` is outside `guarded` if its number is lower.
    pub(super) fn throw_escapes(&mut self, node: &mut Node, guarded: u32) -> Outcome<()> {
        self.lisp.poll()?;
        let parts: &mut [Node] = match node {
            Node::Go(label) if label.prog < guarded => {
                *node = self.thrown_go(label.prog as usize, label.segment as usize)?;
                return Ok(());
            }
            Node::Return(prog, value) if *prog < guarded => {
                self.throw_escapes(value, guarded)?;
                *node = self.thrown_return(*prog as usize, replace(value, Node::NIL))?;
                return Ok(());
            }
            Node::Let(form) => {
                self.throw_escapes(&mut form.body, guarded)?;
                &mut form.values
            }
            Node::Call(call) => {
                if let Callee::Computed(callee) = &mut call.callee {
                    self.throw_escapes(callee, guarded)?;
                }
                &mut call.arguments
            }
            Node::Set(_, part) | Node::SetFree(_, part) => from_mut(part),
            Node::Return(_, part) | Node::At(_, part) => from_mut(part),
            Node::If(parts) => &mut **parts,
            Node::Or(parts) => &mut **parts,
            Node::Guard(parts) => &mut parts[1..],
            Node::Sequence(parts) | Node::Prog(_, parts) | Node::Primitive(_, parts) => parts,
            _ => return Ok(()),
        };
        parts.iter_mut().try_for_each(|part| self.throw_escapes(part, guarded))
    }
}
