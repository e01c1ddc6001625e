//! The evaluator: runs a tree. It is portable, and is the reference for the compiler.
//!
//! A call's lexical variables are in its *frame* on the heap's stack. A node that is unwound
//! tidies nothing: whatever stops the unwinding cuts back both stacks.

use scute_heap::{Kind, Placement, Value, Window};

use crate::primitives::{Code, Primitive};
use crate::tree::{Call, Callee, Closure, Label, Let, Node, Position, Storage, Tree, Variable};
use crate::{Lisp, Outcome, Register, Target, Unwind};

impl Lisp {
    #[inline(always)]
    pub(crate) fn interpret(&mut self, tree: &Tree, target: Target, base: usize) -> Outcome {
        self.fit_arguments(target.function, tree.arity, base)?;
        if tree.slots > tree.parameters.len() {
            self.extend_frame(tree, target.object)?;
        }
        let frame = self.heap.stack.window(base);
        for (parameter, value) in tree.parameters.iter().zip(frame.iter()) {
            self.initialise(parameter, value, frame)?;
        }
        match self.evaluate(&tree.body, frame) {
            Err(unwind) if unwind != Unwind::TailCall => {
                Err(self.abandon(unwind, tree, target, frame))
            }
            outcome => outcome,
        }
    }

    #[inline(never)]
    fn extend_frame(&mut self, tree: &Tree, closure: Value) -> Outcome<()> {
        let captured =
            closure.as_record(Kind::Closure).into_iter().flat_map(|record| record.iter().skip(1));
        let mut values =
            captured.chain(core::iter::repeat(Value::NIL)).take(tree.slots - tree.parameters.len());
        Ok(values.try_for_each(|value| self.heap.stack.push(value))?)
    }

    #[cold]
    #[inline(never)]
    fn abandon(&mut self, unwind: Unwind, tree: &Tree, target: Target, frame: Window) -> Unwind {
        let mut arguments = tree.parameters.iter().zip(frame.iter()).map(|(parameter, slot)| {
            Some(if parameter.storage.get() == Storage::Dynamic {
                slot
            } else {
                read(parameter, frame)
            })
        });
        self.note_call(unwind, target.function, &mut arguments)
    }

    #[inline(always)]
    fn initialise(&mut self, variable: &Variable, value: Value, frame: Window) -> Outcome<()> {
        match variable.storage.get() {
            Storage::Dynamic => self.bind(variable.symbol, value)?,
            Storage::Slot(slot) => frame.set(slot as usize, value),
            Storage::Shared(slot) => frame.set(slot as usize, self.new_cell(value)?),
        }
        Ok(())
    }

    #[inline(never)]
    fn new_cell(&mut self, value: Value) -> Outcome {
        Ok(self.heap.record(Kind::Cell, 1, value, Placement::Movable)?.into())
    }

    /// Most nodes are leaves, which are not worth a call.
    #[inline(always)]
    fn operand(&mut self, node: &Node, frame: Window) -> Outcome {
        match node {
            Node::Variable(variable) => Ok(read(variable, frame)),
            Node::Constant(value) => Ok(*value),
            Node::Primitive(primitive, arguments) => {
                self.evaluate_primitive(primitive, arguments, frame)
            }
            Node::Call(call) => self.evaluate_call(call, frame),
            _ => self.evaluate(node, frame),
        }
    }

    fn evaluate(&mut self, mut node: &Node, frame: Window) -> Outcome {
        loop {
            node = match node {
                Node::Constant(value) => return Ok(*value),
                Node::Quoted(cell) => return Ok(cell.get(0)),
                Node::Variable(variable) => return Ok(read(variable, frame)),
                Node::Free(symbol) => return self.value_of(*symbol),
                Node::Set(variable, value) => {
                    return self
                        .operand(value, frame)
                        .inspect(|&value| write(variable, value, frame));
                }
                Node::SetFree(symbol, value) => {
                    return self.operand(value, frame).inspect(|&value| symbol.set_value(value));
                }
                Node::If(parts) => match self.operand(&parts[0], frame)?.is_true() {
                    true => &parts[1],
                    false => &parts[2],
                },
                Node::Or(parts) => match self.operand(&parts[0], frame)? {
                    Value::NIL => &parts[1],
                    value => return Ok(value),
                },
                Node::Sequence(nodes) => {
                    let Some((last, others)) = nodes.split_last() else { return Ok(Value::NIL) };
                    for node in others {
                        self.operand(node, frame)?;
                    }
                    last
                }
                Node::Let(form) => return self.evaluate_let(form, frame),
                Node::Prog(prog, segments) => return self.evaluate_prog(*prog, segments, frame),
                Node::Go(label) => {
                    self.jump = *label;
                    return Err(Unwind::Go);
                }
                Node::Return(prog, value) => {
                    let value = self.operand(value, frame)?;
                    self.set_register(Register::InFlight, value);
                    self.jump = Label { prog: *prog, segment: 0 };
                    return Err(Unwind::Return);
                }
                Node::Guard(parts) => return self.evaluate_guard(parts, frame),
                Node::Closure(closure) => return self.make_closure(closure, frame),
                Node::Primitive(primitive, arguments) => {
                    return self.evaluate_primitive(primitive, arguments, frame);
                }
                Node::Call(call) => return self.evaluate_call(call, frame),
            };
        }
    }

    /// Returns where the values start.
    #[inline(always)]
    fn push_values(&mut self, nodes: &[Node], frame: Window) -> Outcome<usize> {
        let base = self.heap.stack.len();
        for node in nodes {
            let value = self.operand(node, frame)?;
            self.heap.stack.push(value)?;
        }
        Ok(base)
    }

    #[inline(never)]
    fn evaluate_let(&mut self, form: &Let, frame: Window) -> Outcome {
        let base = self.push_values(&form.values, frame)?;
        let mark = self.heap.bindings.len();
        for (variable, value) in form.variables.iter().zip(self.heap.stack.window(base).iter()) {
            self.initialise(variable, value, frame)?;
        }
        self.heap.stack.truncate(base);
        let value = self.evaluate(&form.body, frame)?;
        self.unbind(mark);
        Ok(value)
    }

    #[inline(never)]
    fn evaluate_prog(&mut self, prog: u32, segments: &[Node], frame: Window) -> Outcome {
        let (marks, mut next) = (self.marks(), 0);
        while let Some(segment) = segments.get(next) {
            match self.evaluate(segment, frame) {
                Ok(_) => next += 1,
                Err(Unwind::Go) if self.jump.prog == prog => {
                    next = self.jump.segment as usize;
                    self.unwind_to(marks);
                    self.poll()?;
                }
                Err(Unwind::Return) if self.jump.prog == prog => {
                    self.unwind_to(marks);
                    return Ok(self.take_register(Register::InFlight));
                }
                Err(unwind) => return Err(unwind),
            }
        }
        Ok(Value::NIL)
    }

    #[inline(never)]
    fn evaluate_guard(&mut self, [body, handler]: &[Node; 2], frame: Window) -> Outcome {
        let marks = self.marks();
        self.evaluate(body, frame).or_else(|unwind| {
            self.unwind_to(marks);
            self.enter_handler(unwind);
            self.evaluate(handler, frame)
        })
    }

    #[inline(never)]
    fn make_closure(&mut self, Closure { function, captured }: &Closure, frame: Window) -> Outcome {
        let closure = self.heap.record(
            Kind::Closure,
            1 + captured.len(),
            (*function).into(),
            Placement::Movable,
        )?;
        for (index, variable) in captured.iter().enumerate() {
            if let Storage::Slot(slot) | Storage::Shared(slot) = variable.storage.get() {
                closure.set(1 + index, frame.get(slot as usize));
            }
        }
        Ok(closure.into())
    }

    #[inline(never)]
    fn evaluate_primitive(
        &mut self,
        primitive: &Primitive,
        arguments: &[Node],
        frame: Window,
    ) -> Outcome {
        match (primitive.code, arguments) {
            (Code::One(code), [a]) => {
                let a = self.operand(a, frame)?;
                code(self, a).map_err(|unwind| self.primitive_failed(unwind, primitive, a, None))
            }
            (Code::Two(code) | Code::Fold(code, _), [a, b]) => {
                let a = self.operand(a, frame)?;
                let b = self.operand(b, frame)?;
                code(self, a, b)
                    .map_err(|unwind| self.primitive_failed(unwind, primitive, a, Some(b)))
            }
            _ => self.evaluate_wide_primitive(primitive, arguments, frame),
        }
    }

    #[cold]
    #[inline(never)]
    fn primitive_failed(
        &mut self,
        unwind: Unwind,
        primitive: &Primitive,
        a: Value,
        b: Option<Value>,
    ) -> Unwind {
        self.note_primitive(unwind, primitive, &mut [a].into_iter().chain(b).map(Some))
    }

    #[inline(never)]
    fn evaluate_wide_primitive(
        &mut self,
        primitive: &Primitive,
        arguments: &[Node],
        frame: Window,
    ) -> Outcome {
        let base = self.push_values(arguments, frame)?;
        let values = self.heap.stack.window(base);
        let value = (self.run_primitive(primitive, values)).map_err(|unwind| {
            self.note_primitive(unwind, primitive, &mut values.iter().map(Some))
        })?;
        self.heap.stack.truncate(base);
        Ok(value)
    }

    #[inline(never)]
    fn evaluate_call(&mut self, call: &Call, frame: Window) -> Outcome {
        let mut callee = match &call.callee {
            Callee::Named(_) => Value::NIL,
            Callee::Fixed(function) => (*function).into(),
            Callee::Computed(node) => self.evaluate(node, frame)?,
        };
        let base = self.push_values(&call.arguments, frame)?;
        if let Callee::Named(name) = call.callee {
            callee = name.function();
            if callee.is_nil() {
                return Err(self.undefined_function(name));
            }
        }
        match call.position {
            Position::Tail => Err(self.tail_call(callee, call.arguments.len())),
            Position::Inner | Position::NeverTail => self.call_from(callee, base),
        }
    }
}

#[inline(always)]
fn read(variable: &Variable, frame: Window) -> Value {
    match variable.storage.get() {
        Storage::Dynamic => variable.symbol.value(),
        Storage::Slot(slot) => frame.get(slot as usize),
        Storage::Shared(slot) => {
            frame.get(slot as usize).as_record(Kind::Cell).map_or(Value::NIL, |cell| cell.get(0))
        }
    }
}

#[inline(always)]
fn write(variable: &Variable, value: Value, frame: Window) {
    match variable.storage.get() {
        Storage::Dynamic => variable.symbol.set_value(value),
        Storage::Slot(slot) => frame.set(slot as usize, value),
        Storage::Shared(slot) => {
            if let Some(cell) = frame.get(slot as usize).as_record(Kind::Cell) {
                cell.set(0, value);
            }
        }
    }
}
