//! The limits of docs/limits.md, on the smallest board: what is within each works, and going past it
//! is a quick, clear error.

use scute_tests::{Board, Card, Setup};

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

/// Each has words of its message, and the most millions of instructions that it may take. Only
/// those that must first fill a stack take long.
const PAST: [(&str, &str, u64); 11] = [
    ("(times big big)", "more than 4194304 bits", 10),
    ("(expt 7 big)", "more than 4194304 bits", 10),
    ("(leftshift 1 100000000)", "more than 4194304 bits", 10),
    ("(concat long long)", "longer than 4194304 bytes", 100),
    ("(eval (sum 2001))", "nest more than 2000 deep", 10),
    (r#"(printf "%1001d" 1)"#, "above 1000", 10),
    ("(mkvect 1000000000)", "the heap is full", 10),
    (r#"(load "self.lsp")"#, "more than 64 deep", 100),
    ("(open_files 65)", "64 files are open already", 100),
    ("(down -1)", "stack overflow", 1000),
    ("(progn (guarded) (error emsg!*))", "stack overflow", 2000),
];

#[test]
fn within_each_limit_works_and_past_it_is_refused_quickly() {
    let card = Card::new();
    card.write("self.lsp", r#"(load "self.lsp")"#);
    let mut pi = Setup::new().board(Board::Pi3APlus).counting_while_idling().card(&card).boot();
    pi.value(include_str!("chain.lsp"));
    pi.value(WORK);
    for (form, words, millions) in PAST {
        let before = pi.instructions();
        let (message, cost) = (pi.error(form), pi.instructions() - before);
        println!("{form}: {cost} instructions");
        assert!(message.contains(words) && cost < millions * 1_000_000, "{message}");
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
