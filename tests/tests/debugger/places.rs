//! Errors and functions know their lines, and the editor goes to them.

use crate::{card, in_both_ways};

const AREAS: &str = "(defun area (w h)
  (let ((a (* w h)))
    (dolist (x '(1 2))
      (incf a
            (/ x w)))
    a))
";

#[test]
fn lines_survive_macros_and_an_image() {
    let card = card();
    card.write("areas.lisp", AREAS);
    in_both_ways(&card, |pi| {
        pi.value(r#"(load "marks.lsp") (load "areas.lisp") (preserve "lines.img")"#);
        for start in ["", r#"(restart!-csl "lines.img")"#] {
            assert!(pi.run(&format!("{start} (mean '(x))")).contains("In marks.lsp, line 4\n"));
            assert!(pi.run("(area 0 1)").contains("In areas.lisp, line 5\n"));
        }
    });
}

#[test]
fn edit_opens_the_failing_line_and_the_defining_one() {
    in_both_ways(&card(), |pi| {
        pi.error(r#"(load "marks.lsp") (mean nil)"#);
        for (command, place) in [
            ("(edit)\n", "Line 10: quotient: division by zero"),
            ("(edit 'mean)\n", "line 7, column 1"),
        ] {
            pi.send(command);
            pi.wait_for_screen_text(place);
            pi.wait_for_screen_text("(de total (marks)");
            pi.send("\x11");
            pi.wait_for("Value: nil\n> ");
        }
    });
}
