//! What the keys type.

use scute_hal::Layout;

use crate::{A, B, C, Speed, board::Board, device::Device};

const CONTROL: u8 = 0x01;
const SHIFT: u8 = 0x02;
const ALT: u8 = 0x04;
const ALT_GR: u8 = 0x40;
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
        board.world().layout = layout;
        let typed = [0, SHIFT, ALT_GR].map(|modifiers| board.tap(&[], modifiers, &keys)).concat();
        let missing: String = (' '..='~').filter(|&symbol| !typed.contains(symbol)).collect();
        assert_eq!(missing, "", "{layout:?}");
    }
}

#[test]
fn layouts_differ_where_the_keycaps_do() {
    let mut board = board();
    let (two, three, eight, y, semicolon) = (0x1f, 0x20, 0x25, 0x1c, 0x33);
    for (layout, wanted) in
        [(Layout::Us, "@#*Y:"), (Layout::Uk, "\"£*Y:"), (Layout::German, "\"§(ZÖ")]
    {
        board.world().layout = layout;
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
    assert_eq!(board.device(&[]).state.lamps, 0b11);
    assert_eq!(board.tap(&[], 0, &[CAPS_LOCK, NUM_LOCK, A, keypad_8]), "a\x1b[A");
    assert_eq!(board.device(&[]).state.lamps, 0);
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
