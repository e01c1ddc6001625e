//! Where Common Lisp's arithmetic must not show that it is Standard Lisp's underneath.

use fastrand::Rng;
use num_bigint::{BigInt, Sign};
use num_integer::Integer;

use crate::with_common;

/// Not zero. Its size is near a fixnum's, a word's or two words', or is small.
fn part(rng: &mut Rng) -> BigInt {
    let bits: usize = rng.choice([4, 30, 59, 60, 61, 64, 65, 127, 128, 129, 200]).unwrap();
    let bytes: Vec<u8> = (0..32).map(|_| rng.u8(..)).collect();
    ((BigInt::from_bytes_le(Sign::Plus, &bytes) >> (256 - bits)) + 1)
        * rng.choice([1, 1, 6]).unwrap()
}

fn lowest_terms(above: BigInt, below: BigInt) -> String {
    let divisor = above.gcd(&below) * if below.sign() == Sign::Minus { -1 } else { 1 };
    format!("({} {})", above / &divisor, below / &divisor)
}

#[test]
fn ratios_of_every_size_come_to_lowest_terms() {
    with_common(|session| {
        session.output("(defun parts (x) (list (numerator x) (denominator x)))");
        let mut rng = Rng::with_seed(1);
        for _ in 0..1000 {
            let [a, b, c, d] = [(); 4].map(|()| part(&mut rng));
            let c = if rng.bool() { -c } else { c };
            let d = if rng.u8(..4) == 0 { b.clone() } else { d };
            for (operator, above, below) in [
                ('+', &a * &d + &c * &b, &b * &d),
                ('-', &a * &d - &c * &b, &b * &d),
                ('*', &a * &c, &b * &d),
                ('/', &a * &d, &b * &c),
            ] {
                let form = format!("(parts ({operator} {a}/{b} {c}/{d}))");
                let digits = |text: String| text.replace([' ', '\n'], "");
                assert_eq!(
                    digits(session.value(&form)),
                    digits(lowest_terms(above, below)),
                    "{form}"
                );
            }
        }
    });
}

#[test]
fn an_error_names_the_function_that_the_program_wrote() {
    with_common(|session| {
        for name in ["*", "+", "-", "/", "<", ">", "<=", ">=", "=", "MOD", "REM", "MAX", "MIN"] {
            for form in [format!("({name} 11 nil)"), format!("((lambda (x) ({name} 11 x)) nil)")] {
                let output = session.output(&form);
                let message = format!("+++ Error: {name}: expected a number, but got NIL\n");
                assert!(output.starts_with(&message), "{form}\n{output}");
            }
        }
    });
}

#[test]
fn an_integer_or_a_ratio_is_compared_exactly_with_a_float() {
    with_common(|session| {
        session.output("(defun order (a b) (list (< a b) (= a b) (> a b) (equalp a b)))");
        for (operands, order) in [
            ("(1+ (expt 2 53)) (float (expt 2 53))", "(NIL NIL T NIL)"),
            ("1/3 (/ 1.0 3)", "(NIL NIL T NIL)"),
            ("1/10 0.1", "(T NIL NIL NIL)"),
            ("0.1 1/10", "(NIL NIL T NIL)"),
            ("(/ (expt 10 400)) 0.0", "(NIL NIL T NIL)"),
            ("1/2 0.5", "(NIL T NIL T)"),
        ] {
            let output = session.output(&format!("(order {operands})"));
            assert_eq!(output, format!("Value: {order}\n"), "{operands}");
        }
    });
}
