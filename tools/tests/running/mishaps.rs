//! `scute run` when the kernel crashes, a file cannot be written, or an output names an input.

use super::Folder;
use scute_tests::Card;
use std::{fs, os::unix::fs::symlink};

/// Overwrites the return addresses of the oldest calls, at the top of the prompt's stack.
pub const WRECK: &str = "\
(de wreck (n)
  (if (zerop n)
      (dotimes (i 8192) (memory64 (- 0x5b0008100000 8 (* 8 i)) 3735879680))
      (list (wreck (sub1 n)))))
(atom (wreck 20000))
";

#[test]
fn a_crash_ends_the_run() {
    let folder = Folder::with(&[("wreck.lsp", WRECK)]);
    for done in [folder.run(&["wreck.lsp"], ""), folder.run(&[], WRECK)] {
        assert_eq!(done.status, 70, "{}", done.output);
        assert!(done.output.contains("+++ Kernel ") && done.messages.contains("crashed"));
    }
}

#[test]
fn a_program_may_print_the_report_of_a_crash() {
    let program =
        r#"(printf "%n+++ Kernel panic: once%nThe machine has stopped.%nand on%n") (sleep 2500)"#;
    assert_eq!(Folder::with(&[("log.lsp", program)]).run(&["log.lsp"], "").status, 0);
}

#[test]
fn a_file_that_is_left_open_and_cannot_be_written_fails_the_batch() {
    let program = r#"(let ((s (open "ballast" 'output))) (writebytes (mkbytes (freespace)) s) (close s))
                     (writebyte 10 (open "log" 'append))"#;
    let card = Card::formatted(16, 16);
    card.write("most of the ballast", vec![0; 15_200 << 10]);
    let arguments = ["log.lsp", "--card", card.path().to_str().unwrap()];
    let done = Folder::with(&[("log.lsp", program)]).run(&arguments, "");
    assert!(done.status == 1 && done.output.contains("log: the card is full"), "{}", done.output);
}

#[test]
fn no_output_lands_on_an_input() {
    let folder = Folder::with(&[("a.lsp", "(print 1)"), ("d.img", "card")]);
    symlink("new.img", folder.path("link")).unwrap();
    fs::hard_link(folder.path("d.img"), folder.path("twin")).unwrap();
    for arguments in [
        "--card d.img --screenshot d.img",
        "--card d.img --screenshot ./twin",
        "--card new.img --screenshot link",
        "a.lsp --screenshot a.lsp",
        "a.lsp --card a.lsp",
        "--screenshot input",
    ] {
        let done = folder.run(&Vec::from_iter(arguments.split(' ')), "");
        assert!(done.status == 1 && done.messages.contains("would overwrite"), "{arguments}");
    }
    assert_eq!(fs::read(folder.path("d.img")).unwrap(), b"card");
    assert!(!folder.path("new.img").exists());
}
