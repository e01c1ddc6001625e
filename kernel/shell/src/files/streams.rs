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
}

pub struct FileSink(pub Writer);

impl Sink for FileSink {
    fn write(&mut self, bytes: &[u8]) -> Result<(), String> {
        self.0.write(bytes).map_err(|error| error.to_string())
    }

    fn close(self: Box<Self>) -> Result<(), String> {
        self.0.commit().map_err(|error| error.to_string())
    }
}
