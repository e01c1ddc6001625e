//! A big program is evaluated until it is hot.

use scute_tests::{Pi, Setup};

/// A chain of functions, each of which calls the next.
const BIG_PROGRAM: &str = "
    (de link_name (n) (compress (append (explode 'link) (explode n))))
    (dotimes (n 400)
      (eval `(de ,(link_name n) (l)
               (cond ((atom l) (list l ,n))
                     ((eqcar l 'stop) (reverse (cdr l)))
                     (t (,(link_name (add1 n)) (cons (car l) (cdr l))))))))
    (de link400 (l) (length l))";

fn boot(switch: &str) -> Pi {
    let mut pi = Setup::new().counting_instructions().boot();
    pi.value(&format!("(setq !*comp {switch}) {BIG_PROGRAM}"));
    pi
}

#[test]
fn a_first_call_costs_what_the_evaluator_does_and_hot_code_what_the_compiler_does() {
    let costs = |switch| {
        let mut pi = boot(switch);
        let first = pi.count("(link0 '(a b))");
        pi.value("(de often () (dotimes (i 200) (link0 '(a b)))) (often) (often)");
        let hot = pi.count("(often)");
        pi.value("(de once (n) (let ((sum 0)) (dotimes (i n) (setq sum (plus sum i))) sum))");
        let long_loop = pi.count("(setq total (once 200000))");
        assert_eq!(pi.value("total"), "19999900000");
        [first, hot, long_loop]
    };
    let ([first, hot, long_loop], evaluated) = (costs("t"), costs("nil"));
    assert!(first * 10 < evaluated[0] * 13, "{first} against {evaluated:?}");
    assert!(hot * 5 < evaluated[1], "{hot} against {evaluated:?}");
    assert!(long_loop * 10 < evaluated[2], "{long_loop} against {evaluated:?}");
}
