//! What goes on beside a console, in QEMU or on a Pi: loading files, watching them, and SLIME.

pub mod loader;
mod watch;

use crate::{
    link::{Link, share::Offer, ssh},
    slime,
    terminal::remark,
};
use anyhow::Result;
use loader::Loader;
use scute_link::{Manner, Word};
use std::{
    path::{Path, PathBuf},
    thread,
};
use watch::Watcher;

#[derive(Default)]
pub struct Live {
    files: Vec<PathBuf>,
    watcher: Option<Watcher>,
    slime: Option<slime::Listener>,
}

impl Live {
    /// This comes before the machine is touched, so that a port which is taken does no harm.
    pub fn prepare(files: &[PathBuf], is_watching: bool, swank: Option<u16>) -> Result<Self> {
        Ok(Self {
            files: files.into(),
            watcher: is_watching.then(|| Watcher::new(files)),
            slime: swank.map(|port| slime::Listener::bind(port, files)).transpose()?,
        })
    }

    /// If so, the end of our input does not end the session.
    pub fn is_wanted(&self) -> bool {
        self.watcher.is_some() || self.slime.is_some()
    }

    pub fn start(self, link: &Link) {
        if !self.is_wanted() {
            return;
        }
        let Self { files, mut watcher, slime } = self;
        slime.into_iter().for_each(|listener| listener.serve(link));
        let link = link.clone();
        thread::spawn(move || {
            if files.is_empty() {
                return complain(link.begin().and_then(|_| link.ask(Word::Live, &[])));
            }
            let mut loader = Loader::new(&link, Manner::Live);
            complain(loader.load(&files));
            while let Some(saved) = watcher.as_mut().map(Watcher::await_save) {
                remark(&format!("{} has been saved", saved.display()));
                complain(loader.load(&files));
            }
        });
    }
}

/// Without this the session still works, so a failure is only reported.
pub fn share(place: &Path, link: &Link) -> Option<Offer> {
    // There each command makes a connection of its own.
    if place.to_str().is_some_and(ssh::is_address) {
        return None;
    }
    let complain = |error| remark(&format!("no other command can move files meanwhile: {error}"));
    Offer::new(place, link).map_err(complain).ok()
}

fn complain<T>(outcome: Result<T>) {
    if let Err(error) = outcome {
        remark(&format!("{error:#}"));
    }
}
