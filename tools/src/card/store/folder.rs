//! A folder of this computer, such as the one where it has mounted a card.

use super::Store;
use crate::card::draft::draft_of;
use anyhow::{Result, anyhow, bail};
use chrono::{DateTime, Local};
use scute_card::Metadata;
use std::{
    fs::{self, File},
    io::{self, ErrorKind, Read, Write},
    path::{Path, PathBuf},
};

/// Paths are taken from this folder. With an empty one they mean what they mean to the shell.
pub struct Folder(pub PathBuf);

impl Folder {
    fn locate(&self, path: &str) -> PathBuf {
        match self.0.as_os_str().is_empty() {
            true => Path::new(".").join(path),
            false => self.0.join(path.trim_start_matches('/')),
        }
    }
}

impl Store for Folder {
    fn metadata(&mut self, path: &str) -> Result<Option<Metadata>> {
        let path = self.locate(path);
        match path.metadata() {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            _ => describe(&path).map(Some),
        }
    }

    fn list(&mut self, folder: &str) -> Result<Vec<Metadata>> {
        let files = fs::read_dir(self.locate(folder))?.map(|file| describe(&file?.path()));
        let mut files = files.collect::<Result<Vec<_>>>()?;
        files.sort_by_cached_key(|file| file.name.to_lowercase());
        Ok(files)
    }

    fn make_folder(&mut self, path: &str) -> Result<()> {
        Ok(fs::create_dir_all(self.locate(path))?)
    }

    fn get(&mut self, path: &str, sink: &mut dyn Write) -> Result<()> {
        io::copy(&mut File::open(self.locate(path))?, sink)?;
        Ok(())
    }

    fn put(&mut self, path: &str, source: &mut dyn Read) -> Result<()> {
        let path = self.locate(path);
        if path.metadata().is_ok_and(|old| !old.is_file()) {
            bail!("{} is not a plain file", path.display());
        }
        let mut draft = draft_of(&path)?;
        io::copy(source, &mut draft)?;
        draft.as_file().sync_all()?;
        draft.persist(&path)?;
        Ok(())
    }

    fn local_path(&self, path: &str) -> Option<PathBuf> {
        Some(self.locate(path))
    }
}

fn describe(path: &Path) -> Result<Metadata> {
    let metadata = path.metadata().map_err(|error| anyhow!("{}: {error}", path.display()))?;
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    Ok(Metadata {
        is_hidden: name.starts_with('.'),
        name: name.into(),
        is_folder: metadata.is_dir(),
        size: if metadata.is_dir() { 0 } else { metadata.len() },
        modified: metadata.modified().ok().map(|time| DateTime::<Local>::from(time).naive_local()),
    })
}
