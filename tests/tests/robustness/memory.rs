//! Both heaps, when they are nearly full.

use scute_tests::{Board, Card, Pi, Setup};
use std::time::Duration;

const FULL: &str = "out of memory: the kernel's working space is full";

/// `(text n)` is a string of 2 to the power `n` bytes.
const TEXT: &str = r#"(de text (n) (let ((s "x")) (dotimes (i n s) (setq s (concat s s)))))
    (setq hoard nil)"#;

fn assert_recovers(pi: &mut Pi) {
    let work = "(de f (n) (dotimes (i n i) (stringstream block))) (f 3) (length hoard)";
    assert_eq!(pi.value(&format!("(setq hoard nil) {work}")), "0");
}

/// Each of these takes up working space for as long as its value is kept.
#[test]
fn filling_the_working_space_is_an_error_however_often_it_is_done() {
    let card = Card::new();
    card.write("long.txt", "word ".repeat(20_000));
    let mut pi = Setup::new().with_little_ram().card(&card).boot();
    pi.value(TEXT);
    pi.value(
        r#"(setq block (text 16) body nil)
           (dotimes (i 300) (setq body (cons `(list x ,i) body)))
           (de reading () (rds (open "long.txt" 'input)) (read) (rds nil))"#,
    );
    for make in [
        "(stringstream block)",
        "(reading)",
        "(eval `(lambda (x) ,@body))",
        "(let ((name (gensym))) (eval `(de ,name (x) ,@body)) (funcall name 1) name)",
    ] {
        for _ in 0..30 {
            assert_eq!(pi.error(&format!("(while t (setq hoard (cons {make} hoard)))")), FULL);
        }
        assert_recovers(&mut pi);
    }
}

#[test]
fn a_full_working_space_leaves_room_for_the_longest_texts_and_for_saving() {
    let card = Card::new();
    let mut pi = Setup::new().board(Board::Pi3APlus).card(&card).boot();
    pi.value(TEXT);
    pi.value("(null (setq half (text 21) block (text 22)))");
    for make in ["(stringstream block)", r#"(stringstream (substring half 0 50000))"#] {
        for _ in 0..10 {
            assert_eq!(pi.error(&format!("(while t (setq hoard (cons {make} hoard)))")), FULL);
        }
    }
    assert_eq!(pi.value("(stringlength (concat half half))"), (4 << 20).to_string());
    pi.error("(concat block block)");
    assert_eq!(pi.value("(preserve)"), "\"lisp.img\"");
    assert_recovers(&mut pi);
}

#[test]
#[ignore = "takes about a minute"]
fn a_live_heap_of_150_mb_works_on_the_smallest_board() {
    let mut pi = Setup::new().board(Board::Pi3APlus).boot();
    pi.output.time_limit = Duration::from_secs(600);
    pi.value(
        "(de row (n) (let (row) (dotimes (i 10000 row) (setq row (cons (plus n i) row)))))
         (de sum (row) (let ((sum 0)) (dolist (n row sum) (setq sum (plus sum n)))))
         (null (setq rows (mkvect 999)))
         (dotimes (i 1000) (putv rows i (row 0)))",
    );
    let live: u64 = pi.value("(reclaim)").parse().unwrap();
    assert!(live > 150 << 20, "{live}");
    // Every row is replaced three times, so most of what is made lives long and then dies.
    pi.value("(dotimes (pass 3) (dotimes (i 1000) (putv rows i (row (plus pass i)))))");
    let total: u64 = (2..1002).map(|n| (n..n + 10_000).sum::<u64>()).sum();
    let sum = "(let ((all 0)) (dotimes (i 1000 all) (setq all (plus all (sum (getv rows i))))))";
    assert_eq!(pi.value(sum), total.to_string());
    println!("{live} bytes are live; {}", pi.value("(gcstats)"));
}
