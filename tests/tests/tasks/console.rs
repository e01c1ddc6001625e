//! Tasks that print or read while somebody is typing.

use scute_tests::{Card, Pi, Setup};

#[test]
fn output_goes_above_the_line_that_is_being_typed() {
    let mut pi = Pi::boot();
    pi.send("(settimer 300 (lambda () (print (times 6 7))))\n(list 'half 'yped)");
    pi.send("\x1b[D".repeat("yped)".len()));
    pi.wait_for("yped)");
    (0..2).for_each(|_| _ = pi.wait_for("42\n"));
    let screen = pi.wait_for_screen_text("42\n42\n> (list 'half '");
    assert_eq!(screen.matches("half").count(), 1, "{screen}");
    pi.send("t\n");
    pi.wait_for("Value: (half typed)");
}

#[test]
fn output_waits_until_the_editor_is_left() {
    let card = Card::new();
    let mut pi = Setup::new().card(&card).boot();
    // The editor's saving of the file is what sets the task off.
    pi.value(
        "(de report () (while (not (filep \"a.lsp\")) (sleep 20)) (print (times 6 7)) (car 1))
         (setq task (spawn 'report))",
    );
    pi.send("(edit \"a.lsp\")\n");
    pi.wait_for_screen_text("Leave");
    pi.send("first\x13");
    pi.wait_for("[output waiting]");
    pi.send(" second");
    let screen = pi.wait_for_screen_text("first second");
    assert!(!screen.contains("42") && !screen.contains("Error"), "{screen}");
    pi.send("\x13\x11");
    pi.wait_for_screen_text("42\n+++ Error: car: expected a pair");
    pi.wait_for("That ended task 1 report.");
    assert_eq!(pi.value("(await task) (taskstatus task)"), "failed");
    drop(pi);
    assert_eq!(card.read_text("a.lsp").trim_end(), "first second");
}

#[test]
fn a_task_that_reads_borrows_the_console() {
    let mut pi = Pi::boot();
    pi.send("(await (spawn (lambda () (list (read) (read)))))\none two\n");
    pi.wait_for("Value: (one two)");
}

#[test]
fn the_prompt_works_beside_a_flood_of_output() {
    let mut pi = Pi::boot();
    pi.send("(setq task (spawn (lambda () (while t (print 'flood)))))\n");
    pi.wait_for("flood\nflood\n");
    pi.send("(list (kill task) (times 6 7))\n");
    pi.wait_for("Value: (t 42)");
}
