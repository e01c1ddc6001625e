//! Text with a cursor. Places in it are byte offsets, always between characters.
//!
//! The text has a [gap](super::gap) somewhere after the cursor's line. Asking for all of the text
//! closes the gap, so what is done at every key makes do with the front.

use alloc::string::String;
use core::{cell::RefCell, mem, ops::Range};

use super::{
    Syntax,
    brackets::{self, Match},
    column,
    gap::GapText,
    landmarks::{Landmark, Landmarks},
    line_end, line_start, lines_before, motion, start_of_line,
    undo::{Change, Undo},
};
use crate::terminal::{keys::Motion, width::boundary_after};

/// The bytes that can be edited at once.
pub const LARGEST: usize = 2 << 20;
/// Frozen text is forgotten past this many bytes, so that an endless form cannot fill memory.
const MOST_FROZEN: usize = 256 << 10;

#[derive(Default)]
pub struct Buffer {
    pub syntax: Syntax,
    /// Set when an edit is not made, because the text would outgrow [`LARGEST`].
    pub has_refused: bool,
    text: GapText,
    cursor: usize,
    /// The text before this place can be read but not reached.
    frozen: usize,
    /// The column that moving up and down aims for, across shorter lines.
    goal: Option<usize>,
    undo: Undo,
    landmarks: RefCell<Landmarks>,
    revision: usize,
    edits_made: usize,
}

impl Buffer {
    pub fn new(text: String) -> Self {
        Self { text: GapText::new(text), ..Self::default() }
    }

    pub(crate) fn len(&self) -> usize {
        self.text.len()
    }

    pub fn whole(&mut self) -> &str {
        self.text.through(self.len())
    }

    /// The text at least as far as the end of the cursor's line.
    pub fn front(&self) -> &str {
        self.text.front()
    }

    /// Brings this many lines below the cursor's to the front.
    pub fn reach_down(&mut self, lines: usize) {
        let mut place = self.cursor;
        for _ in 0..lines {
            place = (line_end(self.front(), place) + 1).min(self.len());
            self.text.through(place);
        }
    }

    pub fn cursor(&self) -> usize {
        self.cursor
    }

    /// Each edit makes a new one, and undoing it brings back the old.
    pub fn revision(&self) -> usize {
        self.revision
    }

    /// `place` is in the front, here and in [`Self::lines_before`].
    pub fn landmark_before(&self, place: usize) -> Landmark {
        self.landmarks.borrow_mut().before(self.front(), place, self.syntax)
    }

    pub fn lines_before(&self, place: usize) -> usize {
        let near = self.landmark_before(place);
        near.lines_before + lines_before(&self.front()[near.place..], place - near.place)
    }

    /// Where the line starts that has `count` before it. That line is in the front.
    pub fn start_of_line(&self, count: usize) -> usize {
        let near = self.landmarks.borrow().above(count);
        match start_of_line(&self.front()[near.place..], count - near.lines_before) {
            0 => line_start(self.front(), near.place),
            distance => near.place + distance,
        }
    }

    pub fn match_at_cursor(&mut self) -> Option<Match> {
        let cursor = self.cursor;
        let syntax = self.syntax;
        let origin = self.landmark_before(cursor).form_start;
        match brackets::match_near(self.front(), origin, cursor, syntax)? {
            Match::Unclosed if self.front().len() < self.len() => {
                brackets::match_near(self.whole(), origin, cursor, syntax)
            }
            found => Some(found),
        }
    }

    pub fn editable(&self) -> Range<usize> {
        self.frozen..self.len()
    }

    /// Ends the last line, and puts all the text so far out of reach.
    pub fn freeze(&mut self) {
        if self.len() > MOST_FROZEN {
            *self = Self { syntax: self.syntax, ..Self::default() };
        }
        self.splice(self.len()..self.len(), "\n");
        self.frozen = self.len();
        self.undo = Undo::default();
    }

    pub fn move_to(&mut self, place: usize) {
        let place = boundary_after(self.text.through(place), place);
        self.cursor = place.max(self.frozen);
        self.goal = None;
        self.end_step();
    }

    /// Where `motion` would take the cursor.
    pub fn target(&mut self, motion: Motion) -> usize {
        // Only a motion that may have been stopped by the gap needs the rest of the text.
        self.reach_down(2);
        if self.target_in_front(motion) == self.front().len() {
            self.whole();
        }
        self.target_in_front(motion)
    }

    fn target_in_front(&self, motion: Motion) -> usize {
        motion::target(self.front(), self.cursor, motion, || self.goal()).max(self.frozen)
    }

    fn goal(&self) -> usize {
        self.goal.unwrap_or_else(|| column(self.front(), self.cursor))
    }

    pub fn go(&mut self, motion: Motion) {
        let goal = matches!(motion, Motion::Up | Motion::Down).then(|| self.goal());
        let place = self.target(motion);
        self.move_to(place);
        self.goal = goal;
    }

    /// Insertions that follow one another are undone together, until [`Self::end_step`].
    pub fn insert(&mut self, text: &str) {
        self.replace(self.cursor..self.cursor, text);
    }

    /// Removes what `motion` would pass over, and returns it.
    pub fn delete(&mut self, motion: Motion) -> String {
        let place = self.target(motion);
        let range = place.min(self.cursor)..place.max(self.cursor);
        let removed = self.front()[range.clone()].into();
        self.replace(range, "");
        removed
    }

    /// Leaves the cursor after the new text.
    pub fn replace(&mut self, range: Range<usize>, text: &str) {
        if text.len() > range.len() && self.editable().len() - range.len() + text.len() > LARGEST {
            self.has_refused = true;
            return;
        }
        let removed = &self.text.through(range.end)[range.clone()];
        if removed != text {
            self.undo.record(range.start, removed, text.len(), self.revision);
            self.edits_made += 1;
            self.revision = self.edits_made;
        }
        self.splice(range, text);
    }

    pub fn end_step(&mut self) {
        self.undo.end_step();
    }

    /// Says whether there was anything to undo.
    pub fn undo(&mut self) -> bool {
        let inverse = self.undo.take_done().map(|change| self.apply(change));
        inverse.map(|change| self.undo.undone.push(change)).is_some()
    }

    pub fn redo(&mut self) -> bool {
        let inverse = self.undo.undone.pop().map(|change| self.apply(change));
        inverse.map(|change| self.undo.push_done(change)).is_some()
    }

    /// Returns the change that would take this one back.
    fn apply(&mut self, Change { range, text, revision }: Change) -> Change {
        let inverse = Change {
            range: range.start..range.start + text.len(),
            text: self.text.through(range.end)[range.clone()].into(),
            revision: mem::replace(&mut self.revision, revision),
        };
        self.splice(range, &text);
        inverse
    }

    fn splice(&mut self, range: Range<usize>, text: &str) {
        self.landmarks.get_mut().forget_from(range.start);
        self.cursor = range.start + text.len();
        self.goal = None;
        self.text.replace(range, text);
    }
}
