//! Lists the library's files, each under the title of its folder, for `src/library.rs`.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn sorted_entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
    paths.sort();
    Ok(paths)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=library");
    let library = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("library");
    let mut list = String::new();
    for chapter in sorted_entries(&library)? {
        let name = chapter.file_name().unwrap_or_default().to_string_lossy().replace('-', " ");
        for file in sorted_entries(&chapter)? {
            if file.extension().is_some_and(|extension| extension == "lisp") {
                let title = format!("Common Lisp {name}");
                writeln!(list, "Library {{ title: {title:?}, text: include_str!({file:?}) }},")?;
            }
        }
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("libraries.rs"), format!("&[{list}]"))?)
}
