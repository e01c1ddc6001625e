//! Runs files without a user. They go on the card, and one typed form loads them and stops.

use crate::{card::store::Store, contents::CardFile};
use anyhow::{Context, Result};
use std::{
    fs,
    path::{Path, PathBuf},
    process,
};

/// How the [`driver`] ends. The program's own output starts after the echo of this.
pub const LAST_LINE: &str = ") t t)) 1) (t 0)))";

pub struct Batch {
    pub files: Vec<CardFile>,
}

impl Batch {
    pub fn read(paths: &[PathBuf]) -> Result<Self> {
        let read = |(path, number): (&PathBuf, usize)| {
            let data = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
            Ok(CardFile::new(lent_name(path, number), data))
        };
        Ok(Self { files: paths.iter().zip(1..).map(read).collect::<Result<_>>()? })
    }

    pub fn size(&self) -> u64 {
        self.files.iter().map(|file| file.data.len() as u64).sum()
    }
}

/// Lisp itself decides whether the files failed, so nothing that they print can mislead us.
/// The form is analysed before they run, so nothing that they redefine can either. A file that they
/// left open, and that cannot be written, is a failure too.
pub fn driver(paths_on_card: &[String]) -> String {
    let loads: String = paths_on_card.iter().map(|path| format!("(load \"{path}\")\n")).collect();
    format!("(stop (cond ((atom (errorset '(list (cleartext)\n{loads}(closefiles){LAST_LINE}\n")
}

/// The name for a new folder, in which to lend the files.
pub fn free_folder(card: &mut dyn Store) -> Result<String> {
    let mut folder = format!("run{}", process::id());
    while card.metadata(&folder)?.is_some() {
        folder.push('x');
    }
    Ok(folder)
}

/// What a file is called on the card. They are numbered from 1.
pub fn lent_name(path: &Path, number: usize) -> String {
    format!("{number}-{}", plain_name(path))
}

/// Enough of a file's name to know it by in an error message, and nothing that FAT or Lisp
/// would treat specially. Its end is kept, since that chooses the dialect.
fn plain_name(path: &Path) -> String {
    const LONGEST: usize = 60;
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let plain = |c: char| if c.is_alphanumeric() || "-.".contains(c) { c } else { '_' };
    let end = name.chars().skip(name.chars().count().saturating_sub(LONGEST));
    end.map(plain).collect::<String>().trim_end_matches('.').to_owned()
}
