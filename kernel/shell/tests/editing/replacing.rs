//! Replacing text in the full-screen editor.

use crate::{DOWN, ESCAPE, RIGHT, SAVE, UNDO, editing};

const REPLACE: &str = "\x14";
const SHIFT_DOWN: &str = "\x1b[1;2B";

#[test]
fn matches_are_replaced_one_by_one_or_all_at_once() {
    let text = "(max x X)\n(é x)\nx";
    let (card, mut desk) = editing(text);
    for (keys, result, count) in [
        (format!("{REPLACE}x\rxx\ra"), "(maxx xx xx)\n(é xx)\nxx", 5),
        (format!("{REPLACE}x\rsize\rw"), "(max size size)\n(é size)\nsize", 4),
        (format!("{REPLACE}x\r\rnyn{ESCAPE}"), "(max  X)\n(é x)\nx", 1),
        // It starts on the cursor's line, and goes round once.
        (format!("{DOWN}{RIGHT}{REPLACE}x\rxy\rynnnn"), "(max x X)\n(é xy)\nx", 1),
        (format!("{DOWN}{REPLACE}x\r漢\rnw"), "(max 漢 漢)\n(é x)\n漢", 3),
        (format!("{DOWN}{SHIFT_DOWN}{REPLACE}x\ry\ra"), "(max x X)\n(é y)\nx", 1),
    ] {
        desk.press(&format!("\x071\r{keys}"));
        desk.expect(&format!("Replaced {count}\n"));
        desk.press(SAVE);
        assert_eq!(card.read_text("a.lsp"), result, "{keys:?}");
        desk.press(&format!("{UNDO}{SAVE}"));
        assert_eq!(card.read_text("a.lsp"), text, "{keys:?}");
    }
    desk.press(&format!("{REPLACE}absent\rx\r"));
    desk.expect("Not found: absent");
}

#[test]
fn a_replacement_that_would_be_too_big_changes_nothing() {
    let (_card, mut desk) = editing("x".repeat(100_000));
    desk.press(&format!("{REPLACE}x\r{}\ra", "y".repeat(30)));
    desk.expect("the editor holds at most");
    assert!(!desk.press(RIGHT).contains("changed") && !desk.shown().contains("yy"));
}
