//! What Common Lisp's reader, printer and library need of streams.

use alloc::format;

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

    pub fn input_line(&self) -> usize {
        self.streams.input.borrow().line()
    }

    /// Runs `body`, which reads a form that has begun at `place`. Any error is given that place.
    pub fn inside_form<T>(
        &mut self,
        place: &Option<Place>,
        body: impl FnOnce(&mut Lisp) -> Outcome<T>,
    ) -> Outcome<T> {
        let prompt = self.streams.prompt.clone();
        if !prompt.is_empty() {
            self.streams.prompt = ".. ".into();
        }
        let outcome = body(self);
        self.streams.prompt = prompt;
        outcome.map_err(|unwind| self.locate(unwind, place.clone()))
    }

    /// Drops the rest of a typed line or a string, after an error in the middle of a form.
    pub fn abandon_form(&mut self) {
        if self.input_place().is_none() {
            self.streams.input.borrow_mut().discard();
        }
    }

    /// Remembers where the form that has just been read began.
    pub fn note_form(&mut self, place: Option<Place>) {
        self.streams.input.borrow_mut().last_form = place;
    }

    /// Starts the error for a `)` that closes nothing. The fault is in the form before it.
    pub fn extra_bracket(&mut self) -> Unwind {
        let message = format!("a ) too many: that on line {} closes nothing", self.input_line());
        let unwind = self.error_of(Cause::Syntax, message);
        let place = self.streams.input.borrow_mut().last_form.take();
        self.locate(unwind, place.or(self.input_place()))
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
