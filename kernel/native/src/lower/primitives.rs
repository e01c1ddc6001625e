//! The primitives that have code of their own. The rest are called.

use scute_heap::{Kind, Value};
use scute_lisp::primitives::{Code, Operation, Primitive, RECALLED, Shortcut};
use scute_lisp::tree::Node;
use smallvec::smallvec;

use super::builder::Goal;
use super::predicates::predicate;
use super::{Lowering, Step};
use crate::graph::{Arithmetic, Instruction, Op, Operand, Operands, Test};

fn fixnum(number: i32) -> Operand {
    Operand::Constant(number.into())
}

/// The operation, and the constant that it takes as its second operand, if any.
fn arithmetic(operation: Operation, operands: &[Operand]) -> Option<(Arithmetic, Option<i32>)> {
    use Arithmetic::*;
    let bits = || operands[1].fixnum();
    Some(match (operation, operands.len()) {
        (Operation::Add, 2) => (Add, None),
        (Operation::Subtract, 2) => (Subtract, None),
        (Operation::Multiply, 2) => (Multiply, None),
        (Operation::Quotient, 2) => (Quotient, None),
        (Operation::Remainder, _) => (Remainder, None),
        (Operation::Modulus, _) => (Modulus, None),
        (Operation::Maximum, 2) => (Maximum, None),
        (Operation::Minimum, 2) => (Minimum, None),
        (Operation::And, 2) => (And, None),
        (Operation::Or, 2) => (Or, None),
        (Operation::Xor, 2) => (Xor, None),
        (Operation::ShiftLeft, _) if let Some(0..60) = bits() => (ShiftLeft, None),
        (Operation::ShiftLeft, _) if let Some(-59..0) = bits() => (ShiftRight, None),
        (Operation::ShiftRight, _) if let Some(0..60) = bits() => (ShiftRight, None),
        (Operation::Increment, _) => (Add, Some(1)),
        (Operation::Decrement, _) => (Subtract, Some(1)),
        (Operation::Not, _) => (Xor, Some(-1)),
        (Operation::Negate, _) => (Negate, None),
        (Operation::Magnitude, _) => (Magnitude, None),
        (Operation::ToFloat, _) => (ToFloat, None),
        (Operation::SquareRoot, _) => (SquareRoot, None),
        _ => return None,
    })
}

/// The result, if it is a fixnum that is plain already.
fn folded(operation: Arithmetic, operands: &[Operand]) -> Option<Value> {
    let a = operands[0].fixnum()?;
    let b = operands.get(1)?.fixnum()?;
    Value::fixnum(match operation {
        Arithmetic::Add => a + b,
        Arithmetic::Subtract => a - b,
        Arithmetic::Multiply => a.checked_mul(b)?,
        Arithmetic::ShiftLeft => a.checked_mul(1 << b)?,
        _ => return None,
    })
}

/// The factors and the mask, if this keeps a word of a product, as a hash of 64 bits does.
fn masked_product<'tree>(
    primitive: &Primitive,
    arguments: &'tree [Node],
) -> Option<(&'tree [Node], &'tree Node)> {
    let [Node::Primitive(inner, factors), mask @ Node::Quoted(cell)] = arguments else {
        return None;
    };
    let is_word = matches!(cell.get(0).as_bignum(), Some((false, [_])));
    let is_product = inner.does(Operation::Multiply) && factors.len() == 2;
    (primitive.does(Operation::And) && is_product && is_word).then_some((factors, mask))
}

fn is_recall_table(operand: Operand) -> bool {
    let table = operand.value().and_then(|value| value.as_record(Kind::Vector));
    table.is_some_and(|table| table.len() == 3 * RECALLED)
}

impl Lowering<'_> {
    pub(super) fn primitive_node(
        &mut self,
        primitive: &'static Primitive,
        arguments: &[Node],
        goal: Goal,
    ) -> Step {
        if let (Some(Operation::IsNil), [argument]) = (primitive.operation, arguments) {
            return self
                .truth(goal, |lowering, yes, no| lowering.flow(argument, Goal::Test(no, yes)));
        }
        if let Some((factors, mask)) = masked_product(primitive, arguments) {
            let mut operands = self.values(factors)?;
            operands.push(self.value(mask)?);
            return self.primitive(self.lisp.primitive_named("masked_product"), operands, goal);
        }
        let operands = self.values(arguments)?;
        self.primitive(primitive, operands, goal)
    }

    pub(super) fn primitive(
        &mut self,
        primitive: &'static Primitive,
        operands: Operands,
        goal: Goal,
    ) -> Step {
        if primitive.does(Operation::NotEqual) {
            let equal = self.lisp.primitive_named("equal");
            return self.truth(goal, |lowering, yes, no| {
                lowering.primitive(equal, operands, Goal::Test(no, yes))
            });
        }
        if primitive.does(Operation::IsProvided) && self.is_closed() {
            self.deliver(Operand::Constant(Value::T), goal);
            return Ok(());
        }
        if let (Code::Chain(_), 3..) = (primitive.code, operands.len()) {
            return self.chain(primitive, &operands, goal);
        }
        if let Some(predicate) = primitive.operation.and_then(predicate) {
            return self.ask(predicate, primitive, &operands, goal);
        }
        if primitive.does(Operation::IsA)
            && let Some(name) = operands[1].value().and_then(Value::as_symbol)
        {
            return self.truth(goal, |lowering, yes, no| {
                lowering.branch(Test::IsA(name), Some(primitive), operands, yes, no);
                Ok(())
            });
        }
        if primitive.does(Operation::Throw) && self.jump_to_catch(&operands) {
            return Ok(());
        }
        let value = self.primitive_value(primitive, operands)?;
        if matches!(primitive.operation, Some(Operation::Unwind | Operation::Throw)) {
            self.leave(Op::Unreachable, Operands::new(), &[]);
        }
        self.deliver(value, goal);
        Ok(())
    }

    fn primitive_value(
        &mut self,
        primitive: &'static Primitive,
        mut operands: Operands,
    ) -> Step<Operand> {
        let Some(operation) = primitive.operation else {
            return self.call_primitive(primitive, operands);
        };
        if let Some((operation, constant)) = arithmetic(operation, &operands) {
            operands.extend(constant.map(fixnum));
            if let Some(result) = folded(operation, &operands) {
                return Ok(Operand::Constant(result));
            }
            return Ok(self.compute_as(Op::Arithmetic(operation), primitive, operands));
        }
        Ok(match (operation, &operands[..]) {
            (Operation::Car, _) => self.compute_as(Op::Half(0), primitive, operands),
            (Operation::Cdr, _) => self.compute_as(Op::Half(1), primitive, operands),
            (Operation::Item, _) => self.compute_as(Op::Item, primitive, operands),
            (Operation::NewInstance, fields) if fields.len() <= Instruction::MOST_OPERANDS => {
                self.compute(Op::Record(Kind::Instance), operands)
            }
            (Operation::NewVector, items) if items.len() <= Instruction::MOST_OPERANDS => {
                self.compute(Op::Record(Kind::Vector), operands)
            }
            (Operation::Slot | Operation::SetSlot, parts) if let Some(value) = self.slot(parts) => {
                value
            }
            (Operation::GlobalFunction, &[name]) if let Some(it) = self.named_function(name) => it,
            (Operation::Recall, &[table, first, second]) if is_recall_table(table) => {
                let has_one_key = second.fixnum().is_some();
                let keys = if has_one_key { &[first][..] } else { &[first, second] };
                self.compute(Op::Recall, [&[table], keys].concat().into())
            }
            (Operation::NewBundle, values) => self.bundle(values),
            (Operation::Shortcut(Shortcut::ValueAt), &[result, at]) => self.value_at(result, at),
            (Operation::FirstValue, &[result]) => self.value_at(result, fixnum(0)),
            (Operation::CarryValues, &[result]) => result,
            (Operation::Shortcut(shortcut), _) => {
                self.compute_as(Op::Shortcut(shortcut), primitive, operands)
            }
            (Operation::SetCar, &[pair, _]) => {
                self.change(Op::SetHalf(0), primitive, operands, pair)
            }
            (Operation::SetCdr, &[pair, _]) => {
                self.change(Op::SetHalf(1), primitive, operands, pair)
            }
            (Operation::SetItem, &[.., value]) => {
                self.change(Op::SetItem, primitive, operands, value)
            }
            (Operation::List, items) => self.list(items, Operand::NIL),
            (Operation::ListOnto, [items @ .., tail]) => self.list(items, *tail),
            (Operation::Second, values) => values[1],
            _ => self.call_primitive(primitive, operands)?,
        })
    }

    fn change(
        &mut self,
        op: Op,
        primitive: &'static Primitive,
        operands: Operands,
        result: Operand,
    ) -> Operand {
        self.add(op, Some(primitive), None, operands);
        result
    }

    pub(super) fn list(&mut self, items: &[Operand], tail: Operand) -> Operand {
        (items.rchunks(Instruction::MOST_OPERANDS - 1))
            .fold(tail, |tail, items| self.compute(Op::List, [items, &[tail]].concat().into()))
    }

    fn call_primitive(
        &mut self,
        primitive: &'static Primitive,
        operands: Operands,
    ) -> Step<Operand> {
        if primitive.is_open {
            self.call_out()?;
        }
        if !matches!(
            (primitive.code, operands.len()),
            (Code::Many(_), _) | (Code::Fold(..), 0 | 1 | 3..)
        ) {
            return Ok(self.compute_as(Op::Primitive, primitive, operands));
        }
        operands.iter().for_each(|&operand| self.perform(Op::Push, smallvec![operand]));
        Ok(self.compute_as(Op::WidePrimitive(operands.len()), primitive, Operands::new()))
    }
}
