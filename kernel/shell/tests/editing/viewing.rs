//! Viewing and copying files, and the colours of help.

use scute_tests::Card;
use vt100::Color;

use crate::desk::Desk;

/// All that `form` prints.
fn reply(desk: &mut Desk, form: &str) -> String {
    desk.press("\x0c");
    desk.paste(format!("{form}\n"));
    desk.shown().split_once('\n').unwrap().1.trim_end_matches("\n>").into()
}

#[test]
fn a_file_is_shown_as_text_or_as_bytes() {
    let card = Card::new();
    card.write("a.lsp", "(de f ()\r\n  \"one\r\ntwo\") % \x1b[2J café");
    card.write("notes.txt", (1..=5000).map(|line| format!("{line}\n")).collect::<String>());
    card.write("data.bin", b"\0\x01binary\xff\xfe and some more");
    let mut desk = Desk::with(&card);
    for (form, shown) in [
        ("(viewfile \"notes.txt\" 4999)", "4999\n5000"),
        (
            "(view \"data.bin\" 2)",
            "00000010  6f 6d 65 20 6d 6f 72 65                          ome more",
        ),
        ("(viewfile \"a.lsp\")", "(de f ()\n  \"one\ntwo\") % ?[2J café"),
        ("(viewfile \"a.lsp\" 3 3)", "two\") % ?[2J café"),
    ] {
        assert_eq!(reply(&mut desk, form), format!("{shown}\nValue: nil"));
    }
    assert!(desk.cells(|cell| cell.fgcolor() == Color::Idx(2)).ends_with("two\""));
    assert!(reply(&mut desk, "(viewfile \"b\")").contains("b: there is no such file"));
}

#[test]
fn files_and_folders_are_copied_and_nothing_is_replaced_unasked() {
    let card = Card::formatted(16, 16);
    let big: Vec<u8> = (0..9_000_000_u32).map(|index| (index % 251) as u8).collect();
    card.write("big.bin", &big);
    card.write("game/art/hero.bin", &big[..100_001]);
    card.write("a.txt", "a");
    card.write("b.txt", "b");
    let mut desk = Desk::with(&card);
    for (arguments, answer) in [
        (r#""a.txt" "game""#, r#"Value: "game/a.txt""#),
        (r#""game/" "old""#, r#"Value: "old""#),
        (r#""game" "/GAME/art""#, "is inside what is to be copied"),
        (r#""/" "old" t"#, "is inside what is to be copied"),
        (r#""a.txt" "b.txt""#, "b.txt exists already"),
        (r#""big.bin" "b.txt" t"#, "b.txt: the card is full"),
        (r#""b.txt" "B.TXT" t"#, "Value: "),
        (r#""b.txt" "a.txt" t"#, "Value: "),
        (r#""absent" "c.txt""#, "absent: there is no such"),
    ] {
        let reply = reply(&mut desk, &format!("(copyfile {arguments})"));
        assert!(reply.contains(answer), "{arguments}: {reply}");
    }
    assert!(card.read("old/art/hero.bin") == big[..100_001]);
    assert_eq!(["old/a.txt", "a.txt", "b.txt"].map(|it| card.read_text(it)), ["a", "b", "b"]);
    card.check();
}

#[test]
fn help_is_coloured_only_on_a_terminal_that_can_show_it() {
    let mut desk = Desk::plain();
    let plain = desk.paste("(help) (help \"loops\") (help 'for)\n");
    assert!(plain.contains("Example: ") && !plain.contains('\x1b'), "{plain}");
    let mut desk = desk.sized(24, 80);
    assert!(reply(&mut desk, "(help \"loops\")").starts_with("Loops\n  while  "));
    assert_eq!(desk.cells(vt100::Cell::bold), "Loops");
    assert_eq!(reply(&mut desk, "(stringsearch \"[\" (outputstring (help 'car)))"), "Value: nil");
}
