//! Streams, the reader and the printer.

pub mod completion;
pub mod lines;
pub mod print;
pub mod read;
pub mod stream;
