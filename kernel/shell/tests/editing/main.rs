//! The line editor and the full-screen editor, driven by keys and judged by what a terminal shows.

mod common_lisp;
mod definitions;
mod desk;
mod full_screen;
mod held_keys;
mod limits;
mod line;
mod noise;
mod replacing;
mod running;
mod saving;
mod several_files;
mod viewing;

use desk::Desk;
use scute_tests::Card;

const UP: &str = "\x1b[A";
const DOWN: &str = "\x1b[B";
const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";
const HOME: &str = "\x1b[H";
const END: &str = "\x1b[F";
const TO_THE_START: &str = "\x1b[1;5H";
const TO_THE_END: &str = "\x1b[1;5F";

const ESCAPE: &str = "\x1b";
const SAVE: &str = "\x13";
const RUN: &str = "\x12";
const LEAVE: &str = "\x11";
const OPEN: &str = "\x0f";
const UNDO: &str = "\x1a";

// Other keys are written as their bytes: "\x01" is Ctrl-A, "\x1a" is Ctrl-Z, "\x7f" is Backspace.

/// A card with `text` in the file a.lsp, and the editor open on it.
fn editing(text: impl AsRef<[u8]>) -> (Card, Desk) {
    let card = Card::new();
    card.write("a.lsp", text);
    let mut desk = Desk::with(&card);
    desk.paste("(edit \"a.lsp\")\n");
    (card, desk)
}

/// The file after `keys` have been pressed on `text`.
fn after(text: &str, keys: &str) -> String {
    let (card, mut desk) = editing(text);
    desk.press(&format!("{keys}{SAVE}"));
    card.read_text("a.lsp")
}

/// Whether a cell shows a bracket with its partner.
fn is_partner(cell: &vt100::Cell) -> bool {
    cell.underline()
}
