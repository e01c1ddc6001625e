//! Editing at the prompt.

use scute_tests::Card;

use crate::{DOWN, END, HOME, LEFT, RIGHT, UP, desk::Desk, is_partner};

fn ansi() -> Desk {
    Desk::plain().sized(24, 80)
}

#[test]
fn a_plain_terminal_gets_its_own_text_back_and_nothing_else() {
    let mut desk = Desk::plain();
    assert_eq!(desk.press("(plus 1 (times 2 3))\r"), "(plus 1 (times 2 3))\r\nValue: 7\r\n> ");
    for end in ["\r", "\n", "\r\n"] {
        let echo = desk.paste(format!("(plus 1 % one{end}   2){end}"));
        assert_eq!(echo, "(plus 1 % one\r\n..    2)\r\nValue: 3\r\n> ");
    }
}

#[test]
fn emacs_keys_work_alike_with_and_without_escapes() {
    for mut desk in [Desk::plain(), ansi()] {
        let is_plain = !desk.press("\x0c").contains('\x1b');
        for (keys, line) in [
            ("bc\x01a\x05d", "abcd"),
            ("abcd\x02\x02\x7f\x04\x06e", "ade"),
            ("one two\x17\x01\x19 ", "two one"),
            ("one two three\x1bb\x1bb\x1bd2\x1bf!", "one 2 three!"),
            ("(a b) c\x02\x02\x0b\x01\x19", " c(a b)"),
            ("wrong\x15größe\x02\x7f", "gröe"),
            ("漢字\x02x", "漢x字"),
            ("cdra\x14", "cdar"),
            ("kept\x15\x1f", "kept"),
        ] {
            let output = desk.press(keys);
            assert_eq!(desk.shown().lines().last().unwrap(), format!("> {line}"), "{keys:?}");
            assert!(!(is_plain && output.contains('\x1b')));
            desk.press("\x05\x15");
        }
    }
}

#[test]
fn the_first_arrow_key_brings_colour_without_disturbing_the_line() {
    let mut desk = Desk::plain();
    desk.press(&format!("(list \"a\"\r1 3){LEFT}{LEFT}2 {HOME}{RIGHT}{END}"));
    assert!(desk.shown().ends_with(")\n> (list \"a\"\n..      1 2 3)"), "{}", desk.shown());
    assert_eq!(desk.cells(|cell| cell.fgcolor() == vt100::Color::Idx(2)), "\"a\"");
}

#[test]
fn any_line_of_an_unfinished_form_can_be_changed() {
    let mut desk = ansi();
    desk.press("(de size (x)\r(cond ((atom x) 0)\r(t (plus (size (car x))\r(size (cdr x))");
    desk.press(&format!("{UP}{UP}{END}{LEFT}\x7f1{DOWN}{DOWN}{END}))))\r(size '(a b))\r"));
    desk.expect(
        "> (de size (x)\n\
         ..  (cond ((atom x) 1)\n\
         ..        (t (plus (size (car x))\n\
         ..                 (size (cdr x))))))\n",
    );
    desk.expect("Value: 3");
}

#[test]
fn history_brings_back_whole_forms_typed_or_pasted() {
    for mut desk in [Desk::plain(), ansi()] {
        desk.paste("(plus 10\n  20)\n(times 6 7)\n(times 6 7)\n");
        assert!(desk.press("\x10\x10\x02\x7f5\r").contains("Value: 35"));
        assert!(desk.press("times\x12\r").contains("Value: 42"));
        assert!(desk.press("(add1 \x10\x0e8)\r").contains("Value: 9"));
    }
}

#[test]
fn a_closing_bracket_shows_its_partner() {
    let mut desk = ansi();
    desk.press("(list (quote !() \")\" % )\r[1])");
    assert_eq!(desk.cells(is_partner), "()");
    assert!(is_partner(desk.terminal.screen().cell(0, 2).unwrap()));
    desk.press(LEFT);
    assert_eq!(desk.cells(is_partner), "[]");
    desk.press(&format!("{END})"));
    assert_eq!(desk.cells(|cell| cell.bgcolor() == vt100::Color::Idx(1)), ")");
    desk.press("\x7f\r");
    assert_eq!(desk.cells(is_partner), "");
}

#[test]
fn tab_completes_names_and_paths() {
    let card = Card::new();
    card.write("Games/snake.lsp", "(setq snake_length 5)");
    let mut desk = Desk::with(&card);
    desk.press("(load \"ga\ts\t\")\r(de snake_lane () 1)\r(add1 sna\t");
    desk.expect("> (load \"Games/snake.lsp\")");
    desk.press("\t");
    desk.expect("> (add1 snake_l\nsnake_lane    snake_length\n> (add1 snake_l");
    assert!(desk.press("e\t)\r").contains("Value: 6"));
    desk.press("print!-prec\t");
    desk.expect("> print!-precision");
}

#[test]
fn a_paste_keeps_its_tabs_and_its_own_indentation() {
    for mut desk in [Desk::plain(), ansi()] {
        assert!(desk.paste("(setq\tplu\t\"plu\tb\")\n").contains("Value: \"plu\tb\""));
        desk.paste("(list 1\n2\n\t3)\n");
        desk.expect("> (list 1\n.. 2\n..      3)\nValue: (1 2 3)");
    }
}

#[test]
fn a_form_may_be_wider_and_taller_than_the_terminal() {
    let mut desk = Desk::plain().sized(4, 20);
    desk.press("(plus 100000 200000 300000\r1\r2\r3\r4\r5");
    assert_eq!(desk.shown(), "..      2\n..      3\n..      4\n..      5");
    desk.press(&format!("{}{END}\x7f9", UP.repeat(5)));
    assert_eq!(desk.shown(), "> (plus 100000 2000\n00 300009\n..      1\n..      2");
    assert_eq!(desk.cursor(), (1, 9));
    desk.press("\x1b>)\r");
    assert_eq!(desk.shown(), "..      4\n..      5)\nValue: 600024\n>");
}

#[test]
fn control_c_drops_the_form_and_history_still_has_it() {
    let mut desk = ansi();
    desk.press("(plus 1\r2\x03");
    desk.expect("2^C");
    assert!(desk.press(&format!("{UP})\r")).contains("Value: 3"));
}

#[test]
fn an_answer_to_a_program_is_not_lisp() {
    let mut desk = ansi();
    desk.press("(progn (princ \"Name? \") (readline))\r");
    desk.press(&format!("b (c{HOME}a\r"));
    desk.expect("Name? ab (c\nValue: ab! !(c");
}

#[test]
fn readkey_names_keys_and_does_not_wait() {
    let mut desk = ansi();
    assert!(desk.press("(readkey)\r").contains("Value: nil"));
    desk.paste("(de keys (n) (sleep 250) (when (> n 0) (cons (readkey) (keys (sub1 n)))))\n");
    desk.press(&format!("(keys 7)\ra{LEFT} 1\r\x1bOPé"));
    desk.expect("Value: (a left space !1 enter f1 é)");
}

#[test]
fn what_is_shown_never_drifts_from_what_is_there() {
    let keys = [
        "a", "(", ")", "\"", " ", "é", "漢", "\t", "\x7f", "\x04", "\x0b", "\x19", "\x14", "\x17",
        "\x1f", "\x0f", "\x15", "\x1bd", UP, DOWN, LEFT, RIGHT, HOME, END,
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let mut desk = Desk::plain().sized(100, 20);
    for _ in 0..40 {
        desk.press("\x03\x0c");
        let typed: String = (0..40).map(|_| keys[random.usize(..keys.len())]).collect();
        desk.press(&typed);
        let (shown, cursor) = (desk.shown(), desk.cursor());
        desk.press("\x0c");
        assert!(shown.ends_with(&desk.shown()), "{typed:?}:\n{shown}\n{}", desk.shown());
        assert_eq!(cursor.1, desk.cursor().1, "{typed:?}");
    }
}
