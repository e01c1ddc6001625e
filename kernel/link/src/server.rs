//! The Pi's end of a link.

use alloc::{collections::VecDeque, string::String, vec, vec::Vec};

use scute_card::{
    Card,
    transfer::{self, AGAIN, LONGEST_LINE},
};
use scute_hal::sieve::{KNOCK, MARK};

use crate::{Channel, Message, News, Progress, REPLY_MARK, Run, Word};

const MOST_CHANNELS: usize = 8;
/// More than this are waiting only if Lisp is stuck.
const MOST_ERRANDS: usize = 32;

/// Whatever carries the link: a serial line, or a connection.
pub trait Wire {
    /// The next byte that a [`scute_hal::sieve::Sieve`] has set aside. Never waits.
    fn read(&mut self) -> Option<u8>;

    /// The bytes must keep their place among the console's text. No Lisp may run meanwhile.
    fn write(&mut self, bytes: &[u8]);
}

/// What has been asked for, and only Lisp can do.
pub enum Errand {
    ExpectChanges,
    /// [`Server::report`] must be told how it goes.
    Run(Run),
    Cancel,
    ServeSlime {
        channel: Channel,
        settings: String,
    },
}

pub struct Server {
    /// The card, or why there is none.
    card: Result<Card, String>,
    files: transfer::Server,
    line: Vec<u8>,
    /// A request that comes again, because its reply was lost, must not be obeyed again.
    last_reply: Option<Message>,
    /// With their numbers. The one that has waited longest to be collected from is first.
    channels: VecDeque<(u8, Channel)>,
    last_channel: u8,
    errands: VecDeque<Errand>,
    news: News,
    told: News,
}

impl Server {
    pub fn new(card: Result<Card, String>) -> Self {
        Self {
            files: transfer::Server::new(card.clone()),
            card,
            line: Vec::new(),
            last_reply: None,
            channels: VecDeque::new(),
            last_channel: 0,
            errands: VecDeque::new(),
            news: News::default(),
            told: News::default(),
        }
    }

    /// Answers what has come, and sends any news.
    pub fn tend(&mut self, wire: &mut dyn Wire) {
        while let Some(byte) = wire.read() {
            match byte {
                MARK => self.line.clear(),
                KNOCK => self.tell(wire),
                b'\n' => send(wire, &self.answer()),
                _ if self.line.len() < LONGEST_LINE => self.line.push(byte),
                _ => {}
            }
        }
        self.send_news(wire);
    }

    /// Says nothing if nothing has changed.
    pub fn send_news(&mut self, wire: &mut dyn Wire) {
        if self.news() != self.told {
            self.tell(wire);
        }
    }

    pub fn has_errand(&self) -> bool {
        !self.errands.is_empty()
    }

    pub fn take_errand(&mut self) -> Option<Errand> {
        self.errands.pop_front()
    }

    /// Whether the run of this number is the latest of a session that is still open.
    pub fn follows(&self, run: u32) -> bool {
        self.news.run == run
    }

    /// The next [`Self::send_news`] passes it on.
    pub fn report(&mut self, run: u32, progress: Progress) {
        if self.follows(run) {
            self.news.progress = progress;
        }
    }

    /// Ends the session, its channels, and any file that was on its way. A run carries on.
    pub fn hang_up(&mut self) {
        self.channels.drain(..).for_each(|(_, channel)| channel.close());
        self.files = transfer::Server::new(self.card.clone());
        self.news = News::default();
    }

    fn news(&self) -> News {
        News { has_mail: self.channels.iter().any(|(_, it)| it.has_mail()), ..self.news }
    }

    fn tell(&mut self, wire: &mut dyn Wire) {
        self.told = self.news();
        send(wire, &Message { number: 0, word: Word::News, data: self.told.encode() }.encode());
    }

    fn answer(&mut self) -> String {
        let line = core::mem::take(&mut self.line);
        let Some(request) = str::from_utf8(&line).ok().and_then(Message::decode) else {
            return AGAIN.into();
        };
        if let Some(last) = self.last_reply.as_ref().filter(|it| it.number == request.number) {
            return last.encode();
        }
        let (word, data) = match self.obey(&request) {
            Ok(data) => (Word::OK, data),
            Err(message) => (Word::ERROR, message.into_bytes()),
        };
        self.last_reply.insert(Message { number: request.number, word, data }).encode()
    }

    fn obey(&mut self, Message { number, word, data }: &Message) -> Result<Vec<u8>, String> {
        match *word {
            Word::Hello => {
                self.hang_up();
                self.news.session = *number;
            }
            Word::BYE => {
                self.hang_up();
                // Whoever has the cable next may be a plain terminal.
                self.told = self.news;
            }
            _ if self.news.session == 0 => return Err("the Pi has been restarted".into()),
            Word::Transfer(word) => return self.files.obey(word, data),
            Word::Live => self.leave_errand(Errand::ExpectChanges)?,
            Word::Run => self.start(Run::decode(data).ok_or("the request is malformed")?)?,
            Word::Cancel => self.leave_errand(Errand::Cancel)?,
            Word::Open => return self.open(String::from_utf8_lossy(data).into()),
            Word::Send => return self.deliver(data),
            Word::Close => self.channel(data)?.close(),
            Word::Take => return Ok(self.collect()),
            Word::News => return Err("that is not a request".into()),
        }
        Ok(Vec::new())
    }

    fn leave_errand(&mut self, errand: Errand) -> Result<(), String> {
        if self.errands.len() == MOST_ERRANDS {
            return Err("the Pi is too busy".into());
        }
        self.errands.push_back(errand);
        Ok(())
    }

    fn start(&mut self, run: Run) -> Result<(), String> {
        if self.news.run != 0 && !self.news.progress.is_over() {
            return Err("the last run has not ended".into());
        }
        let news = News { run: run.number, progress: Progress::Waiting, ..self.news };
        self.leave_errand(Errand::Run(run))?;
        self.news = news;
        Ok(())
    }

    fn open(&mut self, settings: String) -> Result<Vec<u8>, String> {
        if self.channels.len() == MOST_CHANNELS {
            return Err("too many connections are open".into());
        }
        // A number rests before it is used again, lest a late request reach the wrong channel.
        let mut number = self.last_channel.wrapping_add(1);
        while self.channel(&[number]).is_ok() {
            number = number.wrapping_add(1);
        }
        let channel = Channel::default();
        self.leave_errand(Errand::ServeSlime { channel: channel.clone(), settings })?;
        self.channels.push_back((number, channel));
        self.last_channel = number;
        Ok(vec![number])
    }

    fn channel(&self, data: &[u8]) -> Result<&Channel, String> {
        let found = self.channels.iter().find(|(number, _)| Some(number) == data.first());
        found.map(|(_, channel)| channel).ok_or_else(|| "the connection has ended".into())
    }

    fn deliver(&self, data: &[u8]) -> Result<Vec<u8>, String> {
        let was_taken = self.channel(data)?.deliver(&data[1..]);
        Ok(if was_taken { Vec::new() } else { b"full".into() })
    }

    fn collect(&mut self) -> Vec<u8> {
        let place = self.channels.iter().position(|(_, channel)| channel.has_mail());
        let Some((number, channel)) = place.and_then(|place| self.channels.remove(place)) else {
            return Vec::new();
        };
        let bytes = channel.collect();
        if !bytes.is_empty() {
            self.channels.push_back((number, channel));
        }
        [&[number], &bytes[..]].concat()
    }
}

fn send(wire: &mut dyn Wire, line: &str) {
    wire.write(&[&[REPLY_MARK], line.as_bytes(), b"\n"].concat());
}
