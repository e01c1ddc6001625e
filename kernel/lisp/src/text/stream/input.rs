//! Characters from the console, a file, a channel or a string. Each stream has its own look-ahead.

use alloc::{boxed::Box, format, rc::Rc, string::String};

use scute_heap::Value;

use super::{Decoder, channel::Conduit};
use crate::Lisp;
use crate::base::error::{Outcome, SourcePlace};
use crate::base::host::{Line, Source};
use crate::base::pocket::Pocket;

/// Takes more text from the value that the selected stream keeps. It is empty at the end.
pub type Supplier = fn(&mut Lisp, Value) -> Outcome<String>;

enum Supply {
    Console,
    File(Decoder),
    Channel(Rc<Conduit>),
    /// Characters come from a stream that is written in Lisp.
    Program(Supplier),
    /// All there is has been buffered.
    Spent,
    Closed,
}

pub struct Input {
    pub name: String,
    supply: Supply,
    buffer: String,
    position: usize,
    line: usize,
    is_file: bool,
    /// Whether the last thing taken was the end of a form.
    pub follows_form: bool,
    /// Where the last form began.
    pub last_form: Option<SourcePlace>,
}

impl Input {
    fn new(name: &str, supply: Supply, buffer: String) -> Self {
        let is_file = matches!(supply, Supply::File(_));
        Input {
            name: name.into(),
            supply,
            buffer,
            position: 0,
            line: 1,
            is_file,
            follows_form: false,
            last_form: None,
        }
    }

    pub fn console() -> Self {
        Input::new("console", Supply::Console, String::new())
    }

    pub fn file(name: &str, source: Box<dyn Source>) -> Self {
        Input::new(name, Supply::File(Decoder::new(source)), String::new())
    }

    pub fn text(text: String) -> Self {
        Input::new("string", Supply::Spent, text)
    }

    /// Text from a file that is on another computer, starting at that line.
    pub fn excerpt(text: String, SourcePlace { file, line }: &SourcePlace) -> Self {
        Input { line: *line, is_file: true, ..Input::new(file, Supply::Spent, text) }
    }

    pub fn program(supplier: Supplier) -> Self {
        Input::new("stream", Supply::Program(supplier), String::new())
    }

    pub(super) fn channel(name: &str, conduit: Rc<Conduit>) -> Self {
        Input::new(name, Supply::Channel(conduit), String::new())
    }

    pub fn is_open(&self) -> bool {
        match &self.supply {
            Supply::Channel(conduit) => conduit.channel.is_open(),
            supply => !matches!(supply, Supply::Closed),
        }
    }

    pub fn is_console(&self) -> bool {
        matches!(self.supply, Supply::Console)
    }

    pub fn was_file(&self) -> bool {
        self.is_file
    }

    /// What has been fetched but not taken. For a string, that is all the rest.
    pub fn buffered(&self) -> &str {
        &self.buffer[self.position..]
    }

    pub fn holds_file(&self) -> bool {
        matches!(self.supply, Supply::File(_))
    }

    /// The file, and how many bytes of its text have been decoded but not taken.
    fn decoder(&mut self) -> Result<(&mut Decoder, usize), String> {
        match &mut self.supply {
            Supply::File(decoder) => Ok((decoder, self.buffer.len() - self.position)),
            Supply::Closed => Err("it has been closed".into()),
            _ => Err("it is not a file".into()),
        }
    }

    pub fn size(&mut self) -> Result<usize, String> {
        self.decoder().map(|(decoder, _)| decoder.size())
    }

    pub fn position(&mut self) -> Result<usize, String> {
        self.decoder().map(|(decoder, unread)| decoder.position(unread))
    }

    pub fn set_position(&mut self, position: usize) -> Result<(), String> {
        self.decoder()?.0.set_position(position)?;
        self.discard();
        self.follows_form = false;
        if position == 0 {
            self.line = 1;
        }
        Ok(())
    }

    /// Fills some of `bytes` and says how much. Zero is the end of the file.
    pub fn read_bytes(&mut self, bytes: &mut [u8]) -> Result<usize, String> {
        let (decoder, unread) = self.decoder()?;
        let count = decoder.read_bytes(unread, bytes);
        self.discard();
        self.follows_form = false;
        count
    }

    /// Gives up what has been fetched but not taken.
    pub(super) fn take_unread(&mut self) -> String {
        let unread = self.buffered().into();
        self.discard();
        self.follows_form = false;
        unread
    }

    pub fn close(&mut self) {
        self.supply = Supply::Closed;
        self.discard();
    }

    pub fn discard(&mut self) {
        self.buffer = String::new();
        self.position = 0;
    }

    /// Says whether all that had been buffered was white space.
    pub fn discard_if_blank(&mut self) -> bool {
        let is_blank = self.buffer[self.position..].trim().is_empty();
        if is_blank {
            self.discard();
        }
        is_blank
    }

    pub fn unread(&mut self, character: char) {
        if self.buffer[..self.position].ends_with(character) {
            self.position -= character.len_utf8();
        } else {
            self.buffer.insert(self.position, character);
        }
        self.line = self.line.saturating_sub(usize::from(character == '\n'));
    }

    /// Where the next character is, if this is a file.
    pub fn place(&self) -> Option<SourcePlace> {
        self.is_file.then(|| SourcePlace { file: self.name.clone(), line: self.line })
    }

    pub fn line(&self) -> usize {
        self.line
    }

    #[inline]
    fn pass(&mut self, character: char) {
        self.position += character.len_utf8();
        self.line += usize::from(character == '\n');
        self.follows_form = false;
    }

    #[inline]
    fn ahead(&self, distance: usize) -> Option<char> {
        let next = self.next_if_ascii().filter(|_| distance == 0);
        next.or_else(|| self.buffer[self.position..].chars().nth(distance))
    }

    #[inline]
    fn next_if_ascii(&self) -> Option<char> {
        self.buffer
            .as_bytes()
            .get(self.position)
            .filter(|byte| byte.is_ascii())
            .map(|&byte| byte.into())
    }
}

impl Lisp {
    #[inline]
    pub fn peek(&mut self) -> Outcome<Option<char>> {
        let next = self.task.streams.input.borrow().next_if_ascii();
        if next.is_some() { Ok(next) } else { self.peek_ahead(0) }
    }

    /// Do not look past the end of a line: the console would wait for another.
    #[inline(never)]
    pub(crate) fn peek_ahead(&mut self, distance: usize) -> Outcome<Option<char>> {
        let character = self.task.streams.input.borrow().ahead(distance);
        if character.is_some() { Ok(character) } else { self.refill(distance) }
    }

    #[inline(never)]
    fn refill(&mut self, distance: usize) -> Outcome<Option<char>> {
        self.poll()?;
        let input = self.task.streams.input.clone();
        loop {
            let more = self.more_input(&input)?;
            let input = &mut *input.borrow_mut();
            // A string stream keeps what it has given, so that it can move back.
            if !more.is_empty() {
                input.buffer.drain(..core::mem::take(&mut input.position));
            }
            input.buffer += &more;
            if more.is_empty() || input.ahead(distance).is_some() {
                return Ok(input.ahead(distance));
            }
        }
    }

    /// Empty at the end of the input.
    fn more_input(&mut self, input: &super::Shared<Input>) -> Outcome<String> {
        if input.borrow().is_file {
            self.require_working_space()?;
        }
        let mut more = String::new();
        let mut stream = input.borrow_mut();
        let outcome = match &mut stream.supply {
            Supply::File(decoder) => decoder.decode_into(&mut more),
            Supply::Spent => Ok(()),
            Supply::Closed => Err("it has been closed".into()),
            &mut Supply::Program(supplier) => {
                drop(stream);
                return self.supplied_text(supplier);
            }
            Supply::Channel(conduit) => {
                let conduit = Rc::clone(conduit);
                drop(stream);
                let text = conduit.more_text(self);
                return self.blame(self.pocket(Pocket::Input), text);
            }
            Supply::Console => {
                drop(stream);
                return self.console_line();
            }
        };
        outcome.map_err(|why| self.file_error(format!("cannot read {}: {why}", stream.name)))?;
        Ok(more)
    }

    /// The supplier may itself read the console, so that is selected meanwhile.
    fn supplied_text(&mut self, supplier: Supplier) -> Outcome<String> {
        let relay = self.pocket(Pocket::Input);
        self.select_input(Value::NIL)?;
        let text = supplier(self, Lisp::stream_notes(relay));
        self.select_input(relay).and(text)
    }

    fn console_line(&mut self) -> Outcome<String> {
        self.flush_appenders();
        if self.has_terminal() {
            return self.terminal_line();
        }
        let prompt = self.task.streams.prompt.clone();
        loop {
            let line = self.with_console(|lisp| {
                if !prompt.is_empty() {
                    lisp.tell_console("");
                }
                let line = lisp.host.line_reader()(lisp, &prompt);
                lisp.world.streams.console.output.borrow_mut().column = 0;
                line
            });
            match line? {
                Line::Typed(line) => {
                    let streams = &mut self.world.streams;
                    [&prompt, line.as_str(), "\n"]
                        .into_iter()
                        .for_each(|text| streams.record(text));
                    return Ok(line + "\n");
                }
                Line::EndOfInput => return Ok(String::new()),
                Line::Displaced => {}
            }
        }
    }

    pub fn next_char(&mut self) -> Outcome<Option<char>> {
        let Some(character) = self.peek()? else { return Ok(None) };
        let is_file = {
            let input = &mut *self.task.streams.input.borrow_mut();
            input.pass(character);
            input.is_file
        };
        if is_file && self.world.names.echo.value().is_true() {
            self.write(character.encode_utf8(&mut [0; 4]))?;
        }
        Ok(Some(character))
    }

    /// The next character of any stream, if it has been fetched already.
    #[inline]
    pub fn peek_fetched(stream: Value) -> Option<char> {
        super::with_stream(stream, |input: &mut Input| input.ahead(0))
    }

    /// Takes that character, unless it would have to be echoed.
    #[inline]
    pub fn take_fetched(&self, stream: Value) -> Option<char> {
        let is_echoed = self.world.names.echo.value().is_true();
        super::with_stream(stream, |input: &mut Input| {
            input.ahead(0).filter(|_| !is_echoed).inspect(|&character| input.pass(character))
        })
    }

    /// A short cut past ASCII characters that have already been fetched, while they are wanted.
    /// It may stop sooner, so [`Lisp::next_if`] must follow it.
    #[inline]
    pub fn take_buffered(&mut self, mut is_wanted: impl FnMut(char) -> bool) {
        let input = &mut *self.task.streams.input.borrow_mut();
        if input.is_file && self.world.names.echo.value().is_true() {
            return;
        }
        let (mut taken, mut lines) = (0, 0);
        for &byte in &input.buffer.as_bytes()[input.position..] {
            if !byte.is_ascii() || !is_wanted(byte.into()) {
                break;
            }
            taken += 1;
            lines += usize::from(byte == b'\n');
        }
        input.position += taken;
        input.line += lines;
        input.follows_form &= taken == 0;
    }

    /// Takes the next character if it is wanted.
    #[inline]
    pub fn next_if(&mut self, is_wanted: impl Fn(char) -> bool) -> Outcome<Option<char>> {
        if self.peek()?.is_some_and(is_wanted) { self.next_char() } else { Ok(None) }
    }

    /// Like [`Lisp::take_buffered`], for what comes before the end of the line. The text is left
    /// no longer than `most`.
    pub fn take_buffered_line(&mut self, text: &mut String, most: usize) {
        let input = &mut *self.task.streams.input.borrow_mut();
        if input.is_file && self.world.names.echo.value().is_true() {
            return;
        }
        let rest = input.buffered();
        let rest = &rest[..rest.floor_char_boundary(most.saturating_sub(text.len()))];
        let line = rest.split_once('\n').map_or(rest, |(line, _)| line);
        if !line.is_empty() {
            *text += line;
            input.position += line.len();
            input.follows_form = false;
        }
    }
}
