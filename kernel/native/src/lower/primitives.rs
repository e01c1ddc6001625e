//! The primitives that have code of their own. The rest are called.

use alloc::{vec, vec::Vec};

use scute_heap::{Kind, Value};
use scute_lisp::primitives::{Code, Primitive};
use scute_lisp::tree::Node;

use super::builder::{Goal, JoinId};
use super::{Lowering, Step};
use crate::graph::{Arithmetic, Instruction, Op, Operand, Order, Test};

/// They always unwind, so nothing after them needs code.
const NEVER_RETURN: &[&str] =
    &["error", "error1", "expected", "jump", "malformed", "raise_again", "throw"];

fn fixnum(number: i32) -> Operand {
    Operand::Constant(number.into())
}

/// The operation, and the constant that it takes as its second operand, if any.
fn arithmetic(name: &str, operands: &[Operand]) -> Option<(Arithmetic, Option<i32>)> {
    use Arithmetic::*;
    let is_short_shift = || operands[1].fixnum().is_some_and(|bits| (0..60).contains(&bits));
    Some(match (name, operands.len()) {
        ("plus", 2) => (Add, None),
        ("difference", 2) => (Subtract, None),
        ("times", 2) => (Multiply, None),
        ("quotient", 2) => (Quotient, None),
        ("remainder", _) => (Remainder, None),
        ("mod", _) => (Modulus, None),
        ("max", 2) => (Maximum, None),
        ("min", 2) => (Minimum, None),
        ("logand", 2) => (And, None),
        ("logor", 2) => (Or, None),
        ("logxor", 2) => (Xor, None),
        ("leftshift", _) if is_short_shift() => (ShiftLeft, None),
        ("rightshift", _) if is_short_shift() => (ShiftRight, None),
        ("add1", _) => (Add, Some(1)),
        ("sub1", _) => (Subtract, Some(1)),
        ("lognot", _) => (Xor, Some(-1)),
        ("minus", _) => (Negate, None),
        ("abs", _) => (Magnitude, None),
        ("float", _) => (ToFloat, None),
        ("sqrt", _) => (SquareRoot, None),
        _ => return None,
    })
}

/// A predicate holds if any of its tests does, or if none does when it is negated.
struct Predicate {
    tests: &'static [(Test, Option<Value>)],
    is_negated: bool,
}

fn predicate(name: &str) -> Option<Predicate> {
    use Order::*;
    use Test::{Compare, Identical, IsEither, IsFixnum, IsFloat, IsKind, IsPair, Parity};
    const ONE: Value = Value::count(1);
    let tests: &[(Test, Option<Value>)] = match name {
        "null" => &[(Identical, Some(Value::NIL))],
        "pairp" | "atom" => &[(IsPair, None)],
        "fixnump" => &[(IsFixnum, None)],
        "floatp" => &[(IsFloat, None)],
        "fixp" => &[(IsFixnum, None), (IsKind(Kind::Bignum), None)],
        "bignump" => &[(IsKind(Kind::Bignum), None)],
        "numberp" => {
            &[(IsFixnum, None), (IsFloat, None), (IsEither(Kind::Bignum, Kind::Ratio), None)]
        }
        "symbolp" => &[
            (IsKind(Kind::Symbol), None),
            (Identical, Some(Value::NIL)),
            (Identical, Some(Value::T)),
        ],
        "stringp" => &[(IsKind(Kind::String), None)],
        "vectorp" => &[(IsKind(Kind::Vector), None)],
        "eq" => &[(Test::Eq, None)],
        "equal" | "eqn" => &[(Test::Equal, None)],
        "lessp" => &[(Compare(Less), None)],
        "leq" => &[(Compare(LessOrEqual), None)],
        "=" | "=/2" => &[(Compare(Equal), None)],
        "geq" => &[(Compare(GreaterOrEqual), None)],
        "greaterp" => &[(Compare(Greater), None)],
        "zerop" => &[(Compare(Equal), Some(Value::ZERO))],
        "onep" => &[(Compare(Equal), Some(ONE))],
        "minusp" => &[(Compare(Less), Some(Value::ZERO))],
        "plusp" => &[(Compare(GreaterOrEqual), Some(Value::ZERO))],
        "oddp" => &[(Parity { is_odd: true }, None)],
        "evenp" => &[(Parity { is_odd: false }, None)],
        _ => return None,
    };
    Some(Predicate { tests, is_negated: name == "atom" })
}

impl Lowering<'_> {
    pub(super) fn primitive_node(
        &mut self,
        primitive: &'static Primitive,
        arguments: &[Node],
        goal: Goal,
    ) -> Step {
        if let ("null", [argument]) = (primitive.name(), arguments) {
            return self
                .truth(goal, |lowering, yes, no| lowering.flow(argument, Goal::Test(no, yes)));
        }
        let operands = self.values(arguments)?;
        self.primitive(primitive, operands, goal)
    }

    pub(super) fn primitive(
        &mut self,
        primitive: &'static Primitive,
        operands: Vec<Operand>,
        goal: Goal,
    ) -> Step {
        if primitive.name() == "neq" {
            let equal = self.lisp.primitive_named("equal");
            return self.truth(goal, |lowering, yes, no| {
                lowering.primitive(equal, operands, Goal::Test(no, yes))
            });
        }
        if let Some(Predicate { tests, is_negated }) = predicate(primitive.name()) {
            return self.truth(goal, |lowering, yes, no| {
                let (yes, no) = if is_negated { (no, yes) } else { (yes, no) };
                lowering.any_test(primitive, tests, &operands, yes, no);
                Ok(())
            });
        }
        let value = self.primitive_value(primitive, operands)?;
        if NEVER_RETURN.contains(&primitive.name()) {
            self.leave(Op::Unreachable, Vec::new(), Vec::new());
        }
        self.deliver(value, goal);
        Ok(())
    }

    fn any_test(
        &mut self,
        primitive: &'static Primitive,
        tests: &[(Test, Option<Value>)],
        operands: &[Operand],
        yes: JoinId,
        no: JoinId,
    ) {
        let is_only_itself = |operand: &Operand| {
            operand.value().is_some_and(|value| value.is_immediate() || value.is_symbol())
        };
        for &(mut test, constant) in tests {
            let mut operands: Vec<Operand> =
                operands.iter().copied().chain(constant.map(Operand::Constant)).collect();
            if matches!(test, Test::Eq | Test::Equal) && operands.iter().any(is_only_itself) {
                test = Test::Identical;
                operands.sort_by_key(is_only_itself);
            }
            let next = self.new_join();
            self.branch(test, Some(primitive), operands, yes, next);
            self.place(next);
        }
        self.arrive(no, Operand::NIL);
    }

    fn primitive_value(
        &mut self,
        primitive: &'static Primitive,
        mut operands: Vec<Operand>,
    ) -> Step<Operand> {
        if let Some((operation, constant)) = arithmetic(primitive.name(), &operands) {
            operands.extend(constant.map(fixnum));
            return Ok(self.compute_as(Op::Arithmetic(operation), primitive, operands));
        }
        Ok(match (primitive.name(), &operands[..]) {
            ("car", _) => self.compute_as(Op::Half(0), primitive, operands),
            ("cdr", _) => self.compute_as(Op::Half(1), primitive, operands),
            ("getv", _) => self.compute_as(Op::Item, primitive, operands),
            ("rplaca", &[pair, _]) => self.change(Op::SetHalf(0), primitive, operands, pair),
            ("rplacd", &[pair, _]) => self.change(Op::SetHalf(1), primitive, operands, pair),
            ("putv", &[.., value]) => self.change(Op::SetItem, primitive, operands, value),
            ("list", items) => self.list(items, Operand::NIL),
            ("cons" | "list*", [items @ .., tail]) => self.list(items, *tail),
            ("prog2", values) => values[1],
            _ => self.call_primitive(primitive, operands)?,
        })
    }

    fn change(
        &mut self,
        op: Op,
        primitive: &'static Primitive,
        operands: Vec<Operand>,
        result: Operand,
    ) -> Operand {
        self.add(op, Some(primitive), None, operands);
        result
    }

    pub(super) fn list(&mut self, items: &[Operand], tail: Operand) -> Operand {
        (items.rchunks(Instruction::MOST_OPERANDS - 1))
            .fold(tail, |tail, items| self.compute(Op::List, [items, &[tail]].concat()))
    }

    fn call_primitive(
        &mut self,
        primitive: &'static Primitive,
        operands: Vec<Operand>,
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
        operands.iter().for_each(|&operand| self.perform(Op::Push, vec![operand]));
        Ok(self.compute_as(Op::WidePrimitive(operands.len()), primitive, Vec::new()))
    }
}
