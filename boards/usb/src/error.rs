//! What can go wrong, in words that `(devices)` can show.

use core::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    /// The device answered with a stall.
    Refused,
    /// There was no answer in time, or none that made sense.
    Failed,
    /// Trying again would not help. The text says why, such as "it has no stereo output".
    Unusable(&'static str),
}

pub type Result<T> = core::result::Result<T, Error>;

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Refused => "it refuses a request that it should obey",
            Self::Failed => "it does not answer as it should",
            Self::Unusable(why) => why,
        })
    }
}
