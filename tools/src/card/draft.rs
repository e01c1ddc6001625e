//! A file of this computer is written as a draft, and takes its name only once it is whole.

use std::{fs::Permissions, os::unix::fs::PermissionsExt, path::Path};
use tempfile::NamedTempFile;

/// A temporary file beside `path`, fit to take its place.
pub fn draft_of(path: &Path) -> std::io::Result<NamedTempFile> {
    let folder = std::path::absolute(path)?.parent().map(Path::to_owned).unwrap_or_default();
    tempfile::Builder::new().permissions(Permissions::from_mode(0o666)).tempfile_in(folder)
}
