//! Whatever comes down the line, both editors live through it.

use crate::{desk::Desk, editing};

/// Random bytes, mixed with pieces that mean something, and with none of `forbidden`.
fn noise(random: &mut fastrand::Rng, forbidden: &[u8]) -> Vec<u8> {
    let pieces = [
        "\x1b", "\x1b[", "\x1bO", "1;2", "1;5", "4;20R", "~", "A", "D", "H", "(", ")", "\"", "!",
        "%", "é", "漢", "\t", "\r",
    ];
    let mut piece = || match random.bool() {
        true => vec![random.u8(..)],
        false => pieces[random.usize(..pieces.len())].into(),
    };
    let bytes: Vec<u8> = (0..4).flat_map(|_| piece()).collect();
    bytes.into_iter().map(|byte| if forbidden.contains(&byte) { b'x' } else { byte }).collect()
}

#[test]
fn noise_at_the_prompt() {
    let mut random = fastrand::Rng::with_seed(3);
    for mut desk in [Desk::plain(), Desk::plain().sized(4, 20)] {
        (0..2000).for_each(|_| _ = desk.paste(noise(&mut random, b"")));
        desk.press("\x03");
        assert!(desk.paste("(plus 1 2)\n").contains("Value: 3"));
    }
}

#[test]
fn noise_in_the_editor() {
    let mut random = fastrand::Rng::with_seed(4);
    let (card, mut desk) = editing("(de f (x)\n\t\"漢字\")\n");
    for round in 0..4000 {
        if round == 2000 {
            desk = desk.sized(4, 20);
        }
        if !desk.is_editing() {
            desk.press("\x03");
            desk.paste("(edit \"a.lsp\")\n");
        }
        desk.paste(noise(&mut random, b"\x12\x17"));
    }
    card.check();
}
