//! Questions about a tree.

use scute_lisp::Function;
use scute_lisp::tree::{Callee, Node, Position};

/// Whether `test` holds for a node or for any within it.
fn any(node: &Node, test: &mut impl FnMut(&Node) -> bool) -> bool {
    if test(node) {
        return true;
    }
    let (many, one): (&[Node], Option<&Node>) = match node {
        Node::Set(_, value) | Node::SetFree(_, value) | Node::Return(_, value) => {
            (&[], Some(value))
        }
        Node::If(parts) => (&parts[..], None),
        Node::Or(parts) | Node::Guard(parts) => (&parts[..], None),
        Node::Sequence(nodes) | Node::Prog(_, nodes) | Node::Primitive(_, nodes) => (nodes, None),
        Node::Let(form) => (&form.values, Some(&form.body)),
        Node::Call(call) => (
            &call.arguments,
            if let Callee::Computed(callee) = &call.callee { Some(callee) } else { None },
        ),
        _ => return false,
    };
    many.iter().chain(one).any(|node| any(node, test))
}

pub fn assigns(node: &Node) -> bool {
    any(node, &mut |node| matches!(node, Node::Set(..)))
}

/// The number of nodes, unless it is more than `limit`.
pub fn size(node: &Node, limit: usize) -> Option<usize> {
    let mut count = 0;
    let is_too_big = any(node, &mut |_| {
        count += 1;
        count > limit
    });
    (!is_too_big).then_some(count)
}

pub fn has_tail_call_of(body: &Node, function: Function, follows_names: bool) -> bool {
    any(body, &mut |node| match node {
        Node::Call(call) if call.position == Position::Tail => match call.callee {
            Callee::Named(name) => follows_names && name.function() == function.into(),
            Callee::Fixed(other) => other == function,
            Callee::Computed(_) => false,
        },
        _ => false,
    })
}
