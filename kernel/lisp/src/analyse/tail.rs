//! Finds the calls whose value is the value of their function.

use alloc::vec::Vec;

use crate::code::tree::{Node, Position};

pub fn mark_tail_calls(body: &mut Node) {
    mark(body, true, &mut Vec::new());
}

/// `progs` are those whose `return` is in tail position.
fn mark(node: &mut Node, is_tail: bool, progs: &mut Vec<u32>) {
    match node {
        Node::Call(call) if is_tail && call.position == Position::Inner => {
            call.position = Position::Tail
        }
        Node::If(parts) => parts[1..].iter_mut().for_each(|branch| mark(branch, is_tail, progs)),
        Node::Or(parts) => mark(&mut parts[1], is_tail, progs),
        Node::At(_, node) => mark(node, is_tail, progs),
        Node::Let(form) => mark(&mut form.body, is_tail, progs),
        Node::Sequence(nodes) => {
            let last = nodes.len() - 1;
            for (index, node) in nodes.iter_mut().enumerate() {
                mark(node, is_tail && index == last, progs);
            }
        }
        Node::Prog(prog, segments) => {
            let outside = progs.len();
            progs.extend(is_tail.then_some(*prog));
            segments.iter_mut().for_each(|segment| mark(segment, false, progs));
            progs.truncate(outside);
        }
        Node::Return(prog, value) => mark(value, progs.contains(prog), progs),
        _ => {}
    }
}
