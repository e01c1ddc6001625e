//! Work that would be quadratic if each step paid for all that came before it.

use scute_tests::{Card, Setup, bench::WORST_RATIO};

const SMALL: u64 = 2000;

const WORK: &str = r#"
(de ballast () (let (all) (dotimes (i (times n 40) all) (setq all (cons i all)))))
(de full_table () (let ((table (mkhash))) (dotimes (i n table) (puthash i table t))))
(de guarded (depth) (or (zerop depth) (errorset `(guarded ,(sub1 depth)) nil nil)))
(de catching (depth) (or (zerop depth) (catch 'up (catching (sub1 depth)) (throw 'up t))))"#;

/// Each has a name, a preparation that is not counted, and the work. `n` is the size.
const CASES: [(&str, &str, &str); 10] = [
    ("evaluating beside live data", "(ballast)", "(dotimes (i n) (eval `(list ,i 'a 'b)))"),
    ("string streams beside live data", "(ballast)", "(dotimes (i n) (outputstring (prin i)))"),
    (
        "opening a file beside live data",
        "(ballast)",
        r#"(dotimes (i (quotient n 2)) (close (open "note" 'input)))"#,
    ),
    (
        "a key that comes and goes",
        "(full_table)",
        "(dotimes (i n) (puthash 'key data t) (remhash 'key data))",
    ),
    ("closures as keys", "(mkhash 0 'equal)", "(dotimes (i n) (puthash (lambda () i) data t))"),
    ("nested errorsets", "nil", "(guarded n)"),
    ("nested catches", "nil", "(catching n)"),
    (
        "each letter of a string",
        r#"(outputstring (dotimes (i n) (princ "é")))"#,
        "(dotimes (i n) (substring data (difference (stringlength data) i 1) (difference n i)))",
    ),
    ("compiling a chain that uses a free variable", "(chain (quotient n 20) 'n)", "(link0 1)"),
    ("compiling a chain that ends in eval", "(chain (quotient n 20) '(eval 'x))", "(link0 1)"),
];

#[test]
fn ten_times_the_steps_cost_about_ten_times_as_much() {
    let card = Card::new();
    card.write("note", "hello");
    let mut pi = Setup::new().counting_while_idling().card(&card).boot();
    pi.value(include_str!("chain.lsp"));
    pi.value(WORK);
    let mut worst = 0.0_f64;
    for (name, preparation, work) in CASES {
        // The first time also reads and compiles what it needs of the library.
        let [_, small, large] = [20, SMALL, 10 * SMALL].map(|size| {
            pi.value(&format!("(progn (setq n {size} data {preparation}) (reclaim))"));
            pi.cost(&format!("(progn {work} nil)")).1
        });
        let ratio = large as f64 / small as f64;
        println!("{name}: {small} and {large} instructions, {ratio:.1} times");
        worst = worst.max(ratio);
    }
    assert!(worst < WORST_RATIO);
}
