//! Runs the tests in this folder at any prompt: `kernel/lisp/tests/language/topics.rs` gives it
//! one on the host, and `tests/tests/lisp.rs` the real kernel's.
//!
//! Each `.lsp` file is a topic, written with `harness.lsp`. Each file in `transcripts/` shows
//! lines to type, after `> `, and all that they print. `TOPIC=name` runs only that file.

use std::{fs, path::Path};

/// Prime, so that collections do not fall into step with a loop.
pub const STRESS: usize = 97;

pub struct Suite {
    /// The name and the text of each, for the runner to put where `load` will find them.
    pub files: Vec<(String, String)>,
    transcripts: Vec<(String, String)>,
}

fn read_all(folder: &Path, extension: &str) -> Vec<(String, String)> {
    let mut files: Vec<_> = (fs::read_dir(folder).unwrap())
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .filter(|name| name.ends_with(extension))
        .map(|name| (name.clone(), fs::read_to_string(folder.join(name)).unwrap()))
        .collect();
    assert!(!files.is_empty(), "no tests in {folder:?}");
    files.sort();
    files
}

fn is_wanted(name: &str) -> bool {
    name != "harness.lsp" && name.starts_with(&std::env::var("TOPIC").unwrap_or_default())
}

impl Suite {
    pub fn new(root: &Path) -> Suite {
        let folder = root.join("tests/lisp");
        let transcripts = read_all(&folder.join("transcripts"), ".txt");
        Suite { files: read_all(&folder, ".lsp"), transcripts }
    }

    /// `type_line` returns what a line prints, without its echo. A `stress` of 0 is none.
    pub fn run(&self, compiles: bool, stress: usize, mut type_line: impl FnMut(&str) -> String) {
        let switch = if compiles { "t" } else { "nil" };
        let start = format!("(gcstress 0) (restart!-csl nil) (setq !*comp {switch})");
        let mut failures = String::new();
        for (name, _) in self.files.iter().filter(|(name, _)| is_wanted(name)) {
            type_line(&start);
            let output = type_line(&format!(
                r#"(progn (load "harness.lsp") (stress {stress}) (load "{name}") (verdict))"#
            ));
            if output != "Value: passed\n" {
                failures += &format!("\n{name}:\n{output}");
            }
        }
        for (name, text) in self.transcripts.iter().filter(|(name, _)| is_wanted(name)) {
            type_line(&format!("{start} (gcstress {stress})"));
            for step in text.strip_prefix("> ").unwrap().trim_end().split("\n> ") {
                let (line, wanted) = step.split_once('\n').unwrap_or((step, ""));
                let output = type_line(line);
                if output.trim_end() != wanted {
                    failures += &format!("\n{name}: {line}\nwanted:\n{wanted}\ngot:\n{output}");
                }
            }
        }
        assert!(failures.is_empty(), "{failures}");
    }
}
