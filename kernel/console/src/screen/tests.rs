//! The terminal's escape sequences, and the sizes chosen for real monitors.

use alloc::{string::String, vec::Vec};

use scute_hal::Colour;

use super::{Font, Layout, View, emulator::Emulator};

fn after(text: &str) -> Emulator {
    let mut emulator = Emulator::new(6, 3);
    vte::Parser::new().advance(&mut emulator, text.as_bytes());
    emulator
}

/// The scroll-back and the page, with `|` between lines.
fn lines_after(text: &str) -> String {
    let lines = after(text).page.lines.into_iter();
    let lines = lines.map(|line| line.iter().map(|cell| cell.character).collect::<String>());
    lines.collect::<Vec<_>>().join("|")
}

#[test]
fn text_wraps_only_when_more_comes() {
    assert_eq!(lines_after("abcdef\r\ngh"), "abcdef|gh|");
    assert_eq!(lines_after("abcdefgh\n\n\ni"), "abcdef|gh|||i");
    assert_eq!(lines_after("\x1b[?7labcdefgh"), "abcdeh||");
    assert_eq!(lines_after("ab\x08c\td\n漢e"), "ac   d|漢 e|");
}

#[test]
fn a_mark_joins_the_letter_before_it() {
    assert_eq!(lines_after("cafe\u{301} o\u{308}\nx\u{302}y\n\u{301}"), "café ö|xy|\u{301}");
}

#[test]
fn the_cursor_moves_and_stops_at_the_edges() {
    assert_eq!(lines_after("\x1b[2;3Ha\x1b[Ab\x1b[2B\x1b[3Dc"), "   b|  a| c");
    assert_eq!(lines_after("\x1b7\x1b[999;999Ha\x1b8\x1b[99A\x1b[99Db"), "b||     a");
}

#[test]
fn erasing_inserting_and_deleting() {
    for (sequence, lines) in [
        ("K", "abc|d|ghi"),
        ("1K", "abc|  f|ghi"),
        ("J", "abc|d|"),
        ("1J", "|  f|ghi"),
        ("2J", "||"),
        ("X", "abc|d f|ghi"),
        ("L", "abc||def"),
        ("M", "abc|ghi|"),
        ("4@", "abc|d    e|ghi"),
        ("P", "abc|df|ghi"),
    ] {
        assert_eq!(lines_after(&["abc\ndef\nghi\x1b[2;2H\x1b[", sequence].concat()), lines);
    }
}

#[test]
fn the_alternate_page_leaves_no_trace() {
    assert_eq!(lines_after("ab\x1b[?1049h1\n2\n3\n4"), "2|3|4");
    assert_eq!(lines_after("ab\x1b[?1049h1\x1b[?1049h2\x1b[?1049lc"), "abc||");
}

#[test]
fn the_scroll_back_is_bounded() {
    assert_eq!(after(&"line\n".repeat(5000)).page.lines.len(), 2003);
}

#[test]
fn colours_are_selected_and_reset() {
    let page = after("a\x1b[38;5;196;48;2;0;0;255mb\x1b[7mc\x1b[md").page;
    let colours = |column: usize| page.lines[0][column].style.ink_and_paper();
    let (red, blue) = (Colour::new(255, 0, 0), Colour::new(0, 0, 255));
    assert_eq!([colours(1), colours(2), colours(3)], [(red, blue), (blue, red), colours(0)]);
}

#[test]
fn no_sequence_breaks_the_page() {
    let mut emulator = Emulator::new(6, 3);
    let mut parser = vte::Parser::new();
    for start in ["", "abcdefg", "\n\n\n\n", "\x1b[41m\x1b[9;9Hx", "\x1b[?1049h"] {
        for numbers in ["", "0", "1", "2", "3", "7;7", "65535;99999", "38", "48;2;999", "?"] {
            for action in '@'..='~' {
                let text = alloc::format!("{start}\x1b[{numbers}{action}");
                parser.advance(&mut emulator, text.as_bytes());
                let page = &emulator.page;
                assert!(page.row < 3 && page.lines.len() >= 3, "{text:?}");
                assert!(page.lines.iter().all(|line| line.len() <= 6), "{text:?}");
            }
        }
    }
}

#[test]
fn every_monitor_has_room_for_the_editor_and_the_picture() {
    for (width, height, least_font_height) in [
        (720, 480, 13),
        (800, 480, 13),
        (720, 576, 18),
        (1280, 720, 20),
        (1280, 1024, 20),
        (1920, 1080, 36),
        (1080, 1920, 20),
        (3840, 2160, 72),
    ] {
        let font = Font::for_screen(width, height);
        assert!(font.height() >= least_font_height, "{width} by {height}");
        assert!(width / font.width() >= 80 && height / font.height() >= 24);
        let split = Layout::new(View::Split, height, font);
        assert!(split.picture_height > 400 && split.text_rows >= 5, "{width} by {height}");
    }
}
