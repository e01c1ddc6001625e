//! `scute run FILE --port`, with QEMU on a pseudo-terminal for the Pi.

use super::{Folder, Outcome};
use scute_tests::{Card, Setup};
use std::fs::File;

/// Each has its input. Between them they end in every way that a batch can.
const PROGRAMS: [(&str, &str, &str); 6] = [
    (
        "it's \"odd\" (stop 9).lsp",
        "(princ (times (read) 2)) (princ \"\x1e%é\")",
        "21\n(setq leak 1)\n",
    ),
    ("error.lsp", "(de f (x) (car x))\n(print 'before)\n(f 5)\n(print 'after)", ""),
    ("stop.lsp", "(unwind!-protect (errorset '(stop 7) t t) (print 'cleanup))", ""),
    ("task.lsp", "(spawn (lambda () (princ 'child) (stop 300))) (while t nil)", ""),
    ("end.lsp", "(while (neq (readline) !$eof!$)) (stop 5)", "\x1e%1 bye\nunended"),
    ("common.lisp", "(format t \"~R~%\" 12) (defun g () (error \"No ~A\" 'g)) (g)", ""),
];

/// The folder in which a run's files are lent is named after its process.
fn summary(Outcome { status, output, messages }: Outcome) -> (i32, String, String) {
    let parts = output.split("run").map(|it| it.trim_start_matches(|c: char| c.is_numeric()));
    (status, parts.collect::<Vec<_>>().join("run"), messages)
}

#[test]
fn a_batch_gives_what_it_does_in_qemu_and_leaves_the_pi_as_it_was() {
    let folder = Folder::with(&PROGRAMS.map(|(name, text, _)| (name, text)));
    let card = Card::new();
    let (pi, port) = Setup::new().card(&card).may_reboot().switch_on_with_pty();
    // While this is open, QEMU need not notice the terminal afresh for each command.
    let _open = File::open(&port).unwrap();
    let console = |text: &str| folder.finish(&mut folder.scute(&["console", &port]), text).output;
    let run = |text: &str, options: &[&str]| {
        std::fs::write(folder.path("p.lsp"), text).unwrap();
        let mut scute = folder.scute(&["run", "p.lsp", "--port"]);
        folder.finish(scute.args(options).env("SCUTE_PORT", &port), "")
    };

    console("(setq leak 0 mine (open \"mine\" 'output)) (spawn 'sleep 1000000) \x1b[C\n");
    let mut statuses = Vec::new();
    for (name, _, input) in PROGRAMS {
        let on_pi = summary(folder.run(&[name, "--port", &port], input));
        assert_eq!(on_pi, summary(folder.run(&[name], input)), "{name}");
        statuses.push(on_pi.0);
    }
    assert_eq!(statuses, [0, 1, 7, 255, 5, 1]);

    let unclosed = "(wrs (open \"note\" 'output)) (print 'kept) (spawn 'sleep 1000000)";
    assert_eq!(run(unclosed, &[]).status, 0);
    assert_eq!(run("(while t (errorset '(while t nil) nil nil))", &["--timeout", "1"]).status, 124);
    let left = console("(list leak (length (tasks)) (equal (openfiles) (list mine)))\n");
    assert!(left.contains("Value: (0 1 t)"), "{left}");

    // The prompt is busy with this for good, once it has the key that lets the console leave.
    console("(progn (setq turns 0) (while t (readkey) (setq turns (add1 turns))))\n");
    let beside = run("(setq seen turns) (sleep 50) (print (greaterp turns seen))", &[]);
    assert_eq!((beside.status, &*beside.output), (0, "t\n"), "{}", beside.messages);
    assert_eq!(card.paths(), ["note"]);
    let rebooted = run("(reboot)", &[]);
    assert!(
        rebooted.status == 1 && rebooted.messages.contains("rebooted"),
        "{}",
        rebooted.messages
    );
    drop(pi);
    assert_eq!(card.read_text("note"), "kept\n");
}
