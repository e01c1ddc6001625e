//! Going elsewhere: to another file, to a definition, and back again.

use alloc::{format, string::String};

use super::{Document, Editor, Ending, Subject, Visit};
use crate::text::outline;

/// The jumps that can be retraced.
const LONGEST_TRAIL: usize = 100;
/// The definitions of a name whose package is looked for. Each look reads the text up to it.
const MOST_NAMESAKES: usize = 20;

impl Editor {
    /// Notes the place that a jump leaves, so that the user can go back.
    pub fn leave_trail(&mut self, bookmark: (Subject, usize)) {
        if self.trail.len() == LONGEST_TRAIL {
            self.trail.remove(0);
        }
        self.trail.push(bookmark);
    }

    /// Goes to a definition of `name` in any open document, and says whether there was one.
    pub fn find_among_open(&mut self, in_view: &mut Document, name: &str) -> bool {
        let start = self.shelf.gap;
        for step in 1..=self.shelf.count() {
            self.shelf.turn_to(in_view, (start + step) % self.shelf.count());
            if in_view.go_to_definition(name, None) {
                return true;
            }
        }
        false
    }
}

impl Visit<'_> {
    pub(super) fn open_file(&mut self) {
        let Some(path) = self.ask_for_path("Open: ") else { return };
        let was_open = self.editor.shelf.count();
        self.message = match self.bring_up(&Subject::File(path.clone())) {
            Err(reason) => format!("Not opened: {reason}"),
            Ok(()) if self.editor.shelf.count() == was_open => String::new(),
            Ok(()) if !self.files.exists(&path) => format!("{path} is a new file"),
            Ok(()) => self.document.conversion_warning().into(),
        };
    }

    fn bring_up(&mut self, subject: &Subject) -> Result<(), String> {
        self.drop_selection();
        self.editor.bring_up(self.document, subject, || match subject {
            Subject::File(path) => Document::open(self.files, path),
            _ => Err("it has been closed".into()),
        })
    }

    /// Goes round the row of open documents.
    pub(super) fn turn_by(&mut self, step: isize) {
        let shelf = &self.editor.shelf;
        if shelf.others.is_empty() {
            self.message = "No other file is open. Ctrl-O opens one".into();
        }
        let index = (shelf.gap as isize + step).rem_euclid(shelf.count() as isize);
        self.turn_to(index as usize);
    }

    pub(super) fn turn_to(&mut self, index: usize) {
        self.is_marking = false;
        self.editor.shelf.turn_to(self.document, index);
    }

    /// The text in view is asked first, since Lisp may know only an older version of it. On one of
    /// several definitions, such as methods, this goes to the next.
    pub(super) fn go_to_definition(&mut self) -> Option<Ending> {
        self.drop_selection();
        let here = self.document.bookmark();
        let cursor = self.document.buffer.cursor();
        let syntax = self.document.buffer.syntax;
        let text = self.document.buffer.whole();
        let Some(word) = outline::name_at(text, syntax, cursor) else {
            self.message = "There is no name at the cursor".into();
            return None;
        };
        let name = &text[word.clone()];
        if outline::bare(name, syntax) != name {
            return Some(Ending::Seek);
        }
        let package = outline::package_at(text, syntax, cursor);
        let is_in_reach = |&place: &usize| outline::package_at(text, syntax, place) == package;
        let places = || outline::definitions(text, syntax, name);
        let later = places().skip_while(|&place| place != word.start).skip(1);
        let Some(place) = later.chain(places()).take(MOST_NAMESAKES).find(is_in_reach) else {
            return Some(Ending::Seek);
        };
        if place == word.start {
            self.message = format!("This is where {name} is defined");
        } else {
            self.editor.leave_trail(here);
        }
        self.document.jump_to(place);
        None
    }

    pub(super) fn go_back(&mut self) {
        let Some((subject, cursor)) = self.editor.trail.pop() else {
            self.message = "There is no jump to go back from".into();
            return;
        };
        match self.bring_up(&subject) {
            Ok(()) => self.document.return_to(cursor),
            Err(reason) => self.message = format!("Not opened: {reason}"),
        }
    }
}
