//! Changes a tree so that it gives all its values: the calls whose value is its own become calls
//! of twins. `evaluate/values.rs` has the rest of the scheme.

use alloc::{boxed::Box, rc::Rc, vec::Vec};
use core::mem::replace;

use super::Analyser;
use super::scope::Role;
use crate::base::error::Outcome;
use crate::code::function::{Function, Trait};
use crate::code::operation::Operation;
use crate::code::tree::{Call, Callee, Closure, Node, Variable};

#[derive(Clone, Copy)]
struct Context {
    is_wanted: bool,
    /// Whether the values of the innermost `PRIMARY` round this point are wanted.
    is_carrying: bool,
}

impl Analyser<'_> {
    pub(super) fn want_values(&mut self, node: &mut Node) -> Outcome<()> {
        self.spread(node, Context { is_wanted: true, is_carrying: false }, &mut Vec::new())
    }

    /// `progs` are those whose values are wanted.
    fn spread(&mut self, node: &mut Node, here: Context, progs: &mut Vec<u32>) -> Outcome<()> {
        self.lisp.poll()?;
        let with = |is_wanted| Context { is_wanted, ..here };
        // The parts, and how many at the end of them give the node's own value.
        let (parts, passing): (&mut [Node], usize) = match node {
            Node::Primitive(primitive, parts) if primitive.does(Operation::FirstValue) => {
                let inside = Context { is_carrying: here.is_wanted, ..here };
                self.spread(&mut parts[0], inside, progs)?;
                if here.is_wanted {
                    *node = replace(&mut parts[0], Node::NIL);
                }
                return Ok(());
            }
            Node::Primitive(primitive, parts) if primitive.does(Operation::CarryValues) => {
                return self.spread(&mut parts[0], with(here.is_carrying), progs);
            }
            Node::Return(prog, value) => {
                return self.spread(value, with(progs.contains(prog)), progs);
            }
            Node::Prog(prog, segments) => {
                self.lisp.reserve(progs, 1)?;
                progs.extend(here.is_wanted.then_some(*prog));
                (segments, 0)
            }
            Node::Let(form) => {
                self.spread(&mut form.body, here, progs)?;
                (&mut form.values, 0)
            }
            Node::Call(call) => {
                if let Callee::Computed(callee) = &mut call.callee {
                    self.spread(callee, with(false), progs)?;
                }
                if here.is_wanted {
                    self.call_twin(call)?;
                }
                (&mut call.arguments, 0)
            }
            Node::Set(_, value) | Node::SetFree(_, value) => (core::slice::from_mut(value), 0),
            Node::At(_, node) => (core::slice::from_mut(node), 1),
            Node::If(parts) => (&mut **parts, 2),
            Node::Guard(parts) => (&mut **parts, 2),
            Node::Or(parts) => (&mut **parts, 1),
            Node::Sequence(parts) => (parts, 1),
            Node::Primitive(primitive, parts) => {
                (parts, primitive.does(Operation::PassValues).into())
            }
            _ => return Ok(()),
        };
        parts.iter_mut().rev().enumerate().try_for_each(|(from_end, part)| {
            self.spread(part, with(here.is_wanted && from_end < passing), progs)
        })
    }

    /// Whether the root is the twin of the local function in `variable`.
    fn holds_root(&self, variable: &Rc<Variable>) -> bool {
        let mut captures = self.lambdas[0].captures.iter().map(|&index| &self.bindings[index]);
        self.root.has(Trait::Values)
            && captures.any(|own| own.role == Role::Label(0) && Rc::ptr_eq(&own.variable, variable))
    }

    fn call_twin(&mut self, call: &mut Call) -> Outcome<()> {
        let is_root = |function: Function| function.twin() == Some(self.root);
        call.callee = match replace(&mut call.callee, Callee::Computed(Node::NIL)) {
            // A loop that is written as a tail call stays one.
            Callee::Named(name) if Function::of(name.function()).is_some_and(is_root) => {
                Callee::Fixed(self.root)
            }
            Callee::Named(name) => {
                Callee::Computed(self.built_in("TWIN", [Node::Constant(name.into())]))
            }
            Callee::Computed(Node::Variable(variable)) if self.holds_root(&variable) => {
                let captures = self.lambdas[0].captures.iter();
                let captured = captures.map(|&binding| self.bindings[binding].variable.clone());
                let captured = self.lisp.gather(captured)?.into();
                Callee::Computed(Node::Closure(Box::new(Closure { function: self.root, captured })))
            }
            Callee::Computed(callee) => Callee::Computed(self.built_in("TWIN", [callee])),
            Callee::Fixed(function) => {
                if self
                    .lisp
                    .primitive_of(function)
                    .is_some_and(|known| known.does(Operation::Apply))
                {
                    let callee = replace(&mut call.arguments[0], Node::NIL);
                    call.arguments[0] = self.built_in("TWIN", [callee]);
                }
                Callee::Fixed(self.lisp.twin_of(function)?)
            }
        };
        Ok(())
    }
}
