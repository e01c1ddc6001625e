//! Arithmetic on fixnums. Any other operand, or an overflow, takes the slow path.

use scute_heap::layout::FIXNUM_SHIFT;

use super::Emitter;
use super::allocate::Overlap;
use super::slow::Then;
use crate::assembler::Label;
use crate::assembler::encode::{self, Alu, Binary, Condition, Register, Shift, When, ZERO};
use crate::assembler::registers::{CONSTANTS, OTHER_SCRATCH, SCRATCH};
use crate::assembler::values::FIXNUM_BIT;
use crate::graph::{Arithmetic, Fact, Instruction};
use crate::runtime::Stub;

const SIGN: Shift = Shift::ArithmeticRight(63);

/// One instruction, if all that the operation does is to keep the low bits of a fixnum.
fn low_bits(
    instruction: &Instruction,
    operation: Arithmetic,
    to: Register,
    from: Register,
) -> Option<u32> {
    let constant = instruction.operands[1].fixnum()?;
    let limit = match operation {
        Arithmetic::And => constant + 1,
        Arithmetic::Modulus => constant,
        _ => return None,
    };
    (limit > 1 && limit.count_ones() == 1)
        .then(|| encode::mask(to, from, FIXNUM_SHIFT, limit.ilog2()))
}

impl Emitter<'_> {
    pub(super) fn require_fixnum(&mut self, instruction: &Instruction, index: usize, slow: Label) {
        match self.operand_registers[index] {
            _ if instruction.facts[index] == Some(Fact::Fixnum) => {}
            Some(register) => self.code.branch(When::Set(register, FIXNUM_BIT), slow),
            None => self.code.jump(slow),
        }
    }

    pub(super) fn require_fixnums(&mut self, instruction: &Instruction, slow: Label) {
        let operands = &instruction.operands;
        for index in
            (0..operands.len()).filter(|&index| !operands[..index].contains(&operands[index]))
        {
            self.require_fixnum(instruction, index, slow);
        }
    }

    /// Adds, subtracts or compares the operands, with the second as an immediate if it can be.
    pub(super) fn combine(&mut self, op: Alu, to: Register, instruction: &Instruction) -> u32 {
        let a = self.operand(instruction, 0);
        let bits = instruction.operands[1].fixnum().map(|number| number << FIXNUM_SHIFT);
        bits.and_then(|bits| encode::immediate(op, to, a, bits))
            .unwrap_or_else(|| encode::alu(op, to, a, self.operand(instruction, 1)))
    }

    pub(super) fn arithmetic(&mut self, instruction: &Instruction, operation: Arithmetic) {
        use Arithmetic::*;
        // A result that overflows must leave the operands for the slow path, or be easy to undo.
        let can_overlap = match operation {
            Add | Subtract => instruction.operands[0] != instruction.operands[1],
            Multiply | ShiftLeft | Negate | Magnitude => false,
            _ => true,
        };
        let result = self
            .prepare(instruction, if can_overlap { Overlap::Allowed } else { Overlap::Forbidden });
        let stub = match operation {
            Add => Stub::Add,
            Subtract => Stub::Subtract,
            Multiply => Stub::Multiply,
            Quotient => Stub::Divide,
            Remainder | Modulus => Stub::Remainder,
            And => Stub::And,
            Or => Stub::Or,
            Xor => Stub::Xor,
            ShiftRight => Stub::ShiftRight,
            _ => Stub::Slow,
        };
        let done = self.code.label();
        let slow = self.slow(instruction, stub, Then::Result(result, done));
        let not_fixnums = self.boxed_floats(instruction, operation, result, [slow, done]);
        self.require_fixnums(instruction, not_fixnums.unwrap_or(slow));
        match operation {
            Add | Subtract => self.sum(instruction, operation == Add, result, slow),
            Multiply | ShiftLeft => self.product(instruction, operation == ShiftLeft, result, slow),
            Quotient | Remainder | Modulus => self.division(instruction, operation, result, slow),
            Negate | Magnitude => self.negation(instruction, operation == Magnitude, result, slow),
            _ => self.without_overflow(instruction, operation, result),
        }
        self.code.place(done);
        self.finish(instruction, result);
    }

    fn sum(&mut self, instruction: &Instruction, is_add: bool, result: Register, mut slow: Label) {
        let op = if is_add { Alu::AddSettingFlags } else { Alu::SubtractSettingFlags };
        let word = self.combine(op, result, instruction);
        self.emit(word);
        if instruction.may_wrap {
            return;
        }
        let undo = match self.operand_registers.map(|register| register == Some(result)) {
            // The same instruction the other way round: one bit chooses between them.
            [true, ..] => Some(word ^ (Alu::Add as u32 ^ Alu::Subtract as u32)),
            [_, true, _] => {
                let a = self.operand_registers[0].unwrap_or(CONSTANTS[0]);
                Some(if is_add {
                    encode::alu(Alu::Subtract, result, result, a)
                } else {
                    encode::alu(Alu::Subtract, result, a, result)
                })
            }
            _ => None,
        };
        if let Some(undo) = undo {
            slow = self.cold(move |emitter| {
                emitter.emit(undo);
                emitter.code.jump(slow);
            });
        }
        self.code.branch(When::Flags(Condition::Overflow), slow);
    }

    /// A fixnum times a plain number is a fixnum, if the high word is only its sign.
    fn product(
        &mut self,
        instruction: &Instruction,
        is_shift: bool,
        result: Register,
        slow: Label,
    ) {
        let plain = usize::from(is_shift || instruction.operands[0].fixnum().is_none());
        let tagged = self.operand(instruction, 1 - plain);
        match instruction.operands[plain].fixnum() {
            Some(number) => {
                self.code.constant(SCRATCH, if is_shift { 1 << number } else { number as u64 })
            }
            None => {
                let factor = self.operand(instruction, plain);
                self.emit(encode::shift(SCRATCH, factor, Shift::ArithmeticRight(FIXNUM_SHIFT)));
            }
        }
        self.emit(encode::binary(Binary::Multiply, result, SCRATCH, tagged));
        if instruction.may_wrap {
            return;
        }
        self.emit(encode::binary(Binary::MultiplyHigh, OTHER_SCRATCH, SCRATCH, tagged));
        self.emit(encode::shifted(Alu::SubtractSettingFlags, ZERO, OTHER_SCRATCH, result, SIGN));
        self.code.branch(When::Flags(Condition::NotEqual), slow);
    }

    /// Only for a positive divisor, with which nothing overflows.
    fn division(
        &mut self,
        instruction: &Instruction,
        operation: Arithmetic,
        result: Register,
        slow: Label,
    ) {
        let a = self.operand(instruction, 0);
        if let Some(word) = low_bits(instruction, operation, result, a) {
            return self.emit(word);
        }
        let b = self.operand(instruction, 1);
        if instruction.operands[1].fixnum().is_none_or(|divisor| divisor <= 0) {
            self.compare_with(b, 0);
            self.code.branch(When::Flags(Condition::LessOrEqual), slow);
        }
        self.emit(encode::binary(Binary::Divide, SCRATCH, a, b));
        match operation {
            Arithmetic::Quotient => {
                self.emit(encode::shift(result, SCRATCH, Shift::Left(FIXNUM_SHIFT)))
            }
            Arithmetic::Remainder => self.emit(encode::multiply_subtract(result, SCRATCH, b, a)),
            _ => {
                self.emit(encode::multiply_subtract(SCRATCH, SCRATCH, b, a));
                self.emit(encode::shifted(Alu::And, OTHER_SCRATCH, b, SCRATCH, SIGN));
                self.emit(encode::alu(Alu::Add, result, SCRATCH, OTHER_SCRATCH));
            }
        }
    }

    fn negation(
        &mut self,
        instruction: &Instruction,
        only_if_negative: bool,
        result: Register,
        slow: Label,
    ) {
        let a = self.operand(instruction, 0);
        self.emit(encode::alu(Alu::SubtractSettingFlags, result, ZERO, a));
        self.code.branch(When::Flags(Condition::Overflow), slow);
        if only_if_negative {
            self.emit(encode::select(result, Condition::Minus, a, result));
        }
    }

    fn without_overflow(
        &mut self,
        instruction: &Instruction,
        operation: Arithmetic,
        result: Register,
    ) {
        let a = self.operand(instruction, 0);
        if let (Arithmetic::ShiftRight, Some(bits)) = (operation, instruction.operands[1].fixnum())
        {
            self.emit(encode::shift(result, a, Shift::ArithmeticRight(bits.unsigned_abs() as u32)));
            return self.emit(encode::mask(result, result, FIXNUM_SHIFT, 64 - FIXNUM_SHIFT));
        }
        if let Some(word) = low_bits(instruction, operation, result, a) {
            return self.emit(word);
        }
        let b = self.operand(instruction, 1);
        match operation {
            Arithmetic::And => self.emit(encode::alu(Alu::And, result, a, b)),
            Arithmetic::Or => self.emit(encode::alu(Alu::Or, result, a, b)),
            Arithmetic::Xor => self.emit(encode::alu(Alu::Xor, result, a, b)),
            _ => {
                let is_maximum = operation == Arithmetic::Maximum;
                let b_wins = if is_maximum { Condition::Less } else { Condition::Greater };
                self.emit(encode::compare(a, b));
                self.emit(encode::select(result, b_wins, b, a));
            }
        }
    }
}
