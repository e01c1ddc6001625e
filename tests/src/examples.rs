//! The programs in `examples/`, on a card.

use crate::{Card, Pi, Setup, root};
use std::fs;

/// Without `.lsp`, in alphabetical order.
pub fn example_names() -> Vec<String> {
    let files =
        fs::read_dir(root().join("examples")).unwrap().map(|file| file.unwrap().file_name());
    let mut names: Vec<_> =
        files.filter_map(|file| Some(file.to_str()?.strip_suffix(".lsp")?.to_owned())).collect();
    names.sort();
    names
}

pub fn examples_card() -> Card {
    let card = Card::new();
    let copy = card.mtools("mcopy").arg("-s").arg(root().join("examples")).arg("::/").status();
    assert!(copy.unwrap().success());
    card
}

/// A new machine that has loaded one example, and what the example printed.
#[track_caller]
pub fn load_example(name: &str) -> (Pi, String) {
    // QEMU holds the card's file open, so it outlives its name.
    let mut pi = Setup::new().card(&examples_card()).boot();
    let output = pi.run(&format!("(load \"examples/{name}.lsp\")"));
    assert!(output.lines().last().is_some_and(|line| line.starts_with("Value: ")), "{output}");
    (pi, output)
}
