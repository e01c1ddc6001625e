//! The sequences of rxvt, of older xterms, and of the keypad in application mode.

use scute_console::terminal::keys::{Key, Motion::*, decode};

use crate::rig::*;

#[test]
fn other_terminals_sequences_are_the_same_keys() {
    for (rest, key) in [
        ("Ow", Key::Move(LineEnd)),
        ("Oa", Key::Move(Up)),
        ("Ob", Key::Move(Down)),
        ("Oc", Key::Move(WordRight)),
        ("Od", Key::Move(WordLeft)),
        ("O5D", Key::Move(WordLeft)),
        ("O1;5C", Key::Move(WordRight)),
        ("O2A", Key::ShiftMove(Up)),
        ("[a", Key::ShiftMove(Up)),
        ("[d", Key::ShiftMove(Left)),
        ("[7$", Key::ShiftMove(LineStart)),
        ("[8^", Key::Move(End)),
        ("[7@", Key::ShiftMove(Start)),
        ("[3^", Key::Delete),
        ("[@", Key::Unknown),
        ("OM", Key::Enter),
        ("OI", Key::Tab),
        ("OR", Key::Function(3)),
        ("O2R", Key::Function(3)),
    ] {
        let bytes = format!("\x1b{rest}");
        assert_eq!(decode(bytes.as_bytes()), Some((key, bytes.len())), "{rest}");
    }
}

#[test]
fn the_keypad_types_its_digits_and_signs_and_is_told_to_send_them_plainly() {
    let rig = Rig::plain();
    let keys = "pqrstuvwwxyjklmnoX".chars().map(|letter| send(&format!("\x1bO{letter}")));
    assert_eq!(rig.read_form(keys), "01234567789*+,-./=");
    assert_eq!(rig.take_sent().matches("\x1b>").count(), 1);
}

#[test]
fn away_from_the_keypad_its_seven_is_end() {
    let keys = ["\x1bOq", " two", "\x1bOd", "x", "\x1bOw", "y"];
    assert_eq!(Rig::plain().read_form(keys.map(send)), "1 xtwoy");
}
