//! Text with a gap in it, so that an edit need not move all that follows.
//!
//! The front is one string, in which places are those of the whole text. What lies beyond the gap
//! is kept in blocks, and comes to the front when it is asked for. The front and every block hold
//! whole lines.

use alloc::{string::String, vec::Vec};
use core::ops::Range;

use super::line_start;

/// In bytes. A block is longer by the rest of a line.
const BLOCK: usize = 2048;

#[derive(Default)]
pub struct GapText {
    front: String,
    /// The last is the nearest to the gap.
    blocks: Vec<String>,
    length: usize,
}

impl GapText {
    pub fn new(text: String) -> Self {
        Self { length: text.len(), front: text, blocks: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.length
    }

    pub fn front(&self) -> &str {
        &self.front
    }

    /// The front, once it includes the line that holds `place`.
    pub fn through(&mut self, place: usize) -> &str {
        while self.front.len() <= place
            && let Some(block) = self.blocks.pop()
        {
            self.front += &block;
        }
        &self.front
    }

    pub fn replace(&mut self, range: Range<usize>, text: &str) {
        self.through(range.end);
        self.move_gap_back_towards(range.end);
        self.length = self.length - range.len() + text.len();
        if range.is_empty() {
            self.front.insert_str(range.start, text);
        } else {
            self.front.replace_range(range, text);
        }
    }

    fn move_gap_back_towards(&mut self, place: usize) {
        while self.front.len() > place + 2 * BLOCK {
            let within_block = self.front.floor_char_boundary(self.front.len() - BLOCK);
            match line_start(&self.front, within_block) {
                start if start > place => self.blocks.push(self.front.split_off(start)),
                _ => break,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_anywhere_give_what_they_would_in_a_string() {
        let mut random = fastrand::Rng::with_seed(1);
        let pieces = ["", "\n", "é", &"a line\n".repeat(40), &"漢".repeat(BLOCK)];
        let mut gapped = GapText::default();
        let mut model = String::new();
        let mut most_blocks = 0;
        for _ in 0..2000 {
            let start = model.floor_char_boundary(random.usize(..=model.len()));
            let end = model.floor_char_boundary(start + random.usize(..BLOCK));
            let piece = pieces[random.usize(..pieces.len())];
            gapped.replace(start..end, piece);
            model.replace_range(start..end, piece);
            most_blocks = most_blocks.max(gapped.blocks.len());

            assert_eq!(gapped.len(), model.len());
            let place = random.usize(..=model.len());
            let front = gapped.through(place);
            assert!(model.starts_with(front));
            assert!(front.len() == model.len() || (front.len() > place && front.ends_with('\n')));
        }
        assert!(most_blocks > 10 && gapped.through(model.len()) == model);
    }
}
