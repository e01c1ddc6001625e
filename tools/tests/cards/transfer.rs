//! `scute ls`, `put` and `get` over a pseudo-terminal to the kernel in QEMU.

use crate::{Home, noise};
use scute_card::transfer::{Frame, GREETING, READY, Server, Word};
use scute_tests::{Card, Setup};
use serialport::{SerialPort, TTYPort};
use std::{
    io::{BufRead, BufReader, Read, Write},
    thread,
    time::Duration,
};

#[test]
fn files_go_both_ways_to_a_running_pi() {
    let (home, card) = (Home::new(), Card::new());
    card.write("from the Pi.bin", noise(5000));
    home.write("work/bytes", noise(20_000));
    home.write("work/(stop 1) %.lsp", "(stop 1)\x03\r\n");
    let (pi, port) = Setup::new().card(&card).switch_on_with_pty();
    // While this is open, QEMU need not notice the terminal afresh for each command.
    let _open = std::fs::File::open(&port).unwrap();

    home.scute(&["put", &port, "work"]);
    home.scute(&["get", &port, "from the pi.bin"]);
    let listing = home.scute(&["ls", &port, "work"]);
    home.refuses(&["get", &port, "missing"], "no such file");
    home.refuses(&["put", &port, "work/bytes", "--to", "a*b"], "a name has");
    drop(pi);

    assert!(home.read("from the Pi.bin") == noise(5000));
    assert!(listing.contains("20000") && listing.contains("(stop 1) %.lsp"), "{listing}");
    assert!(card.read("work/bytes") == noise(20_000));
    assert_eq!(card.read_text("work/(stop 1) %.lsp"), "(stop 1)\x03\r\n");
    card.check();
}

#[test]
fn a_pi_without_a_card_says_so() {
    let (_pi, port) = Setup::new().switch_on_with_pty();
    Home::new().refuses(&["ls", &port], "there is no card");
}

/// Copies bytes along, spoiling one in every `period`.
fn bad_wire(
    mut from: impl Read + Send + 'static,
    mut to: impl Write + Send + 'static,
    period: usize,
) {
    thread::spawn(move || {
        let (mut buffer, mut count) = ([0; 512], 0);
        while let Ok(length @ 1..) = from.read(&mut buffer) {
            for byte in buffer[..length].iter_mut().filter(|byte| byte.is_ascii_alphabetic()) {
                count += 1;
                *byte ^= if count % period == 0 { 0x20 } else { 0 };
            }
            if to.write_all(&buffer[..length]).is_err() {
                break;
            }
        }
    });
}

#[test]
fn checksums_get_a_file_through_a_noisy_line() {
    let (home, card) = (Home::new(), Card::new());
    let (pi, port) = Setup::new().card(&card).switch_on_with_pty();
    let patience = Duration::from_secs(60);
    let far = serialport::new(port, 115_200).timeout(patience).open_native().unwrap();
    let (mut near, users_end) = TTYPort::pair().unwrap();
    near.set_timeout(patience).unwrap();
    bad_wire(near.try_clone_native().unwrap(), far.try_clone_native().unwrap(), 5003);
    bad_wire(far, near, 4001);

    home.write("data", noise(15_000));
    let port = users_end.name().unwrap();
    home.scute(&["put", &port, "data"]);
    home.scute(&["get", &port, "data", "--to", "back"]);
    drop(pi);
    assert!(card.read("data") == noise(15_000) && home.read("back") == noise(15_000));
}

#[test]
fn a_transfer_that_is_cut_short_spoils_neither_the_file_nor_the_typing() {
    let card = Card::new();
    card.write("game.lsp", "old");
    let mut pi = Setup::new().card(&card).boot();
    let requests = |requests: &[(Word, &str)]| -> String {
        let frame = |(&(word, data), number): (&(Word, &str), u32)| {
            Frame { number, word, data: data.into() }.encode() + "\n"
        };
        format!("{GREETING}\n") + &requests.iter().zip(1..).map(frame).collect::<String>()
    };
    let unfinished = [(Word::Put, "game.lsp"), (Word::Write, "new")];

    pi.send(requests(&unfinished));
    pi.wait_for("%2 ok");
    pi.send("\x03");
    pi.wait_for_prompt();

    pi.send(format!("(plus 12{}", requests(&[unfinished[0], unfinished[1], (Word::Bye, "")])));
    pi.wait_for(READY);
    pi.send("34 1)\n");
    pi.wait_for("1234 1)\n");
    drop(pi);
    assert_eq!(card.read_text("game.lsp"), "old");
    card.check();
}

/// The first release's kernel takes the bytes before its greeting for keys, and has no link.
#[test]
fn upgrade_reaches_a_kernel_that_has_only_the_first_protocol() {
    let (home, card) = (Home::new(), Card::new());
    let (mut far, users_end) = TTYPort::pair().unwrap();
    far.set_timeout(Duration::from_secs(60)).unwrap();
    let device = scute_hosted::FileCard::open(card.path()).unwrap();
    let old_pi = thread::spawn(move || {
        let mut server = Server::new(Ok(scute_card::Card::mount(Box::new(device)).unwrap()));
        let mut lines = BufReader::new(far.try_clone_native().unwrap()).lines();
        while !server.is_finished() {
            write!(far, "{}\r\n", server.answer(&lines.next().unwrap().unwrap())).unwrap();
        }
        far
    });
    home.scute(&["upgrade", &users_end.name().unwrap()]);
    old_pi.join().unwrap();
    assert!(card.read("kernel8.img").len() > 1 << 20);
    card.check();
}
