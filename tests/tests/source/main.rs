//! What keeps the checkout readable: imports that point one way, and a manual whose links lead
//! somewhere.

mod circles;
mod imports;
mod layers;
mod links;

use std::{fs, path::PathBuf};

/// All the files in a folder, at any depth, but for what is hidden or built.
fn files_in(folder: PathBuf) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let is_source = |entry: &fs::DirEntry| {
        entry.file_name() != "target" && !entry.file_name().to_string_lossy().starts_with('.')
    };
    let within = |path: PathBuf| if path.is_dir() { files_in(path) } else { vec![path] };
    entries.filter(is_source).map(|entry| entry.path()).flat_map(within).collect()
}
