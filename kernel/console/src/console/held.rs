//! Text that cannot be shown yet. When there is too much, the oldest is dropped.

use alloc::{collections::VecDeque, string::String};

use super::Piece;

const MOST_BYTES: usize = 64 << 10;
/// Each change between text and escapes starts a piece.
const MOST_PIECES: usize = 4096;

#[derive(Default)]
pub struct Held {
    pub pieces: VecDeque<(Piece, String)>,
    pub bytes: usize,
    pub has_dropped_some: bool,
    /// When the first of it was written. `None` if there is none.
    pub since: Option<u64>,
}

impl Held {
    pub fn push(&mut self, piece: Piece, text: &str, now: u64) {
        if text.is_empty() {
            return;
        }
        self.since.get_or_insert(now);
        let excess = text.len().saturating_sub(MOST_BYTES + MOST_BYTES / 2);
        let text = &text[text.ceil_char_boundary(excess)..];
        match self.pieces.back_mut() {
            Some((last, held)) if *last == piece => held.push_str(text),
            _ => self.pieces.push_back((piece, text.into())),
        }
        self.bytes += text.len();
        if self.bytes > MOST_BYTES + MOST_BYTES / 4 || self.pieces.len() > MOST_PIECES {
            self.drop_oldest();
        }
    }

    /// It is allowed to overfill first, so that this is not paid for at every write.
    fn drop_oldest(&mut self) {
        self.has_dropped_some = true;
        while let Some((piece, mut text)) = self.pieces.pop_front() {
            self.bytes -= text.len();
            let room = MOST_BYTES.saturating_sub(self.bytes);
            if piece == Piece::Text && room > 0 && self.pieces.len() < MOST_PIECES {
                let cut = text.ceil_char_boundary(text.len().saturating_sub(room));
                let next_line = text[cut..].trim_end().find('\n').map(|end| cut + end + 1);
                text.drain(..next_line.unwrap_or(cut));
                self.bytes += text.len();
                self.pieces.push_front((piece, text));
                return;
            }
        }
    }
}
