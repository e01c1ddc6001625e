//! What each release promised, as `tests/releases/` pins it. `bin/pin` makes the pins, once, and
//! `tests/tests/releases/` holds today's kernel to them.

pub mod image;
pub mod manifest;
mod world;

use std::fs;
use std::path::{Path, PathBuf};

pub use world::World;

use crate::root;
use manifest::Name;

pub struct Release {
    pub folder: PathBuf,
}

impl Release {
    pub fn named(version: &str) -> Release {
        Release { folder: root().join("tests/releases").join(version) }
    }

    pub fn all() -> Vec<Release> {
        let folders = paths_in(&root().join("tests/releases"));
        folders.into_iter().map(|folder| Release { folder }).collect()
    }

    pub fn version(&self) -> String {
        file_name(&self.folder)
    }

    pub fn text(&self, file: &str) -> String {
        read_text(&self.folder.join(file))
    }

    pub fn names(&self) -> Vec<Name> {
        self.text(manifest::FILE).lines().skip(1).map(Name::parse).collect()
    }

    pub fn worlds(&self) -> Vec<World> {
        paths_in(&self.folder.join("worlds")).into_iter().map(|folder| World { folder }).collect()
    }

    /// Every file, in a fixed order.
    pub fn files(&self) -> Vec<PathBuf> {
        let worlds = self.worlds();
        let own = paths_in(&self.folder).into_iter().filter(|path| path.is_file());
        own.chain(worlds.iter().flat_map(|world| paths_in(&world.folder))).collect()
    }
}

/// In order, without the hidden files that desktops leave about.
fn paths_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|why| panic!("{}: {why}", folder.display()));
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| !file_name(path).starts_with('.'));
    paths.sort();
    paths
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap().to_string_lossy().into_owned()
}

fn read_text(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|why| panic!("{}: {why}", path.display()))
}
