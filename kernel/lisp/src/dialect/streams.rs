//! What a reader and a printer outside this crate need to know of streams.

use alloc::string::String;

use scute_heap::Value;

use crate::stream::{Input, Output, stream_of};
use crate::{Cause, Lisp, Outcome, Place, Unwind};

impl Lisp {
    pub fn is_input(value: Value) -> bool {
        stream_of::<Input>(value).is_some()
    }

    pub fn is_output(value: Value) -> bool {
        stream_of::<Output>(value).is_some()
    }

    /// Where the next character is, if a file is selected.
    pub fn input_place(&self) -> Option<Place> {
        self.streams.input.borrow().place()
    }

    /// Runs `body`, which reads a form that has begun.
    pub fn inside_form<T>(&mut self, body: impl FnOnce(&mut Lisp) -> Outcome<T>) -> Outcome<T> {
        let prompt = self.streams.prompt.clone();
        if !prompt.is_empty() {
            self.streams.prompt = ".. ".into();
        }
        let outcome = body(self);
        self.streams.prompt = prompt;
        if outcome.is_err() && self.input_place().is_none() {
            self.streams.input.borrow_mut().discard();
        }
        outcome
    }

    /// Starts an error in the text of a form that began at `place`.
    pub fn reader_error(&mut self, cause: Cause, mistake: String, place: Option<Place>) -> Unwind {
        let unwind = self.error_of(cause, mistake);
        self.errors.current.place = place;
        unwind
    }

    /// Makes `character` the next that the selected stream gives.
    pub fn unread(&mut self, character: char) {
        self.streams.input.borrow_mut().unread(character);
    }

    /// Empties a string stream, and gives what was in it.
    pub fn take_output(&mut self, stream: Value) -> Outcome {
        let output = stream_of::<Output>(stream).filter(|output| output.borrow().is_text());
        let output = output.ok_or_else(|| self.expected("a string stream", stream))?;
        let text = self.new_string(&output.borrow().buffer)?;
        output.replace(Output::text());
        Ok(text)
    }

    /// Closes a stream, and leaves its file as it was.
    pub fn abandon_output(&mut self, stream: Value) -> Outcome {
        stream_of::<Output>(stream).inspect(|output| output.borrow_mut().abandon());
        self.close(stream).and(Ok(stream))
    }

    /// The column of the selected stream, and where its lines wrap.
    pub fn output_layout(&self) -> (usize, usize) {
        let output = self.streams.output.borrow();
        (output.column, output.line_length)
    }
}
