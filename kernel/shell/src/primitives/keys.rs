//! `readkey`, and the names that it gives to keys.

use alloc::{format, string::String};

use scute_console::terminal::keys::{Key, Motion};
use scute_lisp::{Lisp, Outcome, Value};

use super::machine;
use crate::waits::{Tenure, with_waits};

pub fn read_key(lisp: &mut Lisp) -> Outcome {
    let console = machine(lisp).console.clone();
    while let Some(Some(key)) = with_waits(lisp, Tenure::UntilClaimed, |_| console.poll_key())? {
        if let Some(name) = name_of(key) {
            return lisp.intern(&name);
        }
    }
    Ok(Value::NIL)
}

fn name_of(key: Key) -> Option<String> {
    Some(String::from(match key {
        Key::Character(' ') => "space",
        Key::Character(character) => return Some(character.into()),
        Key::Function(number) => return Some(format!("f{number}")),
        Key::Enter => "enter",
        Key::Tab => "tab",
        Key::Escape => "escape",
        Key::Backspace => "backspace",
        Key::Delete => "delete",
        Key::Move(motion) | Key::ShiftMove(motion) => match motion {
            Motion::Up => "up",
            Motion::Down => "down",
            Motion::Left | Motion::WordLeft => "left",
            Motion::Right | Motion::WordRight => "right",
            Motion::LineStart | Motion::Start => "home",
            Motion::LineEnd | Motion::End => "end",
            Motion::PageUp => "pageup",
            Motion::PageDown => "pagedown",
        },
        _ => return None,
    }))
}
