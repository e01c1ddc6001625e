//! The tests that are written in Lisp, on the real kernel.

#[path = "../lisp/suite.rs"]
mod suite;

use scute_tests::{Card, Setup, root};
use suite::{STRESS, Suite};

fn run(compiles: bool, stress: usize) {
    let (suite, card) = (Suite::new(root()), Card::new());
    suite.files.iter().for_each(|(name, text)| card.write(name, text));
    let mut pi = Setup::new().card(&card).boot();
    suite.run(compiles, stress, |line| {
        let output = pi.run(line);
        output.split_once('\n').map_or("", |(_echo, rest)| rest).to_owned()
    });
    drop(pi);
    card.check();
}

#[test]
fn evaluated() {
    run(false, 0);
}

#[test]
fn evaluated_under_collector_stress() {
    run(false, STRESS);
}

#[test]
fn compiled() {
    run(true, 0);
}

#[test]
fn compiled_under_collector_stress() {
    run(true, STRESS);
}
