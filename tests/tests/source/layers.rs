//! The folders of `kernel/lisp` import one way, in the order of the table at the top of its `lib.rs`.

use std::fs;

use scute_tests::root;

use crate::files_in;

#[test]
fn no_folder_imports_from_a_later_one() {
    let source = root().join("kernel/lisp/src");
    let table = fs::read_to_string(source.join("lib.rs")).unwrap();
    let rows = table.lines().filter_map(|line| line.strip_prefix("//! | `")?.split('`').next());
    let folders: Vec<&str> = rows.collect();
    assert_eq!(folders.len() + 1, fs::read_dir(&source).unwrap().count(), "the table is stale");
    for (rank, folder) in folders.iter().enumerate() {
        for file in files_in(source.join(folder)) {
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
