//! Arithmetic on unboxed floats, and boxing them.

use scute_heap::Kind;
use scute_heap::layout::{FIXNUM_SHIFT, FLOAT_TAG, GRANULE, header};
use scute_lisp::number::EXACT_BITS;

use super::Emitter;
use super::allocate::Overlap;
use super::memory::{FIXNUM_BIT, FLOAT_BIT};
use super::slow::Then;
use crate::assembler::Label;
use crate::assembler::encode::{self, Alu, Binary, Condition, Register, Shift, Step, Unary, When};
use crate::compiled::Site;
use crate::graph::{Arithmetic, Instruction, Op};
use crate::registers::{FLOAT_SCRATCH, HEAP_POINTER, VENEER};
use crate::runtime::Stub;

/// From a boxed float to its bits.
pub const BITS_OFFSET: i32 = 8 - FLOAT_TAG as i32;

impl Emitter<'_> {
    pub(super) fn box_float(&mut self, to: Register, float: Register, site: Site) {
        self.check_room(GRANULE, site);
        self.code.constant(VENEER, header(Kind::Float, 8));
        self.emit(encode::store_stepping(VENEER, HEAP_POINTER, -(GRANULE as i32), Step::Before));
        self.emit(encode::store(float, HEAP_POINTER, 8));
        self.immediate(Alu::Add, to, HEAP_POINTER, FLOAT_TAG as i64);
    }

    /// A `Move` into or out of a box, of something that is sure to be a float.
    pub(super) fn convert(&mut self, instruction: &Instruction) {
        let result = self.prepare(instruction, Overlap::Forbidden);
        match (self.operand_registers[0], instruction.operands[0].value()) {
            (Some(float), _) if float.is_float() => {
                let site = self.site();
                self.box_float(result, float, site);
            }
            (Some(boxed), _) => self.emit(encode::load(result, boxed, BITS_OFFSET)),
            (None, value) => self.code.constant(
                result,
                value.and_then(|value| value.as_float()).unwrap_or_default().to_bits(),
            ),
        }
        self.finish(instruction, result);
    }

    /// A prepared operand as a float. What is neither that nor a fixnum takes the slow path.
    /// So does, in a comparison, a fixnum that might be rounded.
    pub(super) fn float_operand(
        &mut self,
        instruction: &Instruction,
        index: usize,
        slow: Label,
    ) -> Register {
        let float = FLOAT_SCRATCH[index];
        let must_be_exact = matches!(instruction.op, Op::Branch(_));
        match (self.operand_registers[index], instruction.operands[index].value()) {
            (Some(register), _) if register.is_float() => return register,
            (Some(register), _) => {
                let converted = self.code.label();
                let not_float = self.cold(move |emitter| {
                    emitter.code.branch(When::Set(register, FIXNUM_BIT), slow);
                    if must_be_exact {
                        emitter.require_exact_as_float(register, slow);
                    }
                    emitter.emit(encode::unary(Unary::FloatOfFixnum, float, register));
                    emitter.code.jump(converted);
                });
                self.code.branch(When::Clear(register, FLOAT_BIT), not_float);
                self.emit(encode::load(float, register, BITS_OFFSET));
                self.code.place(converted);
            }
            (None, value) => match value.and_then(|value| {
                let is_fit = |number: &i64| !must_be_exact || number.abs() >> EXACT_BITS == 0;
                value.as_float().or(value.as_fixnum().filter(is_fit).map(|number| number as f64))
            }) {
                Some(number) => self.code.constant(float, number.to_bits()),
                None => self.code.jump(slow),
            },
        }
        float
    }

    /// The bits above those that a float can hold must all be copies of the sign.
    fn require_exact_as_float(&mut self, fixnum: Register, slow: Label) {
        self.emit(encode::shift(VENEER, fixnum, Shift::ArithmeticRight(FIXNUM_SHIFT + EXACT_BITS)));
        self.emit(encode::shifted(Alu::Xor, VENEER, VENEER, fixnum, Shift::ArithmeticRight(63)));
        self.code.branch_unless(When::Zero(VENEER), slow);
    }

    pub(super) fn float_arithmetic(&mut self, instruction: &Instruction, operation: Arithmetic) {
        let result = self.prepare(instruction, Overlap::Allowed);
        let can_fail = matches!(operation, Arithmetic::Quotient | Arithmetic::SquareRoot)
            || !instruction.operands.iter().all(|&operand| self.graph.is_float_operand(operand));
        let done = self.code.label();
        let slow = if can_fail {
            self.slow(instruction, Stub::Slow, Then::Result(result, done))
        } else {
            done
        };
        let a = self.float_operand(instruction, 0, slow);
        let b = if instruction.operands.len() == 2 {
            self.float_operand(instruction, 1, slow)
        } else {
            a
        };
        if let Arithmetic::Quotient | Arithmetic::SquareRoot = operation {
            let is_quotient = operation == Arithmetic::Quotient;
            let is_undefined = if is_quotient { Condition::Equal } else { Condition::Minus };
            self.emit(encode::float_compare(b, None));
            self.code.branch(When::Flags(is_undefined), slow);
        }
        self.emit(match operation {
            Arithmetic::Add => encode::binary(Binary::FloatAdd, result, a, b),
            Arithmetic::Subtract => encode::binary(Binary::FloatSubtract, result, a, b),
            Arithmetic::Multiply => encode::binary(Binary::FloatMultiply, result, a, b),
            Arithmetic::Quotient => encode::binary(Binary::FloatDivide, result, a, b),
            Arithmetic::Negate => encode::unary(Unary::FloatNegate, result, a),
            Arithmetic::Magnitude => encode::unary(Unary::FloatMagnitude, result, a),
            Arithmetic::SquareRoot => encode::unary(Unary::FloatSquareRoot, result, a),
            _ => encode::copy(result, a),
        });
        self.code.place(done);
        self.finish(instruction, result);
    }
}
