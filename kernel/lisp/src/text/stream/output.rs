//! Text to the console, a file, a channel or a string, with a count of the column and the line.

use alloc::{boxed::Box, format, rc::Rc, string::String};

use scute_heap::Value;

use super::{Input, Shared, channel::Conduit};
use crate::Lisp;
use crate::base::error::Outcome;
use crate::base::host::{Emphasis, OutputMode, Sink};
use crate::base::limits::TEXT_BYTES;
use crate::base::pocket::Pocket;

const LINE_LENGTH: usize = 80;

enum Destination {
    Console,
    /// Text waits in the buffer until a task fetches it.
    Terminal,
    File {
        sink: Box<dyn Sink>,
        mode: OutputMode,
    },
    Channel {
        conduit: Rc<Conduit>,
        input: Shared<Input>,
    },
    Text,
    Closed,
}

pub struct Output {
    pub name: String,
    destination: Destination,
    /// All that a string stream has been given.
    pub buffer: String,
    pub column: usize,
    /// Counts from the top of the page.
    pub line: usize,
    /// Zero for no wrapping.
    pub line_length: usize,
    /// Whether plain text wraps too. In a file it is data, and wraps only if the program asks.
    pub wraps_plain_text: bool,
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
            wraps_plain_text: true,
            page_length: 0,
        }
    }

    pub fn console() -> Self {
        Output::new("console", Destination::Console, LINE_LENGTH)
    }

    pub fn terminal() -> Self {
        Output::new("terminal", Destination::Terminal, LINE_LENGTH)
    }

    pub fn file(name: &str, sink: Box<dyn Sink>, mode: OutputMode) -> Self {
        let line_length = if mode == OutputMode::Pipe { 0 } else { LINE_LENGTH };
        let output = Output::new(name, Destination::File { sink, mode }, line_length);
        Output { wraps_plain_text: false, ..output }
    }

    pub fn text() -> Self {
        Output::new("string", Destination::Text, 0)
    }

    pub(super) fn channel(name: &str, conduit: Rc<Conduit>, input: Shared<Input>) -> Self {
        Output::new(name, Destination::Channel { conduit, input }, 0)
    }

    pub(super) fn conduit(&self) -> Option<Rc<Conduit>> {
        let Destination::Channel { conduit, .. } = &self.destination else { return None };
        Some(Rc::clone(conduit))
    }

    /// The other side of a channel.
    pub(super) fn input(&self) -> Option<Shared<Input>> {
        let Destination::Channel { input, .. } = &self.destination else { return None };
        Some(Rc::clone(input))
    }

    pub fn is_open(&self) -> bool {
        match &self.destination {
            Destination::Channel { conduit, .. } => conduit.channel.is_open(),
            destination => !matches!(destination, Destination::Closed),
        }
    }

    pub fn is_text(&self) -> bool {
        matches!(self.destination, Destination::Text)
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self.destination, Destination::Terminal)
    }

    pub fn holds_file(&self) -> bool {
        matches!(self.destination, Destination::File { mode, .. } if mode != OutputMode::Pipe)
    }

    pub fn appends(&self) -> bool {
        matches!(self.destination, Destination::File { mode: OutputMode::Append, .. })
    }

    pub fn complaint(&self, why: String) -> String {
        format!("cannot write {}: {why}", self.name)
    }

    pub fn sink(&mut self) -> Result<&mut dyn Sink, String> {
        match &mut self.destination {
            Destination::File { sink, .. } => Ok(&mut **sink),
            Destination::Closed => Err("it has been closed".into()),
            _ => Err("it is not a file".into()),
        }
    }

    /// After a failure some is lost, so the rest must not reach the file.
    fn change(
        &mut self,
        operation: impl FnOnce(&mut dyn Sink) -> Result<(), String>,
    ) -> Result<(), String> {
        let outcome = operation(self.sink()?);
        if outcome.is_err() && self.holds_file() {
            self.abandon();
        }
        outcome
    }

    pub fn write_bytes(&mut self, bytes: &[u8]) -> Result<(), String> {
        self.change(|sink| sink.write(bytes))
    }

    pub fn flush(&mut self) -> Result<(), String> {
        match self.destination {
            Destination::Console | Destination::Terminal | Destination::Text => Ok(()),
            _ => self.change(|sink| sink.flush()),
        }
    }

    /// For a file.
    pub fn flush_lines(&mut self) -> Result<(), String> {
        self.change(|sink| sink.flush_lines())
    }

    pub fn close(&mut self) -> Result<(), String> {
        if let Destination::Channel { conduit, .. } = &self.destination {
            conduit.channel.close();
            return Ok(());
        }
        match core::mem::replace(&mut self.destination, Destination::Closed) {
            Destination::File { sink, .. } => sink.close().map_err(|why| self.complaint(why)),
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
        match self.destination {
            Destination::Console | Destination::Channel { .. } => {}
            Destination::Text | Destination::Terminal
                if self.buffer.len() + text.len() > TEXT_BYTES =>
            {
                return Err(format!("it would be longer than {TEXT_BYTES} bytes"));
            }
            Destination::Text | Destination::Terminal => self.buffer += text,
            _ => self.write_bytes(text.as_bytes())?,
        }
        self.count_columns(text);
        Ok(())
    }

    /// Whether this is a string stream that can simply take so many more bytes.
    #[inline(always)]
    fn can_collect(&self, bytes: usize) -> bool {
        self.is_text() && self.page_length == 0 && self.buffer.len() + bytes <= TEXT_BYTES
    }

    #[inline(always)]
    fn count_columns(&mut self, text: &str) {
        if text.bytes().all(|byte| byte as i8 >= b' ' as i8) {
            self.column += text.len();
            return;
        }
        for byte in text.bytes() {
            match byte {
                b'\n' => (self.column, self.line) = (0, self.line + 1),
                b'\x0c' => (self.column, self.line) = (0, 0),
                // These continue a character.
                0x80..0xc0 => {}
                _ => self.column += 1,
            }
        }
    }
}

impl Lisp {
    /// Writes to the selected stream, without wrapping.
    pub fn write(&mut self, text: &str) -> Outcome<()> {
        let mut output = self.task.streams.output.borrow_mut();
        let mut is_console_behind = false;
        match output.destination {
            Destination::Console => {
                self.host.write(text);
                is_console_behind = self.host.is_console_behind();
                self.world.streams.record(text);
            }
            Destination::Text => self.heap.add_weight(text.len()),
            _ => {}
        }
        let written = output.accept(text).map_err(|why| output.complaint(why));
        let ends_page = output.page_length != 0 && output.line >= output.page_length;
        let conduit = output.conduit();
        let backlog = output.is_terminal().then(|| output.buffer.len());
        drop(output);
        if is_console_behind {
            self.pause_for_console();
        }
        backlog.inspect(|&backlog| self.note_terminal_text(text.len(), backlog));
        written.map_err(|why| self.file_error(why))?;
        if let Some(conduit) = conduit {
            let sent = conduit.channel.write(self, text.as_bytes());
            self.blame(self.pocket(Pocket::Output), sent)?;
        }
        if ends_page { self.write("\x0c") } else { Ok(()) }
    }

    /// Only the console shows the emphasis. A file or a string gets just the text.
    pub fn write_with(&mut self, emphasis: Emphasis, text: &str) -> Outcome<()> {
        let is_console =
            matches!(self.task.streams.output.borrow().destination, Destination::Console);
        if !is_console || emphasis == Emphasis::Plain {
            return self.write(text);
        }
        self.host.emphasise(emphasis);
        let written = self.write(text);
        self.host.emphasise(Emphasis::Plain);
        written
    }

    /// A short cut for a string stream, which need not be selected. It says whether it could write.
    pub fn collect_text(&mut self, stream: Value, text: &str) -> bool {
        self.collect(stream, text.len(), |output| {
            output.buffer += text;
            output.count_columns(text);
        })
    }

    /// Likewise. Most characters are one byte and one column, and need no copying or counting.
    #[inline(always)]
    pub fn collect_character(&mut self, stream: Value, character: char) -> bool {
        if !matches!(character, ' '..='~') {
            return self.collect_text(stream, character.encode_utf8(&mut [0; 4]));
        }
        self.collect(stream, 1, |output| {
            output.buffer.push(character);
            output.column += 1;
        })
    }

    #[inline(always)]
    fn collect(&mut self, stream: Value, bytes: usize, add: impl FnOnce(&mut Output)) -> bool {
        let added = super::with_stream(stream, |output: &mut Output| {
            output.can_collect(bytes).then(|| add(output))
        });
        added.inspect(|()| self.heap.add_weight(bytes)).is_some()
    }

    pub fn fresh_line(&mut self) -> Outcome<()> {
        if self.task.streams.output.borrow().column == 0 { Ok(()) } else { self.write("\n") }
    }

    /// The column of the selected stream, and where its lines wrap.
    pub fn output_layout(&self) -> (usize, usize) {
        let output = self.task.streams.output.borrow();
        (output.column, output.line_length)
    }
}
