//! The folders of this crate import one way, in the order of the table at the top of `lib.rs`.

use std::fs;
use std::path::{Path, PathBuf};

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

#[test]
fn no_folder_imports_from_a_later_one() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = fs::read_to_string(source.join("lib.rs")).unwrap();
    let rows = root.lines().filter_map(|line| line.strip_prefix("//! | `")?.split('`').next());
    let folders: Vec<&str> = rows.collect();
    assert_eq!(folders.len() + 1, fs::read_dir(&source).unwrap().count(), "the table is stale");
    for (rank, folder) in folders.iter().enumerate() {
        for file in files_in(&source.join(folder)) {
            let text = fs::read_to_string(&file).unwrap();
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            for path in code.flat_map(|line| line.split("crate::").skip(1)) {
                let name = path.split(|c: char| !c.is_alphanumeric()).next().unwrap();
                let is_allowed = name == "Lisp" || folders[..=rank].contains(&name);
                assert!(is_allowed, "{} uses crate::{path}", file.display());
            }
        }
    }
}
