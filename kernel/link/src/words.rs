//! What a message can say.

use scute_card::transfer::{self, Frame, Vocabulary};

pub type Message = Frame<Word>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    /// These keep their meanings. `bye` ends the session.
    Transfer(transfer::Word),
    /// Starts a session, whose number is that of the message.
    Hello,
    /// Says that definitions will be changed under running programs.
    Live,
    /// Its data is a [`crate::Run`].
    Run,
    /// Ends the latest run and its tasks. A second one skips their cleanups.
    Cancel,
    /// Makes a channel to SLIME's server. Its data is text for that server, and the reply's is
    /// the channel's number, as one byte. The data of the next two starts with that byte.
    Open,
    /// The reply is empty, or says `full` if these bytes must be offered again.
    Send,
    Close,
    /// The reply is empty, or has bytes from a channel. If it has none, that one has ended.
    Take,
    /// From the Pi. Its data is a [`crate::News`].
    News,
}

const SPELLINGS: [(Word, &str); 9] = [
    (Word::Hello, "hello"),
    (Word::Live, "live"),
    (Word::Run, "run"),
    (Word::Cancel, "cancel"),
    (Word::Open, "open"),
    (Word::Send, "send"),
    (Word::Close, "close"),
    (Word::Take, "take"),
    (Word::News, "news"),
];

impl Word {
    pub const OK: Word = Word::Transfer(transfer::Word::Ok);
    pub const ERROR: Word = Word::Transfer(transfer::Word::Error);
    pub const BYE: Word = Word::Transfer(transfer::Word::Bye);
}

impl Vocabulary for Word {
    fn spelling(self) -> &'static str {
        match self {
            Word::Transfer(word) => word.spelling(),
            _ => SPELLINGS.iter().find(|(word, _)| *word == self).map_or("", |(_, text)| text),
        }
    }

    fn spelt(spelling: &str) -> Option<Self> {
        let own = SPELLINGS.iter().find(|(_, other)| *other == spelling).map(|&(word, _)| word);
        own.or_else(|| transfer::Word::spelt(spelling).map(Word::Transfer))
    }
}
