//! The live link, from the sieve to the Pi's end. Each piece of the input, up to a byte 255,
//! is tried as it is, and also as a sound message, whose word is chosen by its first byte.

use scute_card::transfer::{AGAIN, Vocabulary};
use scute_hal::{
    Attention,
    sieve::{MARK, Sieve},
};
use scute_link::{Errand, Message, News, Progress, REPLY_MARK, Server, Wire, Word};

use crate::Target;

pub const TARGET: Target = Target { name: "link", run, seeds };

const WORDS: [&str; 11] =
    ["hello", "live", "run", "cancel", "open", "send", "close", "take", "news", "bye", "stat"];

struct Cable {
    sieve: Box<Sieve>,
    last_reply: Option<Message>,
}

impl Wire for Cable {
    fn read(&mut self) -> Option<u8> {
        self.sieve.pop()
    }

    fn write(&mut self, bytes: &[u8]) {
        let [REPLY_MARK, line @ .., b'\n'] = bytes else { panic!("it is no message") };
        let line = str::from_utf8(line).unwrap();
        match Message::decode(line) {
            Some(news) if news.word == Word::News => assert!(News::decode(&news.data).is_some()),
            Some(reply) => self.last_reply = Some(reply),
            None => assert_eq!(line, AGAIN),
        }
    }
}

impl Cable {
    /// Gives the number of keys.
    fn carry(&mut self, bytes: &[u8], server: &mut Server) -> usize {
        let attention = Attention::new();
        let keys = bytes.iter().filter_map(|&byte| self.sieve.sort(byte, 0, &attention)).count();
        server.tend(self);
        keys
    }
}

fn run(input: &[u8]) {
    let mut server = Server::new(Err("there is no card".into()));
    let mut cable = Cable { sieve: Box::new(Sieve::empty()), last_reply: None };
    for (line, number) in input.split(|&byte| byte == 0xff).zip(1..) {
        cable.carry(line, &mut server);
        let Some((&choice, data)) = line.split_first().filter(|_| line.len() < 4096) else {
            continue;
        };
        let word = Word::spelt(WORDS[usize::from(choice) % WORDS.len()]).unwrap();
        let request = Message { number, word, data: data.into() }.encode();
        let request = [&[MARK], request.as_bytes(), b"\n"].concat();
        assert_eq!(cable.carry(&request, &mut server), 0, "part of a message was typed");
        let reply = cable.last_reply.take().filter(|reply| reply.number == number);
        assert!(reply.is_some(), "there was no reply");
        match server.take_errand() {
            Some(Errand::Run(run)) => server.report(run.number, Progress::Ended(0)),
            Some(Errand::ServeSlime { channel, settings }) => channel.write(settings.as_bytes()),
            _ => {}
        }
        cable.carry(&request, &mut server);
        assert!(cable.last_reply == reply && !server.has_errand(), "a request was obeyed twice");
    }
    News::decode(input);
}

fn seeds() -> Vec<Vec<u8>> {
    let session: [&[u8]; 9] = [
        b"\x00",
        b"\x021\nbatch\nrun7\n1-a.lsp",
        b"\x03",
        b"\x042.27",
        b"\x05\x01hello",
        b"\x07\x1e\x1c",
        b"\x06\x01",
        b"\x07\x1e%1 ge",
        b"\x09",
    ];
    vec![session.join(&0xff), "7 1 running true".into()]
}
