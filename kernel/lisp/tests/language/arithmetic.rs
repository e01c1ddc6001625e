//! Integers against an independent library, on seeded operands that favour the edges.

use fastrand::Rng;
use num_bigint::BigInt;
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
