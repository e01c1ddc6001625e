//! What the keys type.

use scute_hal::input::{Inputs, KeyName, Layout};

use crate::{A, B, C, Speed, board::Board, device::Device};

const CONTROL: u8 = 0x01;
const SHIFT: u8 = 0x02;
const ALT: u8 = 0x04;
const ALT_GR: u8 = 0x40;
const ENTER: u8 = 0x28;
const SPACE: u8 = 0x2c;
const LEFT: u8 = 0x50;
const CAPS_LOCK: u8 = 0x39;
const NUM_LOCK: u8 = 0x53;

fn board() -> Board {
    Board::with(Some(Device::keyboard(Speed::Low)))
}

#[test]
fn each_layout_has_every_printable_ascii_character() {
    let mut board = board();
    let keys: Vec<u8> = (0x04..=0x38).chain([0x64]).collect();
    for layout in Layout::ALL {
        board.controls().set_layout(layout);
        // Enter brings out the accent of a dead key.
        let keys: Vec<u8> = keys.iter().flat_map(|&key| [key, ENTER]).collect();
        let typed = [0, SHIFT, ALT_GR].map(|modifiers| board.tap(&[], modifiers, &keys)).concat();
        let missing: String = (' '..='~').filter(|&symbol| !typed.contains(symbol)).collect();
        assert_eq!(missing, "", "{layout:?}");
    }
}

#[test]
fn layouts_differ_where_the_keycaps_do() {
    let mut board = board();
    let (two, three, eight, y, semicolon) = (0x1f, 0x20, 0x25, 0x1c, 0x33);
    for (layout, wanted) in [
        (Layout::Us, "@#*Y:"),
        (Layout::Uk, "\"£*Y:"),
        (Layout::French, "238YM"),
        (Layout::Spanish, "\"·(YÑ"),
        (Layout::German, "\"§(ZÖ"),
    ] {
        board.controls().set_layout(layout);
        assert_eq!(board.tap(&[], SHIFT, &[two, three, eight, y, semicolon]), wanted);
    }
    assert_eq!(board.tap(&[], ALT_GR, &[eight, 0x14]), "[@");
    assert_eq!(board.tap(&[], CONTROL, &[y]), "\x1a");
}

#[test]
fn other_keys_send_what_xterm_sends() {
    let mut board = board();
    for (modifiers, keys, wanted) in [
        (0, &[0x28, 0x58, 0x29, 0x2a, 0x2b][..], "\r\r\x1b\x7f\t"),
        (0, &[0x52, 0x51, 0x4f, 0x50], "\x1b[A\x1b[B\x1b[C\x1b[D"),
        (0, &[0x4a, 0x4d, 0x49, 0x4c, 0x4b, 0x4e], "\x1b[H\x1b[F\x1b[2~\x1b[3~\x1b[5~\x1b[6~"),
        (0, &[0x3a, 0x3d, 0x3e, 0x3f, 0x45], "\x1bOP\x1bOS\x1b[15~\x1b[17~\x1b[24~"),
        (0, &[0x46, 0x48, 0x65, 0xa5], ""),
        (SHIFT, &[0x4b, 0x4e, 0x2b, 0x3a], "\x1b[5;2~\x1b[6;2~\x1b[Z\x1b[1;2P"),
        (CONTROL, &[A, C, 0x2c, 0x38, 0x4f], "\x01\x03\0\x1f\x1b[1;5C"),
        (ALT, &[B, 0x2a, 0x50], "\x1bb\x1b\x7f\x1b[1;3D"),
        (CONTROL | ALT | SHIFT, &[0x45], "\x1b[24;8~"),
    ] {
        assert_eq!(board.tap(&[], modifiers, keys), wanted);
    }
}

#[test]
fn lock_keys_change_the_keys_and_the_lamps() {
    let mut board = board();
    let keypad_8 = 0x60;
    assert_eq!(board.tap(&[], 0, &[keypad_8, CAPS_LOCK, A]), "8A");
    assert_eq!(board.device(&[]).state.lamps, [0b11]);
    assert_eq!(board.tap(&[], 0, &[CAPS_LOCK, NUM_LOCK, A, keypad_8]), "a\x1b[A");
    assert_eq!(board.device(&[]).state.lamps, [0]);
}

#[test]
fn the_last_key_pressed_repeats_after_half_a_second() {
    let mut board = board();
    board.hold(&[], 0, &[A]);
    board.hold(&[], 0, &[A, B]);
    board.hold(&[], 0, &[B]);
    assert_eq!(board.wait(480), "ab");
    let repeats = board.wait(1040);
    assert!((25..=34).contains(&repeats.len()) && !repeats.contains('a'), "{repeats}");
    board.hold(&[], 0, &[]);
    board.wait(20);
    assert_eq!(board.wait(1000), "");

    board.hold(&[], CONTROL, &[C]);
    assert_eq!(board.wait(2000), "\x03");
}

#[test]
fn too_many_keys_at_once_type_nothing_twice() {
    let mut board = board();
    for keys in [&[A, B][..], &[1; 6], &[B, A], &[A, A, C], &[]] {
        board.hold(&[], 0, keys);
    }
    assert_eq!(board.wait(100), "abc");
}

#[test]
fn a_dead_key_waits_for_its_letter() {
    let mut board = board();
    let [e, u, q, backspace] = [0x08, 0x18, 0x14, 0x2a];
    let [after_p, before_enter, before_backspace] = [0x2f, 0x34, 0x2e];
    for (layout, strokes, wanted) in [
        (Layout::French, &[(0, after_p), (0, e), (SHIFT, after_p), (SHIFT, u)][..], "êÜ"),
        (Layout::French, &[(0, after_p), (0, q), (ALT_GR, 0x24), (0, q)], "â`a"),
        (Layout::Spanish, &[(0, before_enter), (0, A), (SHIFT, before_enter), (0, u)], "áü"),
        (Layout::Spanish, &[(0, after_p), (0, SPACE), (0, after_p), (0, after_p)], "``"),
        (Layout::Spanish, &[(0, after_p), (0, backspace), (0, A)], "a"),
        (Layout::German, &[(SHIFT, before_backspace), (SHIFT, 0x25)], "`("),
        (Layout::German, &[(0, before_backspace), (CONTROL, C), (0, e)], "\x03e"),
        (Layout::Us, &[(0, 0x35), (0, A)], "`a"),
    ] {
        board.controls().set_layout(layout);
        let typed = strokes.iter().map(|&(modifiers, key)| board.tap(&[], modifiers, &[key]));
        assert_eq!(typed.collect::<String>(), wanted, "{layout:?}");
    }
}

#[test]
fn a_second_key_does_not_cancel_a_held_one() {
    let mut board = board();
    let names = [KeyName::Left, KeyName::Character(' '), KeyName::Character('a'), KeyName::Shift];
    let down = |board: &Board| names.map(|name| board.controls().is_down(name));
    board.hold(&[], 0, &[LEFT]);
    board.wait(600);
    board.hold(&[], SHIFT, &[LEFT, SPACE]);
    board.wait(50);
    assert_eq!(down(&board), [true, true, false, true]);
    board.hold(&[], 0, &[LEFT]);
    assert!(board.wait(100).starts_with("\x1b[D\x1b[D"));
    assert_eq!(down(&board), [true, false, false, false]);
    board.port(&[]).plug(None);
    board.wait(50);
    assert_eq!(down(&board), [false; 4]);
}

#[test]
fn a_brief_press_is_seen_once_and_by_the_legend_on_the_key() {
    let mut board = board();
    board.controls().set_layout(Layout::French);
    let is_down = |board: &Board, symbol| board.controls().is_down(KeyName::Character(symbol));
    board.tap(&[], 0, &[A, 0x1e, B]);
    assert_eq!(['a', 'q', 'q', '1'].map(|it| is_down(&board, it)), [false, true, false, true]);
    board.wait(300);
    assert!(!is_down(&board, 'b'));
}

#[test]
fn a_machine_that_is_held_up_does_not_repeat_a_key_that_was_let_go() {
    let mut board = board();
    board.hold(&[], 0, &[A]);
    assert_eq!(board.wait(20), "a");
    board.hold(&[], 0, &[]);
    board.world().latency = 600_000;
    assert_eq!(board.wait(5000), "");
}
