//! Recorded sound. A [`Wav`] reads frames from a file, and a [`Clip`] keeps them for the mixer.

mod clip;
mod format;
mod wav;

use alloc::string::String;

pub use clip::Clip;
pub use wav::Wav;

/// Errors are sentences for the user, who will be told the file's name too.
pub trait File {
    fn size(&self) -> usize;

    /// Fills `bytes` from `position` on. They are all within the file.
    fn read(&mut self, position: usize, bytes: &mut [u8]) -> Result<(), String>;
}
