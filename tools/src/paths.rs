//! Telling when two paths of this computer lead to one file, so that no output lands on an input.

use anyhow::{Result, ensure};
use std::{
    fs,
    os::unix::fs::MetadataExt,
    path::{Component, Path, PathBuf},
};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

#[derive(PartialEq, Eq, Hash)]
pub enum Identity {
    Existing { device: u64, inode: u64 },
    Future(PathBuf),
}

impl Identity {
    pub fn of(path: &Path) -> Self {
        let path = resolved(path);
        match path.metadata() {
            Ok(file) => Self::Existing { device: file.dev(), inode: file.ino() },
            Err(_) => Self::Future(path),
        }
    }
}

/// Without links, `.` or `..`. Unlike `canonicalize`, it takes what does not exist yet too.
pub fn resolved(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    follow(&mut result, &std::path::absolute(path).unwrap_or_default(), &mut 0);
    result
}

fn follow(result: &mut PathBuf, path: &Path, links: &mut usize) {
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => drop(result.pop()),
            _ => result.push(component),
        }
        if *links < MOST_LINKS
            && let Ok(target) = fs::read_link(&result)
        {
            *links += 1;
            result.pop();
            follow(result, &target, links);
        }
    }
}

pub fn check_spared(output: &Path, inputs: impl IntoIterator<Item: AsRef<Path>>) -> Result<()> {
    let identity = Identity::of(output);
    for input in inputs {
        let (output, name) = (output.display(), input.as_ref().display());
        ensure!(
            Identity::of(input.as_ref()) != identity,
            "writing {output} would overwrite {name}"
        );
    }
    Ok(())
}
