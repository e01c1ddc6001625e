//! Ten times the input costs about ten times the instructions.

use std::{mem::replace, thread, time::Duration};

use scute_tests::{Card, Pi, Setup, bench::WORST_RATIO};

const SMALL: u64 = 2000;

/// More than an idle machine runs in a fifth of a second.
const IDLING: u64 = 50_000;

const WORK: &str = r#"
(de numbers (n) (let (all) (dotimes (i n all) (setq all (cons i all)))))
(de records (n) (let (all) (dotimes (i n all) (setq all (cons (list 'name i "text" 0.5) all)))))
(de nested (n) (let (all) (dotimes (i n all) (setq all (list all)))))
(de writing (mode form) (wrs (open "data" mode)) (eval form) (close (wrs nil)))
(de reading (form) (rds (open "data" 'input)) (eval form) (close (rds nil)))
(de fill (table keys)
  (dolist (key keys) (puthash key table t))
  (dolist (key keys) (gethash key table))
  (dolist (key keys) (remhash key table)))
(de long_text (n) (outputstring (dotimes (i n) (princ "abcdefghij"))))"#;

/// Each has a name, a preparation that is not counted, and the work. `n` is the size.
const CASES: [(&str, &str, &str); 14] = [
    ("printing a list", "(setq data (records n))", "(writing 'output '(print data))"),
    ("reading a list", "nil", "(reading '(read))"),
    (
        "prettyprinting",
        "(setq data (records (quotient n 10)))",
        "(writing 'output '(prettyprint data))",
    ),
    ("printing a nest", "(setq data (nested n))", "(writing 'output '(print data))"),
    ("reading a nest", "nil", "(reading '(read))"),
    ("a long string", "(writing 'output '(print (long_text n)))", "(reading '(read))"),
    ("a long name", "(setq data (long_text n))", "(compress (explode (intern data)))"),
    (
        "new symbols",
        "nil",
        r#"(setq data nil) (dotimes (i n) (setq data (cons (intern (concat n "s" i)) data)))"#,
    ),
    ("a table of pairs, by identity", "(setq data (records n))", "(fill (mkhash) data)"),
    ("a table of lists, by value", "nil", "(fill (mkhash 0 'equal) data)"),
    ("writing lines", "nil", "(writing 'output '(dotimes (i n) (print `(setq data ,i))))"),
    ("loading forms", "nil", r#"(load "data")"#),
    ("saving an image", "(setq data (records n))", "(preserve)"),
    ("restoring an image", "nil", "(restart!-csl t)"),
];

fn costs(size: u64) -> Vec<u64> {
    let card = Card::new();
    let mut pi = Setup::new().counting_while_idling().card(&card).boot();
    pi.value(WORK);
    let cost = |(_, preparation, work): &(&str, &str, &str)| {
        pi.value(&format!("(progn (setq n {size}) {preparation} (reclaim))"));
        pi.cost(&format!("(progn {work} nil) 1")).1
    };
    CASES.iter().map(cost).collect()
}

#[test]
fn ten_times_the_data_costs_about_ten_times_as_much() {
    let mut worst = 0.0_f64;
    for ((small, large), (name, ..)) in costs(SMALL).into_iter().zip(costs(10 * SMALL)).zip(CASES) {
        let ratio = large as f64 / small as f64;
        println!("{name}: {small} and {large} instructions, {ratio:.1} times");
        worst = worst.max(ratio);
    }
    assert!(worst < WORST_RATIO);
}

/// Types keys, and waits until `text` is drawn on the serial line and the screen has followed.
fn cost_of_keys(pi: &mut Pi, keys: &str, text: &str) -> u64 {
    let before = pi.instructions();
    pi.send(keys);
    pi.wait_for(text);
    let mut count = pi.instructions();
    loop {
        thread::sleep(Duration::from_millis(200));
        if replace(&mut count, pi.instructions()) + IDLING > count {
            return count - before;
        }
    }
}

#[test]
fn a_key_in_the_editor_costs_little_more_in_a_long_file() {
    let form = "(de square (x) % A note.\n  (list \"text\" (times x 2)))\n";
    let [small, _, large] = [10_000, 100_000, 1_000_000].map(|bytes| {
        let card = Card::new();
        card.write("a.lsp", form.repeat(bytes / form.len()));
        let pi = &mut Setup::new().counting_while_idling().card(&card).boot();
        let opening = cost_of_keys(pi, "(edit \"a.lsp\")\n", "F1 Help");
        let middle = bytes / form.len();
        // Ctrl-L has the whole status line drawn, and not only what has changed.
        cost_of_keys(pi, &format!("\x07{middle}\r\x05\x0c"), &format!("line {middle},"));
        cost_of_keys(pi, "A", "changed");
        // Each is inserted, matched and drawn.
        let keys = ["J", "K", "W", "Y"].map(|name| cost_of_keys(pi, &format!("{name})"), name));
        let (key, saving) = (keys.iter().sum::<u64>() / 4, cost_of_keys(pi, "\x13", "Saved"));
        println!("{bytes} bytes: opening {opening}, a key {key}, saving {saving}");
        key
    });
    assert!(large < 2 * small);
}
