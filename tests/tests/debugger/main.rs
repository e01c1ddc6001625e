//! The debugger on the real kernel. Each session must be the same compiled and evaluated.

mod common;
mod compiled;
mod frames;
mod places;
mod stepping;

use std::fs;

use scute_tests::{Card, Pi, Setup, root};

const ADVICE: &str = "(continue) carries on, (abort) gives up, and (help \"debugging\") has more.";

fn manual() -> String {
    fs::read_to_string(root().join("docs/debugging.md")).unwrap()
}

/// It has the manual's `marks.lsp`.
fn card() -> Card {
    let card = Card::new();
    card.write(
        "marks.lsp",
        manual().split("```").find_map(|it| it.strip_prefix("text\n")).unwrap(),
    );
    card
}

fn in_both_ways(card: &Card, test: impl Fn(&mut Pi)) {
    for compiles in ["t", "nil"] {
        println!("with !*comp set to {compiles}");
        let mut pi = Setup::new().card(card).boot();
        pi.value(&format!("(setq !*comp {compiles})"));
        test(&mut pi);
    }
}

/// `ADVICE` stands for the line that the first level starts with.
fn check(preparation: &str, session: &str) {
    in_both_ways(&card(), |pi| {
        pi.value(preparation);
        pi.converse(&session.replace("ADVICE", ADVICE));
    });
}

#[test]
fn the_manual_is_true() {
    let manual = manual();
    let sessions: Vec<_> = manual.split("```").filter_map(|it| it.strip_prefix("lisp\n")).collect();
    assert!(sessions.len() > 5);
    in_both_ways(&card(), |pi| sessions.iter().for_each(|session| pi.converse(session)));
}
