//! What Lisp needs from the machine around it: a console, files and a clock.
//!
//! Failures are sentences for the user. Lisp adds the name of the file.

use alloc::{boxed::Box, string::String, vec::Vec};
use core::any::Any;

/// Gives the names that have a definition or a value, spelt as they are typed.
pub type Names<'a> = &'a dyn Fn() -> Vec<String>;

pub trait Host: Any {
    /// Shows `prompt`, then reads and echoes one line. The line comes back without its end,
    /// and the cursor is left at the start of the next. `None` means that input has ended.
    /// `names` is there for completing what is typed.
    fn read_line(&mut self, prompt: &str, names: Names) -> Result<Option<String>, Interruption>;

    /// Says which dialect the next lines will be in, for whatever helps to type them.
    fn expect_common_lisp(&mut self, _is_common: bool) {}

    /// Lines end in `\n`.
    fn write(&mut self, text: &str);

    /// Says, once, why the tripwire was pulled. See [`crate::Config::tripwire`].
    fn take_interruption(&mut self) -> Option<Interruption>;

    /// Whether nothing more may be kept in the Rust heap.
    fn is_short_of_memory(&self) -> bool {
        false
    }

    /// `Ok(None)` means that there is no such file.
    fn open_input(&mut self, path: &str) -> Result<Option<Box<dyn Source>>, String>;

    fn open_output(&mut self, path: &str, mode: OutputMode) -> Result<Box<dyn Sink>, String>;

    /// Counts from switching on.
    fn microseconds(&self) -> u64;

    /// Idles until the clock reaches `microseconds`.
    fn sleep_until(&mut self, microseconds: u64) -> Result<(), Interruption>;

    /// A seed that differs from one boot to the next.
    fn entropy(&mut self) -> u64;
}

/// A reason, from outside Lisp, to abandon what is running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interruption {
    ControlC,
    /// More was typed ahead than could be kept.
    InputOverflow,
    /// The Rust heap is down to its reserve.
    LowMemory,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputMode {
    Replace,
    Append,
    /// The path names a program that takes the text as its input.
    Pipe,
}

pub trait Source {
    /// Fills some of `buffer` and says how much. Zero is the end of the file.
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, String>;

    fn size(&self) -> usize;

    /// `position` counts bytes from the start, and is at most the size.
    fn set_position(&mut self, position: usize) -> Result<(), String>;
}

/// A file changes when its sink is flushed or closed, all at once. Dropping the sink forgets what
/// has been written since. The host may also flush a sink that appends, whenever it likes: if that
/// fails, so does the next call.
///
/// The defaults are for a pipe.
pub trait Sink {
    fn write(&mut self, bytes: &[u8]) -> Result<(), String>;

    fn close(self: Box<Self>) -> Result<(), String>;

    fn flush(&mut self) -> Result<(), String> {
        Ok(())
    }

    /// Whether the host has ever flushed it unasked.
    fn has_flushed_itself(&self) -> bool {
        false
    }

    /// Counts what has not been flushed too.
    fn size(&self) -> Result<usize, String> {
        Err(NOT_A_FILE.into())
    }

    fn position(&self) -> Result<usize, String> {
        self.size()
    }

    /// `position` counts bytes from the start, and is at most the size.
    fn set_position(&mut self, _position: usize) -> Result<(), String> {
        Err(NOT_A_FILE.into())
    }
}

const NOT_A_FILE: &str = "it is not a file";
