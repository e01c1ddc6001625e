//! What Common Lisp's reader, printer and library need of streams.

use alloc::{format, rc::Rc, string::String};

use scute_heap::Value;

use crate::Lisp;
use crate::base::error::{Cause, Outcome, Place, Unwind};
use crate::base::register::Register;
use crate::text::stream::input::Supplier;
use crate::text::stream::{Input, Output, shared, stream_of};

impl Lisp {
    pub fn is_input(value: Value) -> bool {
        stream_of::<Input>(value).is_some()
    }

    pub fn is_output(value: Value) -> bool {
        stream_of::<Output>(value).is_some()
    }

    /// Whether it is the stream of a file that is still open.
    pub fn is_open_file(value: Value) -> bool {
        stream_of::<Input>(value).is_some_and(|input| input.borrow().holds_file())
            || stream_of::<Output>(value).is_some_and(|output| output.borrow().holds_file())
    }

    /// What Common Lisp keeps with a stream, such as its pathname, or nil.
    pub fn stream_notes(stream: Value) -> Value {
        let is_stream = Lisp::is_input(stream) || Lisp::is_output(stream);
        stream.as_foreign().filter(|_| is_stream).map_or(Value::NIL, |stream| stream.kept())
    }

    pub fn set_stream_notes(stream: Value, notes: Value) {
        let is_stream = Lisp::is_input(stream) || Lisp::is_output(stream);
        stream.as_foreign().filter(|_| is_stream).inspect(|stream| stream.keep(notes));
    }

    /// A string that is being written never closes.
    pub fn is_open_stream(value: Value) -> bool {
        stream_of::<Input>(value).is_some_and(|input| input.borrow().is_open())
            || stream_of::<Output>(value).is_some_and(|output| output.borrow().is_open())
    }

    /// The path that a stream was opened with, even if it has been closed. `None` for a string.
    pub fn stream_path(value: Value) -> Option<String> {
        if let Some(input) = stream_of::<Input>(value) {
            return input.borrow().was_file().then(|| input.borrow().name.clone());
        }
        let output = stream_of::<Output>(value)?;
        (!output.borrow().is_text()).then(|| output.borrow().name.clone())
    }

    /// A stream through which Rust can read from `source`, which is written in Lisp.
    pub fn relay_input(&mut self, source: Value, supplier: Supplier) -> Outcome {
        let relay = self.new_stream(shared(Input::program(supplier)), 0)?;
        Lisp::set_stream_notes(relay, source);
        Ok(relay)
    }

    /// A string stream that carries on from a column.
    pub fn relay_output(&mut self, column: usize) -> Outcome {
        let mut output = Output::text();
        output.column = column;
        self.new_stream(shared(output), 0)
    }

    /// Shows `look` what the selected stream has fetched and not yet given.
    pub fn with_buffered<T>(&self, look: impl FnOnce(&str) -> T) -> T {
        look(self.task.streams.input.borrow().buffered())
    }

    pub fn discard_buffered(&mut self) {
        self.task.streams.input.borrow_mut().discard();
    }

    pub fn is_reading_console(&self) -> bool {
        self.task.streams.input.borrow().is_console()
    }

    /// How many characters a string stream has been given, or `None` for any other value.
    pub fn collected_length(value: Value) -> Option<usize> {
        let output = stream_of::<Output>(value).filter(|output| output.borrow().is_text())?;
        Some(output.borrow().buffer.chars().count())
    }

    pub fn flush_selected(&mut self) -> Outcome {
        self.flush(self.register(Register::Output)).and(Ok(Value::NIL))
    }

    /// Where the next character is, if a file is selected.
    pub fn input_place(&self) -> Option<Place> {
        self.task.streams.input.borrow().place()
    }

    pub fn input_line(&self) -> usize {
        self.task.streams.input.borrow().line()
    }

    /// Nil for the console.
    pub fn selected_input(&self) -> Value {
        self.register(Register::Input)
    }

    /// Changes the prompt for the later lines of a form, and gives the one for its first.
    pub fn begin_form(&mut self) -> Rc<str> {
        let prompt = self.task.streams.prompt.clone();
        if !prompt.is_empty() {
            self.task.streams.prompt = ".. ".into();
        }
        prompt
    }

    /// Puts back the prompt, and gives any error the place where the form began.
    pub fn end_form<T>(
        &mut self,
        prompt: Rc<str>,
        place: &Option<Place>,
        outcome: Outcome<T>,
    ) -> Outcome<T> {
        self.task.streams.prompt = prompt;
        outcome.map_err(|unwind| self.locate(unwind, place.clone()))
    }

    /// Starts an error in reading, whose condition will hold the stream.
    pub fn error_about(&mut self, cause: Cause, message: String, stream: Value) -> Unwind {
        let unwind = self.error_of(cause, message);
        self.set_register(Register::Datum, stream);
        unwind
    }

    /// Drops the rest of a typed line or a string, after an error in the middle of a form.
    pub fn abandon_form(&mut self) {
        if self.input_place().is_none() && Lisp::channel_of(self.selected_input()).is_none() {
            self.task.streams.input.borrow_mut().discard();
        }
    }

    /// Remembers where the form that has just been read began.
    pub fn note_form(&mut self, place: Option<Place>) {
        self.task.streams.input.borrow_mut().last_form = place;
    }

    /// Starts the error for a `)` that closes nothing. The fault is in the form before it.
    pub fn extra_bracket(&mut self) -> Unwind {
        let message = format!("a ) too many: that on line {} closes nothing", self.input_line());
        let unwind = self.error_of(Cause::Syntax, message);
        let place = self.task.streams.input.borrow_mut().last_form.take();
        self.locate(unwind, place.or(self.input_place()))
    }

    /// Makes `character` the next that the selected stream gives.
    pub fn unread(&mut self, character: char) {
        self.task.streams.input.borrow_mut().unread(character);
    }

    /// Empties a string stream, and gives what was in it.
    pub fn take_output(&mut self, stream: Value) -> Outcome {
        let output = stream_of::<Output>(stream).filter(|output| output.borrow().is_text());
        let output = output.ok_or_else(|| self.expected("a string stream", stream))?;
        let text = self.new_string(&output.borrow().buffer)?;
        output.replace(Output::text());
        Ok(text)
    }

    /// Closes a stream, and forgets what has not been flushed. A log keeps its last rows, though,
    /// if earlier ones have gone to the card by themselves, or if it is Ctrl-C that ends it.
    pub fn abandon_output(&mut self, stream: Value) -> Outcome {
        if let Some(output) = stream_of::<Output>(stream) {
            let mut output = output.borrow_mut();
            let is_under_way = output.sink().is_ok_and(|sink| sink.has_flushed_itself());
            if !(output.appends() && (is_under_way || self.scheduler.control_c.is_some())) {
                output.abandon();
            }
        }
        self.close(stream).and(Ok(stream))
    }

    /// The column of the selected stream, and where its lines wrap.
    pub fn output_layout(&self) -> (usize, usize) {
        let output = self.task.streams.output.borrow();
        (output.column, output.line_length)
    }
}
