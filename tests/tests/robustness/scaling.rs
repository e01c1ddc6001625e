//! Ten times the input costs about ten times the instructions.

use scute_tests::{Card, Figures, Pi, Setup, bench::WORST_RATIO};

const SMALL: u64 = 2000;

const PAGE: &str = "docs/robustness.md";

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

/// Each has the name of its row, a preparation that is not counted, and the work. `n` is the size.
const CASES: [(&str, &str, &str); 13] = [
    (
        "Printing a list of records to a file",
        "(setq data (records n))",
        "(writing 'output '(print data))",
    ),
    ("Reading it", "nil", "(reading '(read))"),
    (
        "Prettyprinting a tenth of it",
        "(setq data (records (quotient n 10)))",
        "(writing 'output '(prettyprint data))",
    ),
    ("Printing nested lists", "(setq data (nested n))", "(writing 'output '(print data))"),
    ("Reading them", "nil", "(reading '(read))"),
    (
        "Reading one string, at ten characters an item",
        "(writing 'output '(print (long_text n)))",
        "(reading '(read))",
    ),
    (
        "Exploding and compressing a name that long",
        "(setq data (long_text n))",
        "(compress (explode (intern data)))",
    ),
    (
        "Making symbols",
        "nil",
        r#"(setq data nil) (dotimes (i n) (setq data (cons (intern (concat n "s" i)) data)))"#,
    ),
    (
        "Filling, searching and emptying an `eq` table",
        "(setq data (records n))",
        "(fill (mkhash) data)",
    ),
    ("The same for an `equal` table", "nil", "(fill (mkhash 0 'equal) data)"),
    ("Writing lines", "nil", "(writing 'output '(dotimes (i n) (print `(setq data ,i))))"),
    ("Loading forms", "nil", r#"(load "data")"#),
    ("Saving an image", "(setq data (records n))", "(preserve)"),
];

/// The row after those, which restores what the last of them saved.
const RESTORING: &str = "Restoring it";

fn costs(size: u64) -> Vec<u64> {
    let card = Card::new();
    let mut pi = Setup::new().counting_instructions().card(&card).boot();
    pi.value(WORK);
    pi.prepare_to_count_restoring();
    let cost = |(_, preparation, work): &(&str, &str, &str)| {
        pi.value(&format!("(progn (setq n {size}) {preparation} (reclaim))"));
        pi.count(work)
    };
    let mut costs: Vec<u64> = CASES.iter().map(cost).collect();
    costs.push(pi.count_restoring("lisp.img"));
    costs
}

/// Holds a row of the table of scaling, and gives its ratio.
pub fn hold_row(page: &mut Figures, row: &str, small: u64, large: u64) -> f64 {
    page.cell(row, "2,000 items", small);
    page.cell(row, "20,000 items", large);
    large as f64 / small as f64
}

#[test]
fn the_figures_for_ten_times_the_data() {
    let mut page = Figures::of(PAGE);
    let rows = CASES.iter().map(|(row, ..)| *row).chain([RESTORING]);
    for ((small, large), row) in costs(SMALL).into_iter().zip(costs(10 * SMALL)).zip(rows) {
        assert!(hold_row(&mut page, row, small, large) < WORST_RATIO, "{row}");
    }
}

/// Types keys, and waits until `text` is drawn on the serial line and the screen has followed.
fn cost_of_keys(pi: &mut Pi, keys: &str, text: &str) -> u64 {
    let before = pi.instructions_when_idle();
    pi.send(keys);
    pi.wait_for(text);
    pi.instructions_when_idle() - before
}

#[test]
fn the_figures_for_the_editor_in_a_long_file() {
    let form = "(de square (x) % A note.\n  (list \"text\" (times x 2)))\n";
    let mut page = Figures::of(PAGE);
    let sizes = [(10_000, "10 KB"), (100_000, "100 KB"), (1_000_000, "1 MB")];
    let [small, _, large] = sizes.map(|(bytes, column)| {
        let card = Card::new();
        card.write("a.lsp", form.repeat(bytes / form.len()));
        let pi = &mut Setup::new().counting_instructions().card(&card).boot();
        pi.send("(edit \"a.lsp\")");
        pi.wait_for("\"a.lsp\")");
        page.cell("Opening a file", column, cost_of_keys(pi, "\n", "F1 Help"));
        let middle = bytes / form.len();
        // Ctrl-L has the whole status line drawn, and not only what has changed.
        cost_of_keys(pi, &format!("\x07{middle}\r\x05\x0c"), &format!("line {middle},"));
        cost_of_keys(pi, "A", "changed");
        // One key at a time, since two that arrive together are drawn together.
        let key = cost_of_keys(pi, "J", "J") + cost_of_keys(pi, ")", ")");
        page.cell("Typing a letter and a bracket in the middle", column, key);
        page.cell("Saving", column, cost_of_keys(pi, "\x13", "Saved"));
        key
    });
    assert!(large < 2 * small);
}
