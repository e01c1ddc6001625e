//! The limits of docs/limits.md, on the smallest board: what is within each works, and going past it
//! is a quick, clear error.

use scute_tests::{Board, Card, Figures, Pi, Setup};

const WORK: &str = r#"
(de nest (n) (let (all) (dotimes (i n all) (setq all (list all i)))))
(de sum (n) (let ((form 0)) (dotimes (i n form) (setq form (list 'add1 form)))))
(de text (n) (let ((s "x")) (dotimes (i n s) (setq s (concat s s)))))
(de down (n) (if (zerop n) 0 (add1 (down (sub1 n)))))
(de guarded () (errorset '(guarded) nil nil))
(de open_files (n) (dotimes (i n) (open (concat "f" i) 'output)))
(null (setq big (expt 2 4000000) long (text 22)))"#;

const WITHIN: [(&str, &str); 6] = [
    ("(down 1000000)", "1000000"),
    ("(eval (sum 1990))", "1990"),
    ("(stringlength long)", "4194304"),
    ("(bignump (times big (expt 2 194000)))", "t"),
    ("(let ((a (nest 200000))) (equal (readstring (tostring a)) a))", "t"),
    ("(progn (chain 5000 'x) (link0 1))", "5001"),
];

/// Each has words of its message.
const PAST: [(&str, &str); 9] = [
    ("(times big big)", "more than 4194304 bits"),
    ("(expt 7 big)", "more than 4194304 bits"),
    ("(leftshift 1 100000000)", "more than 4194304 bits"),
    ("(concat long long)", "longer than 4194304 bytes"),
    ("(eval (sum 2001))", "nest more than 2000 deep"),
    (r#"(printf "%1001d" 1)"#, "above 1000"),
    ("(mkvect 1000000000)", "the heap is full"),
    (r#"(load "self.lsp")"#, "more than 64 deep"),
    ("(open_files 65)", "64 files are open already"),
];

/// These must first fill the stack. Each has the name of its row.
const OVERFLOWS: [(&str, &str); 2] = [
    ("(down -1)", "Overflowing the stack"),
    ("(progn (guarded) (error emsg!*))", "The same, with an `errorset` at every level"),
];

fn cost_of_refusal(pi: &mut Pi, form: &str, words: &str) -> u64 {
    let before = pi.instructions_when_idle();
    let message = pi.error(form);
    assert!(message.contains(words), "{form}: {message}");
    pi.instructions_when_idle() - before
}

#[test]
fn within_each_limit_works_and_the_figures_for_going_past_it() {
    let card = Card::new();
    card.write("self.lsp", r#"(load "self.lsp")"#);
    let mut pi = Setup::new().board(Board::Pi3APlus).counting_instructions().card(&card).boot();
    pi.value(include_str!("chain.lsp"));
    pi.value(WORK);
    let mut page = Figures::of("docs/robustness.md");
    let total: u64 = PAST.iter().map(|(form, words)| cost_of_refusal(&mut pi, form, words)).sum();
    page.cell("Passing nine other limits, in all", "Instructions", total);
    for (form, row) in OVERFLOWS {
        page.cell(row, "Instructions", cost_of_refusal(&mut pi, form, "stack overflow"));
    }
    for (form, value) in WITHIN {
        assert_eq!(pi.value(form), value);
    }
}

#[test]
fn a_world_that_is_millions_of_levels_deep_can_be_saved() {
    let card = Card::new();
    let mut pi = Setup::new().board(Board::Pi3APlus).card(&card).boot();
    pi.value("(setq deep nil) (dotimes (i 3000000) (setq deep (list deep))) (preserve)");
    drop(pi);
    let mut pi = Setup::new().board(Board::Pi3APlus).card(&card).boot();
    assert_eq!(pi.value("(do ((d deep (car d)) (n 0 (add1 n))) ((null d) n))"), "3000000");
}
