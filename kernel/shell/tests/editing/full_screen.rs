//! Changing text in the full-screen editor.

use vt100::Color;

use crate::{
    DOWN, END, ESCAPE, HOME, LEAVE, LEFT, RIGHT, SAVE, TO_THE_END, TO_THE_START, UP, after,
    editing, is_partner,
};

const SHIFT_DOWN: &str = "\x1b[1;2B";
const SHIFT_WORD_RIGHT: &str = "\x1b[1;6C";
const SHIFT_TO_THE_END: &str = "\x1b[1;6F";
const PAGE_DOWN: &str = "\x1b[6~";
const F3: &str = "\x1bOR";

#[test]
fn typing_is_indented_and_pasting_is_not() {
    let typed = "(de f (x)\r(if x\r'(a\rb)\r\"one\rtwo\"))\r";
    let indented = "(de f (x)\n  (if x\n      '(a\n        b)\n      \"one\ntwo\"))\n";
    assert_eq!(after("", typed), indented);

    let (card, mut desk) = editing("");
    desk.paste("(de f (x)\r\n\tx\r\n)\r\n");
    desk.press(SAVE);
    assert_eq!(card.read_text("a.lsp"), "(de f (x)\n\tx\n)\n");
}

#[test]
fn tab_indents_a_line_or_a_selection_and_completes_a_name() {
    let untidy = "(de f ()\n(list 1\n\n\t2 \"a\n b\"))\n   (f)\n";
    let tidy = "(de f ()\n  (list 1\n\n        2 \"a\n b\"))\n(f)\n";
    assert_eq!(after(untidy, &format!("{SHIFT_TO_THE_END}\t")), tidy);
    assert_eq!(after("(when a\nb)", &format!("{DOWN}\tc ")), "(when a\n  c b)");
    assert_eq!(after("", "(differe\t"), "(difference");
    assert_eq!(after("\n(de unloaded ())", "(unlo\t"), "(unloaded\n(de unloaded ())");
}

#[test]
fn syntax_is_coloured_and_brackets_are_matched() {
    let (_card, mut desk) = editing("(de f (x) % (why\n  (list \"a)\" -1.5 de x2))");
    let in_colour = |colour| desk.cells(|cell| cell.fgcolor() == Color::Idx(colour));
    assert_eq!([2, 3, 5].map(in_colour), ["\"a)\"", "% (why", "-1.5"]);
    assert!(in_colour(6).starts_with("(de)^R"));
    assert_eq!(desk.cells(is_partner), "()");
    desk.press("\x02");
    assert_eq!(desk.cursor(), (1, 25));
    desk.press(&format!("{LEFT}\x02"));
    assert_eq!(desk.cursor(), (1, 2));
}

#[test]
fn text_can_be_cut_copied_and_pasted() {
    let text = "one\ntwo\nthree\n";
    assert_eq!(after(text, &format!("{SHIFT_DOWN}\x18{DOWN}\x16")), "two\none\nthree\n");
    assert_eq!(after(text, &format!("{SHIFT_WORD_RIGHT}\x03\x16\x16")), "oneoneone\ntwo\nthree\n");
    assert_eq!(after(text, &format!("\x0b\x0b{DOWN}\x16")), "three\none\ntwo\n");
    assert_eq!(after(text, &format!("{RIGHT}\0{DOWN}-")), "o-wo\nthree\n");
}

#[test]
fn undo_goes_back_through_any_edits_and_redo_comes_forward() {
    let typed = "xé(\"\r\t\x7f\x04\x0b\x16\x18\0\x1a\x19\x02".split_inclusive(|_| true);
    let moves = [UP, DOWN, LEFT, RIGHT, HOME, END, SHIFT_DOWN, SHIFT_WORD_RIGHT, PAGE_DOWN];
    let keys = Vec::from_iter(typed.chain(moves));
    let (text, mut random) = ("(de f (x)\n\t(g 漢 x))\n", fastrand::Rng::with_seed(2));
    let (card, mut desk) = editing(text);
    for _ in 0..20 {
        let edits: String = (0..100).map(|_| keys[random.usize(..keys.len())]).collect();
        desk.press(&format!("{edits}.{SAVE}"));
        let edited = card.read_text("a.lsp");
        desk.press(&format!("{}{SAVE}", "\x1a".repeat(110)));
        assert_eq!(card.read_text("a.lsp"), text, "{edits:?}");
        desk.press(&format!("{}{SAVE}", "\x19".repeat(110)));
        assert_eq!(card.read_text("a.lsp"), edited, "{edits:?}");
        desk.press(&"\x1a".repeat(110));
    }
}

#[test]
fn searching_finds_as_you_type_and_goes_round() {
    let (_card, mut desk) = editing("a Cat\nthe cow\nno cat");
    for (keys, place) in
        [("\x06c\r", (0, 3)), ("\x06co\r", (1, 6)), ("\x06cat\r", (2, 6)), (F3, (0, 5))]
    {
        desk.press(keys);
        assert_eq!(desk.cursor(), place, "{keys:?}");
    }
    desk.press(&format!("\x06cat{UP}{UP}s"));
    desk.expect("Not found: cats");
    desk.press(ESCAPE);
    assert_eq!(desk.cursor(), (0, 5));
}

#[test]
fn the_window_follows_the_cursor_down_and_across() {
    let lines: String =
        (1..=500).map(|number| format!("{number} {}end\n", "-".repeat(number))).collect();
    let (_card, mut desk) = editing(lines);
    desk.press(PAGE_DOWN);
    desk.expect("line 23, column 1");
    desk.press("\x07300\r");
    desk.expect(&format!("\n300 {}>\n", "-".repeat(74)));
    desk.press(END);
    desk.expect("line 300, column 308");
    let (row, column) = desk.cursor();
    assert!(desk.shown().lines().nth(row.into()).unwrap()[..column.into()].ends_with("-end"));

    desk.terminal.screen_mut().set_size(40, 120);
    desk.press(&format!("{HOME}\x1b[40;120R"));
    desk.expect(&format!("\n300 {}>\n", "-".repeat(114)));
    assert_eq!(desk.shown().lines().count(), 40);
}

#[test]
fn a_key_sends_little_down_the_wire() {
    let (_card, mut desk) = editing("(plus 1 2)\n".repeat(100));
    desk.press(&format!("{END} "));
    assert!(desk.press("x").len() < 60);
}

#[test]
fn help_lists_the_keys_and_leaving_restores_the_prompt() {
    let (_card, mut desk) = editing("text");
    desk.press("\x1bOP");
    desk.expect("save and run");
    desk.press("x");
    assert!(desk.shown().starts_with("text\n"));
    desk.press(LEAVE);
    assert!(desk.shown().starts_with("> (edit \"a.lsp\")\nValue: "), "{}", desk.shown());
}

#[test]
fn wide_characters_take_two_columns_and_combining_ones_none() {
    let (card, mut desk) = editing(format!("e\u{301}漢\u{200d}😀|\n{}", "漢".repeat(100)));
    desk.press(END);
    assert!(
        desk.shown().starts_with(&format!("e\u{301}漢?😀|\n{}>", "漢".repeat(39))),
        "{}",
        desk.shown()
    );
    assert_eq!(desk.cursor(), (0, 7));
    desk.press(&format!("{DOWN}x{END}y{SAVE}"));
    let (row, column) = desk.cursor();
    assert_eq!(desk.terminal.screen().cell(row, column - 1).unwrap().contents(), "y");
    assert_eq!(
        card.read_text("a.lsp"),
        format!("e\u{301}漢\u{200d}😀|\n漢漢漢x{}y", "漢".repeat(97))
    );
}

/// An edit sets aside the text that is far below it.
#[test]
fn what_follows_an_edit_can_still_be_reached() {
    let text = format!("\n(list{}end)\nlast", "\n".repeat(20_000));
    let marked = |before: &str| format!("x{}", text.replace(before, &format!("|{before}")));
    for (keys, before) in [
        (format!("{DOWN}{HOME}\x02"), "\nlast"),
        (format!("{DOWN}{END}\x1b[1;5C"), ")"),
        (format!("{TO_THE_END}{HOME}"), "last"),
        ("\x0720002\r".into(), "end"),
        (format!("\x06nd{UP}\r{RIGHT}{LEFT}"), ")"),
    ] {
        assert!(after(&text, &format!("x{keys}|")) == marked(before), "{keys:?}");
    }
    assert_eq!(after(&text, &format!("x{SHIFT_TO_THE_END}\x18")), "x");
    let there_and_back = format!("{TO_THE_END}y{TO_THE_START}x\x1a\x1a\x19");
    assert!(after(&text, &there_and_back) == text + "y");
}
