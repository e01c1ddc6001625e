//! Finding the characters of a string by number.
//!
//! Strings are UTF-8, so that means counting. A bookmark in each of the last few long strings
//! lets a loop over one take constant time at each step.

use scute_heap::Value;

use crate::{Lisp, Outcome};

const BOOKMARKS: usize = 4;
/// The bytes in a string that is quicker to count again.
const SHORT: usize = 32;

#[derive(Clone, Copy, Default)]
struct Bookmark {
    /// The string's address, and the collections so far: after another, it may mean another string.
    string: (usize, u64),
    length: usize,
    /// The number of a character, and the byte at which it starts.
    position: usize,
    offset: usize,
}

/// The one last used comes first.
#[derive(Default)]
pub struct Bookmarks([Bookmark; BOOKMARKS]);

/// Holding one proves that the text is the whole of a string in the heap.
#[derive(Clone, Copy)]
pub struct Text<'heap>(&'heap str);

impl<'heap> Text<'heap> {
    pub fn of(string: Value) -> Option<Self> {
        string.as_str().map(Text)
    }

    pub fn as_str(self) -> &'heap str {
        self.0
    }

    /// The number of characters.
    pub fn length(self, lisp: &mut Lisp) -> usize {
        if self.0.len() <= SHORT { self.0.chars().count() } else { self.bookmark(lisp).length }
    }

    /// The byte at which a character starts. The end of the text counts as one.
    pub fn offset(self, lisp: &mut Lisp, position: usize) -> Option<usize> {
        if self.0.len() <= SHORT || position <= SHORT {
            return start_of(self.0, position);
        }
        let bookmark = self.bookmark(lisp);
        if position > bookmark.length {
            return None;
        } else if bookmark.length == self.0.len() {
            return Some(position);
        }
        let (before, after) = self.0.split_at(bookmark.offset);
        bookmark.offset = match position.checked_sub(bookmark.position) {
            Some(ahead) => before.len() + start_of(after, ahead)?,
            None => before.char_indices().nth_back(bookmark.position - position - 1)?.0,
        };
        bookmark.position = position;
        Some(bookmark.offset)
    }

    fn bookmark(self, lisp: &mut Lisp) -> &mut Bookmark {
        let string = (self.0.as_ptr().addr(), lisp.heap.statistics().collections);
        let bookmarks = &mut lisp.bookmarks.0;
        let found = bookmarks.iter().position(|bookmark| bookmark.string == string);
        bookmarks[..=found.unwrap_or(BOOKMARKS - 1)].rotate_right(1);
        if found.is_none() {
            bookmarks[0] =
                Bookmark { string, length: self.0.chars().count(), ..Default::default() };
        }
        &mut bookmarks[0]
    }
}

fn start_of(text: &str, position: usize) -> Option<usize> {
    text.char_indices().map(|(offset, _)| offset).chain([text.len()]).nth(position)
}

impl Lisp {
    /// Like [`Lisp::string`].
    pub fn as_text<'heap>(&mut self, value: Value) -> Outcome<Text<'heap>> {
        self.string(value).map(Text)
    }
}
