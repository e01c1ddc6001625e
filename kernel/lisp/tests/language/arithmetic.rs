//! Integers against an independent library, on seeded operands that favour the edges.

use fastrand::Rng;
use num_bigint::{BigInt, Sign};
use num_integer::Integer;

use crate::session::with_session;

/// Long runs of ones and zeroes are what go wrong in carrying and in long division.
fn operand(rng: &mut Rng) -> BigInt {
    let magnitude = match rng.u8(..4) {
        0 => BigInt::from(rng.u64(..) >> rng.u32(..64)),
        1 => {
            (BigInt::from(1) << rng.choice([0, 30, 32, 60, 61, 63, 64, 128]).unwrap())
                + rng.i8(-2..3)
        }
        _ => {
            let words = if rng.u8(..3) == 0 { rng.usize(1..70) } else { rng.usize(1..6) };
            (0..words).fold(BigInt::ZERO, |number, _| {
                let any = rng.u64(..);
                (number << 64) + rng.choice([0, 1, 1 << 63, u64::MAX, any]).unwrap()
            })
        }
    };
    if rng.bool() { -magnitude } else { magnitude }
}

#[test]
fn every_operation_is_exact_and_leaves_its_operands_alone() {
    with_session(|session| {
        let mut rng = Rng::with_seed(1);
        for _ in 0..3000 {
            let (a, b, bits, radix) =
                (operand(&mut rng), operand(&mut rng), rng.usize(..200), rng.u32(2..=36));
            let mut cases = vec![
                ("(plus a b)", &a + &b),
                ("(difference a b)", &a - &b),
                ("(times a b)", &a * &b),
                ("(times a a)", &a * &a),
                ("(minus a)", -&a),
                ("(add1 a)", &a + 1),
                ("(sub1 a)", &a - 1),
                ("(abs a)", a.magnitude().clone().into()),
                ("(max a b)", (&a).max(&b).clone()),
                ("(gcdn a b)", a.gcd(&b)),
                ("(logand a b)", &a & &b),
                ("(logor a b)", &a | &b),
                ("(logxor a b)", &a ^ &b),
                ("(lognot a)", !&a),
                ("(leftshift a bits)", &a << bits),
                ("(rightshift a bits)", &a >> bits),
                ("(expt a (mod bits 5))", a.pow(bits as u32 % 5)),
                ("(isqrt (abs a))", a.magnitude().sqrt().into()),
            ];
            if b != BigInt::ZERO {
                cases.extend([
                    ("(quotient a b)", &a / &b),
                    ("(remainder a b)", &a % &b),
                    ("(quotient (sub1 (times a b)) b)", (&a * &b - 1) / &b),
                    ("(remainder (times a a) b)", &a * &a % &b),
                    ("(mod a b)", a.mod_floor(&b)),
                ]);
            }
            cases.extend([("a", a.clone()), ("b", b.clone())]);
            session.value(&format!("(setq a {a} b {b} bits {bits})"));
            for (form, wanted) in cases {
                // Reading gives a small integer its one true form, so equal checks that too.
                let got = session.value(&format!("(or (equal {form} {wanted}) {form})"));
                assert_eq!(got, "t", "{form} for a = {a}, b = {b}, bits = {bits}");
            }
            let text = session.eval(&format!("(prog2 (radix {radix}) (tostring a) (radix 10))"));
            assert_eq!(
                BigInt::parse_bytes(text.as_str().unwrap().as_bytes(), radix),
                Some(a.clone())
            );
            let nearest: f64 = a.to_string().parse().unwrap();
            assert_eq!(session.eval("(float a)").as_float(), Some(nearest), "{a}");
        }
    });
}

fn huge_operand(rng: &mut Rng) -> BigInt {
    let mut digits = Vec::new();
    let length = rng.usize(400..9000);
    while digits.len() < length {
        let filler = rng.choice([Some(0), Some(u32::MAX), None, None]).unwrap();
        digits.extend((0..rng.usize(1..900)).map(|_| filler.unwrap_or_else(|| rng.u32(..))));
    }
    digits.push(rng.u32(1..));
    BigInt::new(if rng.bool() { Sign::Plus } else { Sign::Minus }, digits)
}

/// These are long enough to be worked on in pieces.
#[test]
fn operations_on_huge_integers_are_exact() {
    with_session(|session| {
        let mut rng = Rng::with_seed(2);
        for round in 0..24 {
            let (a, b) = (huge_operand(&mut rng), huge_operand(&mut rng));
            let hex = |number: &BigInt| format!("{number:#x}");
            session.value(&format!("(null (setq a {a} b {}))", hex(&b)));
            let (x, y) = (&a >> 100_000u32, &b >> 100_000u32);
            let factor: BigInt = operand(&mut rng) * 2 + 1;
            let small = operand(&mut rng);
            let power = format!("(expt {small} 1001)");
            let divisor = format!("(gcdn {} {})", hex(&(&x * &factor)), hex(&(&y * &factor)));
            let mut cases = vec![
                ("a", a.clone()),
                ("(times a b)", &a * &b),
                ("(quotient a b)", &a / &b),
                ("(remainder a b)", &a % &b),
                ("(quotient (sub1 (times a b)) b)", (&a * &b - 1) / &b),
                ("(isqrt (abs a))", a.magnitude().sqrt().into()),
                ("(isqrt (sub1 (times a a)))", BigInt::from(a.magnitude() - 1u8)),
                ("(gcdn (times a b) (times a (add1 b)))", a.magnitude().clone().into()),
                (&power, small.pow(1001)),
            ];
            // The other library takes its time over this one.
            if round < 3 {
                cases.push((&divisor, (&x * &factor).gcd(&(&y * &factor))));
            }
            for (form, wanted) in cases {
                let check = format!("(equal {form} {})", hex(&wanted));
                assert_eq!(session.value(&check), "t", "{form:.40} in round {round}");
            }
            let radix = rng.u32(2..=10);
            let text = session.eval(&format!("(prog2 (radix {radix}) (tostring a) (radix 10))"));
            assert!(text.as_str().unwrap() == a.to_str_radix(radix), "radix {radix}");
        }
        let text = session.eval("(tostring (expt 10 32768))");
        assert!(text.as_str().unwrap() == format!("1{}", "0".repeat(32768)));
    });
}
