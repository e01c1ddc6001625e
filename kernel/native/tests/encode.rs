//! Our encoder, judged by an independent disassembler.

use scute_native::encode::*;
use yaxpeax_arch::{Decoder, U8Reader};
use yaxpeax_arm::armv8::a64::InstDecoder;

fn text(word: u32) -> String {
    InstDecoder::default().decode(&mut U8Reader::new(&word.to_le_bytes())).unwrap().to_string()
}

#[track_caller]
fn check(cases: &[(u32, &str)]) {
    let found: Vec<String> = cases.iter().map(|&(word, _)| text(word)).collect();
    assert_eq!(found, cases.iter().map(|&(_, wanted)| wanted).collect::<Vec<_>>());
}

const A: Register = Register(1);
const B: Register = Register(22);
const C: Register = Register(17);
const D: Register = Register::float(3);
const E: Register = Register::float(31);

#[test]
fn integer_arithmetic() {
    check(&[
        (alu(Alu::Add, A, B, C), "add x1, x22, x17"),
        (alu(Alu::AddSettingFlags, A, B, C), "adds x1, x22, x17"),
        (alu(Alu::Subtract, A, B, C), "sub x1, x22, x17"),
        (alu(Alu::SubtractSettingFlags, A, B, C), "subs x1, x22, x17"),
        (alu(Alu::Xor, A, B, C), "eor x1, x22, x17"),
        (shifted(Alu::And, A, B, C, Shift::ArithmeticRight(63)), "and x1, x22, x17, asr #63"),
        (shifted(Alu::Or, A, B, C, Shift::LogicalRight(16)), "orr x1, x22, x17, lsr #16"),
        (shifted(Alu::Add, A, B, C, Shift::Left(3)), "add x1, x22, x17, lsl #3"),
        (immediate(Alu::AddSettingFlags, A, B, 4095).unwrap(), "adds x1, x22, #0xfff"),
        (immediate(Alu::AddSettingFlags, A, B, -8).unwrap(), "subs x1, x22, #0x8"),
        (immediate(Alu::Subtract, SP, SP, 0x3000).unwrap(), "sub sp, sp, #0x3, lsl #12"),
        (compare(A, B), "cmp x1, x22"),
        (compare_stack_pointer(B), "cmp sp, x22"),
        (mask(A, B, 3, 61), "and x1, x22, #0xfffffffffffffff8"),
        (mask(ZERO, B, 0, 4), "tst x22, #0xf"),
        (binary(Binary::Multiply, A, B, C), "mul x1, x22, x17"),
        (binary(Binary::MultiplyHigh, A, B, C), "smulh x1, x22, x17"),
        (binary(Binary::Divide, A, B, C), "sdiv x1, x22, x17"),
        (multiply_subtract(A, B, C, A), "msub x1, x22, x17, x1"),
        (select(A, Condition::Minus, B, C), "csel x1, x22, x17, mi"),
    ]);
    assert_eq!(immediate(Alu::Add, A, B, 4097), None);
    assert_eq!(immediate(Alu::Add, A, B, i64::MIN), None);
}

#[test]
fn floats_and_copies() {
    check(&[
        (binary(Binary::FloatAdd, D, E, D), "fadd d3, d31, d3"),
        (binary(Binary::FloatSubtract, D, E, D), "fsub d3, d31, d3"),
        (binary(Binary::FloatMultiply, D, E, D), "fmul d3, d31, d3"),
        (binary(Binary::FloatDivide, D, E, D), "fdiv d3, d31, d3"),
        (unary(Unary::FloatNegate, D, E), "fneg d3, d31"),
        (unary(Unary::FloatMagnitude, D, E), "fabs d3, d31"),
        (unary(Unary::FloatSquareRoot, D, E), "fsqrt d3, d31"),
        (unary(Unary::FloatOfFixnum, D, A), "scvtf d3, x1, #0x3"),
        (float_compare(D, Some(E)), "fcmp d3, d31"),
        (float_compare(D, None), "fcmp d3, #0.0"),
        (copy(A, B), "mov x1, x22"),
        (copy(D, E), "fmov d3, d31"),
        (copy(D, A), "fmov d3, x1"),
        (copy(A, D), "fmov x1, d3"),
    ]);
}

#[test]
fn loads_and_stores() {
    check(&[
        (store(A, SP, 32760), "str x1, [sp, #0x7ff8]"),
        (load(A, B, -3), "ldur x1, [x22, #-0x3]"),
        (load(D, B, 3), "ldur d3, [x22, #0x3]"),
        (store(D, SP, 8), "str d3, [sp, #0x8]"),
        (load_byte(A, B, 1), "ldrb w1, [x22, #0x1]"),
        (store_indexed(A, B, C) | LOAD, "ldr x1, [x22, x17]"),
        (store_stepping(A, SP, -240, Step::Before), "str x1, [sp, #-0xf0]!"),
        (store_stepping(A, SP, 240, Step::After) | LOAD, "ldr x1, [sp], #0xf0"),
        (store_pair(A, B, C, -16, Step::Before), "stp x1, x22, [x17, #-0x10]!"),
        (store_pair(A, B, C, 16, Step::After), "stp x1, x22, [x17], #0x10"),
        (store_pair(D, E, SP, 504, Step::Stays) | LOAD, "ldp d3, d31, [sp, #0x1f8]"),
    ]);
}

#[test]
fn branches_reach_as_far_as_they_can_and_no_further() {
    let aimed = |word, words| with_distance(word, words).unwrap();
    check(&[
        (aimed(JUMP, -(1 << 25)), "b $-0x8000000"),
        (aimed(CALL, 1), "bl $+0x4"),
        (aimed(branch(When::Flags(Condition::Overflow)), (1 << 18) - 1), "b.vs $+0xffffc"),
        (aimed(opposite(branch(When::Flags(Condition::Greater))), -1), "b.le $-0x4"),
        (aimed(opposite(branch(When::Zero(A))), 2), "cbnz x1, $+0x8"),
        (aimed(branch(When::Set(A, 1)), -(1 << 13)), "tbnz w1, #0x1, $-0x8000"),
        (aimed(branch(When::Clear(B, 63)), 3), "tbz x22, #0x3f, $+0xc"),
        (aimed(load_literal(A), 2), "ldr x1, $+0x8"),
        (aimed(load_literal(D), 2), "ldr d3, $+0x8"),
        (jump_to(A), "br x1"),
        (call_to(A), "blr x1"),
        (RETURN, "ret"),
    ]);
    for (word, reach) in
        [(JUMP, 1 << 25), (branch(When::Zero(A)), 1 << 18), (branch(When::Set(A, 0)), 1 << 13)]
    {
        assert_eq!([with_distance(word, reach), with_distance(word, -reach - 1)], [None; 2]);
    }
}

#[test]
fn constants_take_the_fewest_moves() {
    let moves = |number: u64| constant(A, number).map(text).collect::<Vec<_>>().join("; ");
    assert_eq!(moves(0), "mov x1, #0x0");
    assert_eq!(moves(0x1234_0000), "mov x1, #0x12340000");
    assert_eq!(moves(-8i64 as u64), "mov x1, #0xfffffffffffffff8");
    assert_eq!(moves(0x0001_0000_0000_0002), "mov x1, #0x2; movk x1, #0x1, lsl #48");
    assert_eq!(moves(0xffff_0005_ffff_fff0), "mov x1, #0xfffffffffffffff0; movk x1, #0x5, lsl #32");
}
