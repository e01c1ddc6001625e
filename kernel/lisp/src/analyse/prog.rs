//! `prog`, `go` and `return`.
//!
//! A jump is direct unless it leaves a closure or a guard. Then it throws to a tag, a pair whose
//! car says which label is wanted, and the `prog` catches that.

use alloc::{boxed::Box, format, vec, vec::Vec};

use scute_heap::{Symbol, Value};

use super::{Analyser, sequence};
use crate::tree::{Label, Let, Node};
use crate::{Items, Lisp, Outcome};

pub struct ProgScope {
    /// Label number `n` starts segment `n + 1`. Labels are symbols and fixnums, which never move.
    labels: Vec<Value>,
    guards: usize,
    /// The segment that is being analysed.
    segment: usize,
}

impl ProgScope {
    pub fn describe(&self, lisp: &mut Lisp) -> Outcome {
        let labels = lisp.list(self.labels.iter().copied())?;
        lisp.list([labels])
    }

    pub fn described_by(mut description: Items) -> Option<ProgScope> {
        let labels = Items::of(description.next()?)?.filter(|&label| is_label(label)).collect();
        Some(ProgScope { labels, guards: usize::MAX, segment: 0 })
    }
}

fn is_label(statement: Value) -> bool {
    statement.is_true() && (statement.is_symbol() || statement.as_fixnum().is_some())
}

fn if_node(test: Node, then: Node, otherwise: Node) -> Node {
    Node::If(Box::new([test, then, otherwise]))
}

impl Analyser<'_> {
    pub(super) fn prog(&mut self, form: Value) -> Outcome<Node> {
        let mut statements = self.operands(form)?;
        let variables = statements.next().ok_or_else(|| self.malformed(form))?;
        let variables: Option<Vec<Symbol>> =
            self.parts(variables, form)?.map(Value::as_symbol).collect();
        let variables = variables.ok_or_else(|| self.malformed(form))?;
        let values = variables.iter().map(|_| Node::NIL).collect();
        self.binding(&variables, values, |analyser| analyser.statements(statements))
    }

    fn statements(&mut self, statements: Items) -> Outcome<Node> {
        let labels: Vec<Value> = statements.filter(|&statement| is_label(statement)).collect();
        labels.iter().try_for_each(|&label| self.keep(label))?;
        let tag = self.new_binding(self.lisp.names.temporary, self.position.lambda);
        let mut segments: Vec<Vec<Node>> = (0..=labels.len()).map(|_| Vec::new()).collect();
        self.bindings[tag].prog =
            Some(ProgScope { labels, guards: self.position.guards, segment: 0 });
        self.scope.push(tag);
        for statement in statements {
            let last = segments.len() - 1;
            let scope = self.bindings[tag].prog.as_mut().expect("it was just made");
            scope.segment = (scope.segment + usize::from(is_label(statement))).min(last);
            if statement.is_pair() {
                segments[scope.segment].push(self.node(statement)?);
            }
        }
        if self.bindings[tag].is_lexical {
            return self.catching_prog(tag, segments);
        }
        Ok(Node::Prog(tag as u32, segments.into_iter().map(sequence).collect()))
    }

    /// Wraps a `prog` in a loop that catches the jumps thrown to it.
    fn catching_prog(&mut self, binding: usize, mut segments: Vec<Vec<Node>>) -> Outcome<Node> {
        let (prog, variable) = (binding as u32, self.variable_of(binding));
        let tag = || Node::Variable(variable.clone());
        let labels = self.bindings[binding].prog.iter().flat_map(|scope| &scope.labels);
        let dispatch = labels.zip(1..).map(|(&label, segment)| {
            let is_wanted =
                self.built_in("eq", [self.built_in("car", [tag()]), Node::Constant(label)]);
            let go = vec![
                self.built_in("rplaca", [tag(), Node::NIL]),
                Node::Go(Label { prog, segment }),
            ];
            if_node(is_wanted, sequence(go), Node::NIL)
        });
        segments[0].splice(0..0, dispatch);
        let inner = Node::Prog(prog, segments.into_iter().map(sequence).collect());

        let catchers = self.lisp.names.catchers;
        let with_this = self.built_in("cons", [tag(), Node::Free(catchers)]);
        let guarded = self.binding(&[catchers], vec![with_this], |_| Ok(inner))?;
        let caught = Node::Guard(Box::new([guarded, self.built_in("caught", [tag()])]));

        let result = self.lisp.names.temporary;
        let outer = self.new_binding(result, self.position.lambda) as u32;
        let attempt = self.binding(&[result], vec![caught], |analyser| {
            let again = Node::Go(Label { prog: outer, segment: 1 });
            let done = Node::Return(outer, Box::new(analyser.variable(result)?));
            Ok(if_node(analyser.built_in("car", [tag()]), again, done))
        })?;
        let values = [self.built_in("cons", [Node::NIL, Node::NIL])].into();
        let body = Node::Prog(outer, [Node::NIL, attempt].into());
        Ok(Node::Let(Box::new(Let { variables: [variable].into(), values, body })))
    }

    /// The innermost `prog` for which `find` has an answer, and whether a jump to it is direct.
    fn enclosing_prog<T>(
        &self,
        find: impl Fn(&ProgScope) -> Option<T>,
    ) -> Option<(usize, T, bool)> {
        self.scope.iter().rev().find_map(|&index| {
            let (binding, here) = (&self.bindings[index], self.position);
            let scope = binding.prog.as_ref()?;
            Some((
                index,
                find(scope)?,
                binding.lambda == here.lambda && scope.guards == here.guards,
            ))
        })
    }

    fn tag(&mut self, prog: usize) -> Node {
        self.bindings[prog].is_lexical = true;
        Node::Variable(self.reach(prog))
    }

    pub(super) fn go(&mut self, form: Value) -> Outcome<Node> {
        let [label] = self.exactly(form)?;
        let find = |scope: &ProgScope| {
            let segment = 1 + scope.labels.iter().position(|&other| other == label)?;
            Some((segment, segment <= scope.segment))
        };
        let Some((prog, (segment, is_backward), is_direct)) = self.enclosing_prog(find) else {
            let label = self.lisp.brief(label);
            return Err(self.lisp.error(format!("go: no prog round it has the label {label}")));
        };
        self.lambdas[self.bindings[prog].lambda].has_loop |= is_backward;
        if is_direct {
            return Ok(Node::Go(Label { prog: prog as u32, segment: segment as u32 }));
        }
        let tag = self.tag(prog);
        let tag = self.built_in("rplaca", [tag, Node::Constant(label)]);
        Ok(self.built_in("jump", [tag, Node::NIL]))
    }

    pub(super) fn return_(&mut self, form: Value) -> Outcome<Node> {
        let operands = self.operands(form)?;
        if operands.len() > 1 {
            return Err(self.malformed(form));
        }
        let Some((prog, (), is_direct)) = self.enclosing_prog(|_| Some(())) else {
            return Err(self.lisp.error("return: there is no prog or loop round it"));
        };
        let value = self.body(operands)?;
        if is_direct {
            return Ok(Node::Return(prog as u32, Box::new(value)));
        }
        let tag = self.tag(prog);
        Ok(self.built_in("jump", [tag, value]))
    }
}
