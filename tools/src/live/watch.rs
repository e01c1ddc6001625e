//! Notices that a file has been saved.
//!
//! It looks by name, since many editors save by putting a new file in the old one's place.

use std::{
    os::unix::fs::MetadataExt,
    path::PathBuf,
    thread,
    time::{Duration, SystemTime},
};

const INTERVAL: Duration = Duration::from_millis(100);

/// Its inode, its size and when it was written. `None` while there is no such file.
type Stamp = Option<(u64, u64, SystemTime)>;

pub struct Watcher {
    files: Vec<PathBuf>,
    loaded: Vec<Stamp>,
}

impl Watcher {
    pub fn new(files: &[PathBuf]) -> Self {
        Self { files: files.into(), loaded: stamps_of(files) }
    }

    /// Gives a file that has changed, once all are there and have stopped changing.
    pub fn await_save(&mut self) -> PathBuf {
        let mut before = self.loaded.clone();
        loop {
            thread::sleep(INTERVAL);
            let now = stamps_of(&self.files);
            let changed = now.iter().zip(&self.loaded).position(|(now, loaded)| now != loaded);
            if let Some(changed) = changed.filter(|_| now == before && !now.contains(&None)) {
                self.loaded = now;
                return self.files[changed].clone();
            }
            before = now;
        }
    }
}

fn stamps_of(files: &[PathBuf]) -> Vec<Stamp> {
    let stamp = |path: &PathBuf| {
        let file = path.metadata().ok()?;
        Some((file.ino(), file.len(), file.modified().ok()?))
    };
    files.iter().map(stamp).collect()
}
