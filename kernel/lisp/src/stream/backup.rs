//! Keeping a file that is about to be replaced by something that does not include it.

use alloc::{format, string::String, vec};

use crate::host::OutputMode;
use crate::{Lisp, Outcome};

const CHUNK: usize = 256 << 10;

impl Lisp {
    /// Copies the file, if there is one, and tells the user. `reason` follows "the file that".
    pub(crate) fn keep_a_copy(&mut self, path: &str, reason: &str) -> Outcome<()> {
        let copy = format!("{path}.old");
        match self.copy_file(path, &copy) {
            Ok(true) => {
                self.tell_console(&format!("The {path} that {reason} is kept as {copy}.\n"))
            }
            Ok(false) => {}
            Err(why) => return Err(self.file_error(format!("cannot write {path}: {why}"))),
        }
        Ok(())
    }

    fn copy_file(&mut self, from: &str, to: &str) -> Result<bool, String> {
        let Some(mut source) = self.host.open_input(from)? else { return Ok(false) };
        let mut copy = self.host.open_output(to, OutputMode::Replace)?;
        let mut buffer = vec![0; CHUNK];
        while let count @ 1.. = source.read(&mut buffer)? {
            copy.write(&buffer[..count])?;
        }
        copy.close().and(Ok(true))
    }
}
