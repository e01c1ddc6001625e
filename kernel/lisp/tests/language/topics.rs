//! The tests that are written in Lisp, in the evaluator.

#[path = "../../../../tests/lisp/suite.rs"]
mod suite;

use std::path::Path;

use crate::session::with_session;
use suite::{STRESS, Suite};

fn run(stress: usize) {
    with_session(move |session| {
        let suite = Suite::new(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."));
        suite.files.iter().for_each(|(name, text)| session.put(name, text.as_str()));
        suite.run(false, stress, |line| session.output(line));
    });
}

#[test]
fn plain() {
    run(0);
}

#[test]
fn under_collector_stress() {
    run(STRESS);
}
