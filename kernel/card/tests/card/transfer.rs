//! The Pi's side of the serial protocol.

use crate::{Image, mount, noise};
use scute_card::transfer::{AGAIN, Frame, GREETING, READY, Server, Word};

fn line(number: u32, word: Word, data: &[u8]) -> String {
    Frame { number, word, data: data.into() }.encode()
}

fn ask(server: &mut Server, number: u32, word: Word, data: &[u8]) -> Word {
    Frame::<Word>::decode(&server.answer(&line(number, word, data))).unwrap().word
}

#[test]
fn frames_are_printable_and_any_wrong_bit_shows() {
    assert_eq!(line(7, Word::Put, b"a.lsp"), "%7 put YS5sc3A= cbbdd8c0");
    let frame = Frame { number: 1, word: Word::Write, data: (0..=255).collect() };
    let text = frame.encode();
    assert!(text.bytes().all(|byte| (b' '..=b'~').contains(&byte)));
    for bit in 0..text.len() * 8 {
        let mut bytes = text.clone().into_bytes();
        bytes[bit / 8] ^= 1 << (bit % 8);
        assert!(
            Frame::<Word>::decode(&String::from_utf8_lossy(&bytes))
                .is_none_or(|found| found == frame)
        );
    }
}

#[test]
fn a_repeated_request_is_obeyed_once() {
    let image = Image::new();
    let server = &mut Server::new(Ok(mount(&image)));
    let requests = [(Word::Put, "file"), (Word::Write, "once"), (Word::Commit, "0")];
    for ((word, data), number) in requests.into_iter().zip([u32::MAX, 0, 1]) {
        for _ in 0..2 {
            assert_eq!(ask(server, number, word, data.as_bytes()), Word::Ok);
            assert_eq!(server.answer("%garbled"), AGAIN);
        }
    }
    assert_eq!(image.read_text("file"), "once");
}

#[test]
fn a_put_with_a_gap_or_a_new_greeting_in_it_cannot_be_committed() {
    let image = Image::new();
    image.write("file", "old");
    let server = &mut Server::new(Ok(mount(&image)));
    assert_eq!(ask(server, 1, Word::Put, b"file"), Word::Ok);
    assert_eq!(ask(server, 3, Word::Write, b"end"), Word::Error);
    assert_eq!(ask(server, 4, Word::Commit, b"0"), Word::Error);
    assert_eq!(ask(server, 5, Word::Put, b"file"), Word::Ok);
    assert_eq!(server.answer(GREETING), READY);
    assert_eq!(ask(server, 6, Word::Commit, b"0"), Word::Error);
    assert_eq!(image.read_text("file"), "old");
}

#[test]
fn random_requests_get_answers_and_leave_the_card_clean() {
    use Word::*;
    let image = Image::new();
    let server = &mut Server::new(Result::Ok(mount(&image)));
    let mut random = fastrand::Rng::with_seed(1);
    for number in 0..20_000 {
        let word =
            random.choice([Stat, List, Get, Read, Put, Write, Commit, MakeFolder, Ok]).unwrap();
        let junk = noise(random.usize(..6), number.into());
        let texts: [&[u8]; 7] =
            [b"", b"a", b"a/b", b"../c", b"-99999999999", b"9999999999999999", &junk];
        assert!([Ok, Error].contains(&ask(server, number, word, random.choice(texts).unwrap())));
        assert_eq!(server.answer(&format!("%{}", String::from_utf8_lossy(&junk))), AGAIN);
    }
    image.check();
}
