//! The Pi's state, which it sends whenever that changes: `SESSION RUN PROGRESS MAIL`.
//!
//! News keeps its place among the console's text, so it also shows where a run's output starts
//! and ends.

use alloc::{format, string::ToString, vec::Vec};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct News {
    /// Zero if there is none, as after a reboot.
    pub session: u32,
    /// The number of the latest run, or zero.
    pub run: u32,
    pub progress: Progress,
    /// Whether `take` has something to give.
    pub has_mail: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Progress {
    #[default]
    Waiting,
    Running,
    Refused,
    /// With its exit status.
    Ended(i32),
}

impl Progress {
    pub fn is_over(self) -> bool {
        matches!(self, Progress::Refused | Progress::Ended(_))
    }
}

impl News {
    pub fn encode(&self) -> Vec<u8> {
        let progress = match self.progress {
            Progress::Waiting => "waiting".into(),
            Progress::Running => "running".into(),
            Progress::Refused => "refused".into(),
            Progress::Ended(status) => status.to_string(),
        };
        format!("{} {} {progress} {}", self.session, self.run, self.has_mail).into_bytes()
    }

    /// A later kernel may add more fields.
    pub fn decode(data: &[u8]) -> Option<Self> {
        let mut fields = str::from_utf8(data).ok()?.split(' ');
        Some(Self {
            session: fields.next()?.parse().ok()?,
            run: fields.next()?.parse().ok()?,
            progress: match fields.next()? {
                "waiting" => Progress::Waiting,
                "running" => Progress::Running,
                "refused" => Progress::Refused,
                status => Progress::Ended(status.parse().ok()?),
            },
            has_mail: fields.next()?.parse().ok()?,
        })
    }
}
