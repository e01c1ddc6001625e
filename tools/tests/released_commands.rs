//! The commands, flags and make targets of every release, from its `commands.txt`. None is run.

use std::process::{Command, Output};

use scute_tests::{release::Release, root};

/// The words of each line that starts with `program`.
fn released(program: &str) -> Vec<Vec<String>> {
    let lines: String = Release::all().iter().map(|release| release.text("commands.txt")).collect();
    let commands: Vec<Vec<String>> = (lines.lines())
        .filter_map(|line| line.strip_prefix(program))
        .map(|rest| rest.split_whitespace().map(String::from).collect())
        .collect();
    assert!(!commands.is_empty());
    commands
}

/// A final `--help` is obeyed only if all that comes before it is understood.
fn parse(words: &[impl AsRef<str>]) -> Output {
    let mut scute = Command::new(env!("CARGO_BIN_EXE_scute"));
    scute.args(words.iter().map(AsRef::as_ref));
    if words[0].as_ref() != "help" {
        scute.arg("--help");
    }
    scute.output().unwrap()
}

#[test]
fn scute_takes_every_released_command_line() {
    for words in released("scute ") {
        let done = parse(&words);
        assert!(done.status.success(), "{words:?}: {}", String::from_utf8_lossy(&done.stderr));
    }
    for wrong in [&["walk"][..], &["run", "--fast"], &["run", "--board", "pi", "--no-window"]] {
        assert!(!parse(wrong).status.success(), "{wrong:?} was taken, so this test shows nothing");
    }
}

#[test]
fn make_has_every_released_target() {
    for words in released("make ") {
        let mut make = Command::new("make");
        make.args(["--dry-run", "--silent"]).args(&words).current_dir(root());
        let done = make.env_remove("MAKEFLAGS").output().unwrap();
        // Without a recipe, make is content with `kernel` and `fuzz` for being folders.
        let recipe = String::from_utf8_lossy(&done.stdout);
        assert!(done.status.success() && !recipe.is_empty(), "there is no `make {}`", words[0]);
        if let Some(arguments) = words.last().unwrap().strip_prefix("ARGS=") {
            assert!(recipe.contains(arguments), "`make {}` does not pass ARGS on", words[0]);
        }
    }
}
