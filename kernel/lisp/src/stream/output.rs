//! Text to the console, a file or a string, with a count of the column and the line.

use alloc::{boxed::Box, format, string::String};

use crate::host::{OutputMode, Sink};
use crate::limits::TEXT_BYTES;
use crate::{Lisp, Outcome};

const LINE_LENGTH: usize = 80;
const BUFFER: usize = 4096;

enum Destination {
    Console,
    /// A pipe is given each line as it ends.
    File {
        sink: Box<dyn Sink>,
        is_pipe: bool,
    },
    Text,
    Closed,
}

pub struct Output {
    pub name: String,
    destination: Destination,
    /// What a file has not been given yet, or all of a string.
    pub buffer: String,
    pub column: usize,
    /// Counts from the top of the page.
    pub line: usize,
    /// Zero for no wrapping.
    pub line_length: usize,
    /// Zero for no paging.
    pub page_length: usize,
}

impl Output {
    fn new(name: &str, destination: Destination, line_length: usize) -> Self {
        Output {
            name: name.into(),
            destination,
            buffer: String::new(),
            column: 0,
            line: 0,
            line_length,
            page_length: 0,
        }
    }

    pub fn console() -> Self {
        Output::new("console", Destination::Console, LINE_LENGTH)
    }

    pub fn file(name: &str, sink: Box<dyn Sink>, mode: OutputMode) -> Self {
        let is_pipe = mode == OutputMode::Pipe;
        Output::new(
            name,
            Destination::File { sink, is_pipe },
            if is_pipe { 0 } else { LINE_LENGTH },
        )
    }

    pub fn text() -> Self {
        Output::new("string", Destination::Text, 0)
    }

    pub fn is_open(&self) -> bool {
        !matches!(self.destination, Destination::Closed)
    }

    pub fn is_text(&self) -> bool {
        matches!(self.destination, Destination::Text)
    }

    pub fn close(&mut self) -> Result<(), String> {
        match core::mem::replace(&mut self.destination, Destination::Closed) {
            Destination::File { mut sink, .. } => (sink
                .write(core::mem::take(&mut self.buffer).as_bytes()))
            .and_then(|()| sink.close())
            .map_err(|why| format!("cannot write {}: {why}", self.name)),
            Destination::Text => {
                self.destination = Destination::Text;
                Ok(())
            }
            _ => Ok(()),
        }
    }

    pub fn abandon(&mut self) {
        if matches!(self.destination, Destination::File { .. }) {
            self.destination = Destination::Closed;
        }
    }

    fn accept(&mut self, text: &str) -> Result<(), String> {
        match &mut self.destination {
            Destination::Console => {}
            Destination::Closed => return Err("it has been closed".into()),
            Destination::Text if self.buffer.len() + text.len() > TEXT_BYTES => {
                return Err(format!("it would be longer than {TEXT_BYTES} bytes"));
            }
            Destination::Text => self.buffer += text,
            Destination::File { sink, is_pipe } => {
                self.buffer += text;
                if self.buffer.len() >= BUFFER || *is_pipe && text.contains('\n') {
                    let written = sink.write(self.buffer.as_bytes());
                    self.buffer.clear();
                    if written.is_err() && !*is_pipe {
                        // Some is lost, so the rest must not replace the old file.
                        self.destination = Destination::Closed;
                    }
                    written?;
                }
            }
        }
        for character in text.chars() {
            match character {
                '\n' => (self.column, self.line) = (0, self.line + 1),
                '\x0c' => (self.column, self.line) = (0, 0),
                _ => self.column += 1,
            }
        }
        Ok(())
    }
}

impl Lisp {
    /// Writes to the selected stream, without wrapping.
    pub fn write(&mut self, text: &str) -> Outcome<()> {
        let mut output = self.streams.output.borrow_mut();
        match output.destination {
            Destination::Console => self.host.write(text),
            Destination::Text => self.heap.add_weight(text.len()),
            _ => {}
        }
        let written =
            output.accept(text).map_err(|why| format!("cannot write {}: {why}", output.name));
        let ends_page = output.page_length != 0 && output.line >= output.page_length;
        drop(output);
        written.map_err(|why| self.file_error(why))?;
        if ends_page { self.write("\x0c") } else { Ok(()) }
    }

    pub fn fresh_line(&mut self) -> Outcome<()> {
        if self.streams.output.borrow().column == 0 { Ok(()) } else { self.write("\n") }
    }
}
