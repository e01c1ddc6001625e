//! Open files, in the form that Lisp's streams take.

use alloc::{
    boxed::Box,
    string::{String, ToString},
};

use scute_card::{Reader, Writer};
use scute_lisp::host::{Sink, Source};

pub struct FileSource(pub Reader);

impl Source for FileSource {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, String> {
        let chunk = self.0.next_chunk(buffer.len()).map_err(|error| error.to_string())?;
        buffer[..chunk.len()].copy_from_slice(chunk);
        Ok(chunk.len())
    }

    fn size(&self) -> usize {
        self.0.size()
    }

    fn set_position(&mut self, position: usize) -> Result<(), String> {
        self.0.set_position(position).map_err(|error| error.to_string())
    }
}

pub struct FileSink(pub Writer);

impl Sink for FileSink {
    fn write(&mut self, bytes: &[u8]) -> Result<(), String> {
        self.0.write(bytes).map_err(|error| error.to_string())
    }

    fn close(self: Box<Self>) -> Result<(), String> {
        self.0.commit().map_err(|error| error.to_string())
    }

    fn flush(&mut self) -> Result<(), String> {
        self.0.flush().map_err(|error| error.to_string())
    }

    fn size(&self) -> Result<usize, String> {
        self.0.size().map_err(|error| error.to_string())
    }

    fn position(&self) -> Result<usize, String> {
        self.0.position().map_err(|error| error.to_string())
    }

    fn set_position(&mut self, position: usize) -> Result<(), String> {
        self.0.set_position(position).map_err(|error| error.to_string())
    }
}
