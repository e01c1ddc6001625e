//! A board's tests of its own devices, for `(selftest)`.

use alloc::string::String;

/// A trial drives no pin of the header, and leaves its device as it found it.
pub struct Trial {
    pub device: &'static str,
    pub run: fn() -> Finding,
}

pub struct Finding {
    pub verdict: Verdict,
    /// What was seen, on as many lines as it takes.
    pub details: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Works,
    Failed,
    /// The device is not there, or has no driver.
    Absent,
    /// Nothing was wrong, but only a person or something wired to it could show that it works.
    Unproven,
}

impl Verdict {
    /// `self` if all went well.
    pub fn provided(self, all_went_well: bool) -> Self {
        if all_went_well { self } else { Self::Failed }
    }

    pub fn with(self, details: impl Into<String>) -> Finding {
        Finding { verdict: self, details: details.into() }
    }
}
