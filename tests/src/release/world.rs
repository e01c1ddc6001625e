//! A stored world: the sources that made it, its image, and a transcript of questions put to it.
//!
//! In a transcript, a question is a line that starts with `> `, and its answer is what follows.

use std::fs;
use std::path::PathBuf;

use super::{file_name, paths_in, read_text};
use crate::{Card, Pi, Setup};

const IMAGE: &str = "lisp.img";
const TRANSCRIPT: &str = "transcript.txt";
/// A message may get better, so an answer stops here.
const ERROR: &str = "+++ Error";
/// The comment at the end of a question that prints what may vary.
const ONLY_THE_VALUE: &str = "only the value";

pub struct World {
    pub folder: PathBuf,
}

impl World {
    pub fn image(&self) -> Vec<u8> {
        fs::read(self.folder.join(IMAGE)).unwrap()
    }

    /// The name and the text of each.
    pub fn sources(&self) -> Vec<(String, String)> {
        (paths_in(&self.folder).iter())
            .filter(|path| path.extension().is_some_and(|end| end == "lsp" || end == "lisp"))
            .map(|path| (file_name(path), read_text(path)))
            .collect()
    }

    /// Each question, with its answer.
    pub fn transcript(&self) -> Vec<(String, String)> {
        let text = format!("\n{}", read_text(&self.folder.join(TRANSCRIPT)));
        let exchanges = text.split("\n> ").skip(1);
        let split = exchanges.map(|exchange| exchange.split_once('\n').unwrap_or((exchange, "")));
        split.map(|(question, answer)| (question.into(), answer.trim_end().into())).collect()
    }

    /// Has a kernel load `make.lsp`, which ends by preserving, and gives the image.
    pub fn make(&self, setup: &Setup) -> Vec<u8> {
        let card = Card::new();
        self.sources().iter().for_each(|(name, text)| card.write(name, text));
        setup.clone().card(&card).boot().value(r#"(load "make.lsp")"#);
        card.read(IMAGE)
    }

    /// Boots into an image, with a card that has nothing else.
    pub fn boot(image: &[u8], setup: &Setup) -> (Pi, Card) {
        let card = Card::new();
        card.write(IMAGE, image);
        let mut pi = setup.clone().card(&card).switch_on();
        let greeting = pi.wait_for_prompt();
        assert!(greeting.contains("Restored lisp.img") && !greeting.contains(ERROR), "{greeting}");
        (pi, card)
    }

    /// Makes the image, and fills in the answers.
    pub fn record(&self, setup: &Setup) {
        let image = self.make(setup);
        let (mut pi, _card) = World::boot(&image, setup);
        let exchanges = (self.transcript().into_iter()).map(|(question, _)| {
            format!("> {question}\n{}\n", answer(&question, &pi.reply(&question)))
        });
        let transcript: String = exchanges.collect();
        fs::write(self.folder.join(TRANSCRIPT), transcript).unwrap();
        fs::write(self.folder.join(IMAGE), image).unwrap();
    }

    /// Asks every question, and describes the answers that differ by more than their layout.
    pub fn differences(&self, pi: &mut Pi) -> String {
        let mut differences = String::new();
        for (question, released) in self.transcript() {
            let reply = pi.reply(&question);
            if !answer(&question, &reply).split_whitespace().eq(released.split_whitespace()) {
                differences += &format!("> {question}\nReleased: {released}\nNow:      {reply}\n");
            }
        }
        differences
    }
}

/// The part of a reply that must never change.
fn answer(question: &str, reply: &str) -> String {
    let start = reply.rfind("Value: ").filter(|_| question.ends_with(ONLY_THE_VALUE)).unwrap_or(0);
    let reply = &reply[start..];
    reply.find(ERROR).map_or(reply, |at| &reply[..at + ERROR.len()]).trim_end().into()
}
