//! Text with a cursor. Places in it are byte offsets, always between characters.

use alloc::string::String;
use core::{cell::RefCell, ops::Range};

use super::{
    Syntax,
    brackets::{self, Match},
    column,
    landmarks::{Landmark, Landmarks},
    line_start, lines_before, motion, start_of_line,
    undo::{Change, Undo},
};
use crate::terminal::keys::Motion;

#[derive(Default)]
pub struct Buffer {
    pub syntax: Syntax,
    text: String,
    cursor: usize,
    /// The text before this place can be read but not reached.
    frozen: usize,
    /// The column that moving up and down aims for, across shorter lines.
    goal: Option<usize>,
    undo: Undo,
    landmarks: RefCell<Landmarks>,
    revision: usize,
}

impl Buffer {
    pub fn new(text: String) -> Self {
        Self { text, ..Self::default() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn cursor(&self) -> usize {
        self.cursor
    }

    /// Goes up with each edit.
    pub fn revision(&self) -> usize {
        self.revision
    }

    pub fn landmark_before(&self, place: usize) -> Landmark {
        self.landmarks.borrow_mut().before(&self.text, place, self.syntax)
    }

    pub fn lines_before(&self, place: usize) -> usize {
        let near = self.landmark_before(place);
        near.lines_before + lines_before(&self.text[near.place..], place - near.place)
    }

    /// Where the line starts that has `count` before it, or else the last line.
    pub fn start_of_line(&self, count: usize) -> usize {
        let near = self.landmarks.borrow().above(count);
        match start_of_line(&self.text[near.place..], count - near.lines_before) {
            0 => line_start(&self.text, near.place),
            distance => near.place + distance,
        }
    }

    pub fn match_at_cursor(&self) -> Option<Match> {
        let origin = self.landmark_before(self.cursor).form_start;
        brackets::match_near(&self.text, origin, self.cursor, self.syntax)
    }

    pub fn editable(&self) -> Range<usize> {
        self.frozen..self.text.len()
    }

    /// Ends the last line, and puts all the text so far out of reach.
    pub fn freeze(&mut self) {
        self.text.push('\n');
        (self.frozen, self.cursor, self.undo) = (self.text.len(), self.text.len(), Undo::default());
    }

    pub fn move_to(&mut self, place: usize) {
        (self.cursor, self.goal) = (place.max(self.frozen), None);
        self.end_step();
    }

    /// Where `motion` would take the cursor.
    pub fn target(&self, motion: Motion) -> usize {
        let goal = || self.goal.unwrap_or_else(|| column(&self.text, self.cursor));
        motion::target(&self.text, self.cursor, motion, goal).max(self.frozen)
    }

    pub fn go(&mut self, motion: Motion) {
        let goal = self.goal.unwrap_or_else(|| column(&self.text, self.cursor));
        self.move_to(self.target(motion));
        self.goal = matches!(motion, Motion::Up | Motion::Down).then_some(goal);
    }

    /// Insertions that follow one another are undone together, until [`Self::end_step`].
    pub fn insert(&mut self, text: &str) {
        self.replace(self.cursor..self.cursor, text);
    }

    /// Removes what lies between the cursor and `place`, and returns it.
    pub fn delete_to(&mut self, place: usize) -> String {
        let range = place.min(self.cursor)..place.max(self.cursor);
        let removed = self.text[range.clone()].into();
        self.replace(range, "");
        removed
    }

    /// Leaves the cursor after the new text.
    pub fn replace(&mut self, range: Range<usize>, text: &str) {
        if self.text[range.clone()] != *text {
            self.undo.record(range.start, &self.text[range.clone()], text.len());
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
    fn apply(&mut self, Change { range, text }: Change) -> Change {
        let inverse = Change {
            range: range.start..range.start + text.len(),
            text: self.text[range.clone()].into(),
        };
        self.splice(range, &text);
        inverse
    }

    fn splice(&mut self, range: Range<usize>, text: &str) {
        self.landmarks.get_mut().forget_from(range.start);
        self.revision += 1;
        (self.cursor, self.goal) = (range.start + text.len(), None);
        if range.is_empty() {
            self.text.insert_str(range.start, text);
        } else {
            self.text.replace_range(range, text);
        }
    }
}
