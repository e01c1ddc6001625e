//! Files and channels as bytes, and positions in files. Text and bytes may be mixed on one stream.

use alloc::{format, string::String};
use core::cell::Cell;

use scute_heap::Value;

use super::{Input, Output, channel::conduit_of, stream_of};
use crate::Lisp;
use crate::base::error::Outcome;
use crate::base::host::Sink;

/// How many bytes move between polls.
const CHUNK: usize = 4096;

impl Lisp {
    fn with_input<T>(
        &mut self,
        stream: Value,
        operation: impl FnOnce(&mut Input) -> Result<T, String>,
    ) -> Outcome<T> {
        let input = stream_of::<Input>(stream)
            .ok_or_else(|| self.expected("the input stream of a file", stream))?;
        let outcome = operation(&mut input.borrow_mut());
        outcome
            .map_err(|why| self.file_error(format!("cannot read {}: {why}", input.borrow().name)))
    }

    fn with_output<T>(
        &mut self,
        stream: Value,
        operation: impl FnOnce(&mut Output) -> Result<T, String>,
    ) -> Outcome<T> {
        let output = stream_of::<Output>(stream)
            .ok_or_else(|| self.expected("the output stream of a file", stream))?;
        let outcome = operation(&mut output.borrow_mut());
        outcome.map_err(|why| self.file_error(output.borrow().complaint(why)))
    }

    fn with_either<T>(
        &mut self,
        stream: Value,
        of_input: impl FnOnce(&mut Input) -> Result<T, String>,
        of_sink: impl FnOnce(&mut dyn Sink) -> Result<T, String>,
    ) -> Outcome<T> {
        if Lisp::is_input(stream) {
            self.with_input(stream, of_input)
        } else if Lisp::is_output(stream) {
            self.with_output(stream, |output| of_sink(output.sink()?))
        } else {
            Err(self.expected("the stream of a file", stream))
        }
    }

    /// Fills some of `bytes` and says how much. Zero is the end of the file.
    fn read_some(&mut self, stream: Value, bytes: &mut [u8]) -> Outcome<usize> {
        let Some((conduit, input)) = conduit_of(stream).zip(stream_of::<Input>(stream)) else {
            return self.with_input(stream, |input| input.read_bytes(bytes));
        };
        let count = conduit.more_bytes(self, &input, bytes);
        self.blame(stream, count)
    }

    fn write_all(&mut self, stream: Value, bytes: &[u8]) -> Outcome<()> {
        let Some(conduit) = conduit_of(stream) else {
            return self.with_output(stream, |output| output.write_bytes(bytes));
        };
        let sent = conduit.channel.write(self, bytes);
        self.blame(stream, sent)
    }

    /// `None` at the end of the file.
    pub(crate) fn read_byte(&mut self, stream: Value) -> Outcome<Option<u8>> {
        let mut byte = [0];
        let count = self.read_some(stream, &mut byte)?;
        Ok((count > 0).then_some(byte[0]))
    }

    /// Says how many were read, which is fewer only at the end of the file.
    pub(crate) fn read_bytes(&mut self, items: &[Cell<u8>], stream: Value) -> Outcome<usize> {
        let mut buffer = [0; CHUNK];
        let mut done = 0;
        loop {
            let chunk = &mut buffer[..CHUNK.min(items.len() - done)];
            let count = self.read_some(stream, chunk)?;
            items[done..].iter().zip(&chunk[..count]).for_each(|(item, &byte)| item.set(byte));
            done += count;
            if count == 0 || done == items.len() {
                return Ok(done);
            }
            self.poll()?;
        }
    }

    pub(crate) fn write_byte(&mut self, byte: u8, stream: Value) -> Outcome<()> {
        self.write_all(stream, &[byte])
    }

    pub(crate) fn write_bytes(&mut self, items: &[Cell<u8>], stream: Value) -> Outcome<()> {
        if conduit_of(stream).is_none() {
            self.with_output(stream, |output| output.sink().map(drop))?;
        }
        let mut buffer = [0; CHUNK];
        for chunk in items.chunks(CHUNK) {
            self.poll()?;
            buffer.iter_mut().zip(chunk).for_each(|(byte, item)| *byte = item.get());
            self.write_all(stream, &buffer[..chunk.len()])?;
        }
        Ok(())
    }

    pub(crate) fn file_length(&mut self, stream: Value) -> Outcome<usize> {
        self.with_either(stream, Input::size, |sink| sink.size())
    }

    pub(crate) fn file_position(&mut self, stream: Value) -> Outcome<usize> {
        self.with_either(stream, Input::position, |sink| sink.position())
    }

    pub(crate) fn set_file_position(&mut self, stream: Value, position: Value) -> Outcome<()> {
        let length = self.file_length(stream)?;
        let position = self.within(position, 0..=length as i64)? as usize;
        self.with_either(
            stream,
            |input| input.set_position(position),
            |sink| sink.set_position(position),
        )
    }
}
