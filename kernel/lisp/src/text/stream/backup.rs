//! Keeping a file that is about to be replaced by something that does not include it.

use alloc::{format, string::String, vec};

use crate::Lisp;
use crate::base::error::Outcome;
use crate::base::host::OutputMode;

const CHUNK: usize = 256 << 10;

impl Lisp {
    /// Copies the file, if there is one, and tells the user. `reason` follows "the file that".
    pub(crate) fn keep_a_copy(&mut self, path: &str, reason: &str) -> Outcome<()> {
        match self.copy_aside(path) {
            Ok(Some(copy)) => {
                self.tell_console(&format!("The {path} that {reason} is kept as {copy}.\n"))
            }
            Ok(None) => {}
            Err(why) => return Err(self.file_error(format!("cannot write {path}: {why}"))),
        }
        Ok(())
    }

    /// Returns the name of the copy, which is never that of an earlier one.
    fn copy_aside(&mut self, path: &str) -> Result<Option<String>, String> {
        let Some(mut source) = self.host.open_input(path)? else { return Ok(None) };
        let (mut name, mut number) = (format!("{path}.old"), 1);
        while self.host.open_input(&name)?.is_some() {
            number += 1;
            name = format!("{path}.old{number}");
        }
        let mut copy = self.host.open_output(&name, OutputMode::Replace)?;
        let mut buffer = vec![0; CHUNK];
        while let count @ 1.. = source.read(&mut buffer)? {
            copy.write(&buffer[..count])?;
        }
        copy.close().and(Ok(Some(name)))
    }
}
