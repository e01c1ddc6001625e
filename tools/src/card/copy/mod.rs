//! `scute put` and `scute get`: copy files and folders between this computer and a card.

use super::{
    medium::Access,
    progress_bar,
    store::{Folder, Place, Store},
};
use anyhow::{Context, Result, ensure};
use scute_card::Metadata;
use std::{io::Seek, path::PathBuf};

/// Deeper than this, a folder most likely contains itself.
const DEEPEST_FOLDER: usize = 32;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    place: Place,
    /// The files and folders to copy
    #[arg(required = true)]
    paths: Vec<String>,
    /// The folder to copy into, or a new name for one file. With a final / the folder is made
    #[arg(long, value_name = "PATH", default_value = ".")]
    to: String,
}

pub fn put(options: &Options) -> Result<()> {
    copy_all(&mut Folder(PathBuf::new()), &mut *options.place.open(Access::Write)?, options)
}

pub fn get(options: &Options) -> Result<()> {
    copy_all(&mut *options.place.open(Access::Read)?, &mut Folder(PathBuf::new()), options)
}

fn copy_all(source: &mut dyn Store, target: &mut dyn Store, options: &Options) -> Result<()> {
    let Options { paths, to, .. } = options;
    let mut files = Vec::new();
    for path in paths {
        let file = source.metadata(path).and_then(|file| file.context("there is no such file"));
        files.push(file.with_context(|| format!("cannot copy {path}"))?);
    }
    let into_folder =
        paths.len() > 1 || to.ends_with('/') || target.metadata(to)?.is_some_and(|to| to.is_folder);
    if into_folder {
        target.make_folder(to).with_context(|| format!("cannot make the folder {to}"))?;
    }
    for (path, file) in paths.iter().zip(files) {
        let to = if into_folder { join(to, &file.name)? } else { to.clone() };
        copy(source, target, path, &file, &to, 0)?;
    }
    Ok(())
}

fn copy(
    source: &mut dyn Store,
    target: &mut dyn Store,
    from: &str,
    file: &Metadata,
    to: &str,
    depth: usize,
) -> Result<()> {
    let failure = || format!("cannot copy {from} to {to}");
    if !file.is_folder {
        return copy_file(source, target, from, file.size, to).with_context(failure);
    }
    ensure!(depth < DEEPEST_FOLDER, "cannot copy {from}: its folders are too deep");
    target.make_folder(to).with_context(failure)?;
    for child in source.list(from).with_context(failure)?.iter().filter(|child| !child.is_hidden) {
        let (from, to) = (join(from, &child.name)?, join(to, &child.name)?);
        copy(source, target, &from, child, &to, depth + 1)?;
    }
    Ok(())
}

/// Goes by way of a temporary file. Only the slow half shows on the bar for long.
fn copy_file(
    source: &mut dyn Store,
    target: &mut dyn Store,
    from: &str,
    size: u64,
    to: &str,
) -> Result<()> {
    let mut contents = tempfile::tempfile()?;
    source.get(from, &mut progress_bar(from, size).wrap_write(&mut contents))?;
    contents.rewind()?;
    target.put(to, &mut progress_bar(from, size).wrap_read(contents))
}

/// A damaged card must not be able to lead a copy out of its folder.
fn join(folder: &str, name: &str) -> Result<String> {
    ensure!(name != ".." && !name.contains('/'), "{name:?} is not the name of a file");
    Ok(if folder == "." { name.into() } else { format!("{}/{name}", folder.trim_end_matches('/')) })
}
