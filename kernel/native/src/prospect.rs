//! A quick look at the trees that a hot function reaches, to spare a big program the cost of
//! lowering them only to find that it is not closed.

use alloc::collections::BTreeSet;
use alloc::{vec, vec::Vec};

use scute_heap::Value;
use scute_lisp::tree::{Call, Callee, Node};
use scute_lisp::{Function, FunctionKind, Lisp};

use crate::compiled::is_known_open;
use crate::lower::survey;

/// The nodes that may be compiled before they are hot, for the sake of a caller that is.
const MOST_NODES: usize = 600;

struct Prospect<'a> {
    lisp: &'a Lisp,
    seen: BTreeSet<Function>,
    pending: Vec<Function>,
    /// The function that has shown the root to be open, if it may yet turn out otherwise.
    culprit: Option<Function>,
}

/// If not, adds to `relied_on` whatever could change the answer.
pub fn may_be_closed(lisp: &Lisp, root: Function, relied_on: &mut BTreeSet<Value>) -> bool {
    let mut prospect = Prospect { lisp, seen: [root].into(), pending: vec![root], culprit: None };
    let mut never_called = None;
    let mut others = 0;
    while let Some(function) = prospect.pending.pop() {
        let Some(tree) = function.tree() else {
            never_called = Some(function);
            continue;
        };
        let mut is_hopeless = |node: &Node| {
            others += usize::from(function != root);
            others > MOST_NODES || prospect.is_open(node)
        };
        if survey::any(&tree.body, &mut is_hopeless) {
            relied_on.extend(prospect.culprit.map(Value::from));
            return false;
        }
    }
    relied_on.extend(never_called.map(Value::from));
    never_called.is_none()
}

impl Prospect<'_> {
    fn is_open(&mut self, node: &Node) -> bool {
        match node {
            Node::Primitive(primitive, _) => primitive.is_open,
            Node::Closure(closure) => {
                self.visit(closure.function);
                false
            }
            Node::Call(call) => self.calls_out(call),
            _ => false,
        }
    }

    fn calls_out(&mut self, call: &Call) -> bool {
        let function = match &call.callee {
            Callee::Named(name) => Function::of(name.function()),
            Callee::Fixed(function) => Some(*function),
            // Only lowering can tell what is in a variable.
            Callee::Computed(callee) => {
                return !matches!(callee, Node::Variable(_) | Node::Closure(_) | Node::Constant(_));
            }
        };
        match function.map(|function| (function, function.kind())) {
            Some((function, FunctionKind::Primitive)) => {
                self.lisp.primitive_of(function).is_none_or(|primitive| primitive.is_open)
            }
            Some((function, FunctionKind::Lambda)) if !is_known_open(function) => {
                self.visit(function);
                false
            }
            // It may be closed for a caller that passes it a function.
            Some((function, FunctionKind::Lambda)) => {
                let is_open = !function.tree().is_some_and(|tree| survey::calls_parameter(&tree));
                self.culprit = Some(function).filter(|_| is_open);
                is_open
            }
            _ => true,
        }
    }

    fn visit(&mut self, function: Function) {
        if function.code().is_nil() && !function.is_built_in() && self.seen.insert(function) {
            self.pending.push(function);
        }
    }
}
