//! The benchmarks' figures, in docs/performance.md and in the README.

use scute_tests::bench::{self, Program};
use scute_tests::{Board, Figures, can_emulate};

const PAGE: &str = "docs/performance.md";

/// `words` come before the mean on `means_page`.
fn hold(programs: &[Program], means_page: &'static str, words: &str) {
    // A QEMU that has the Pi 4 can load the plugin.
    if !can_emulate(Board::Pi4B) {
        return;
    }
    let mut page = Figures::of(PAGE);
    let speed = |program: &Program| {
        let cost = program.cost();
        page.cell(&program.name, "Peer's instructions", program.peer.instructions);
        page.cell(&program.name, "Peer's cycles", program.peer.cycles);
        page.cell(&program.name, "Instructions", cost.instructions);
        page.cell(&program.name, "Cycles", cost.cycles);
        page.cell(&program.name, "Speed", program.speed(cost));
        program.speed(cost)
    };
    let speeds: Vec<f64> = programs.iter().map(speed).collect();
    drop(page);
    Figures::of(means_page).after(words, bench::geometric_mean(&speeds));
}

#[test]
fn standard_lisp() {
    hold(&bench::standard_programs(), "README.md", "of Standard Lisp it is");
}

#[test]
fn common_lisp() {
    hold(&bench::common_programs(), "README.md", "of Common Lisp it is");
}

#[test]
#[ignore = "it adds little to the test above"]
fn other_programs() {
    hold(&bench::other_programs(), PAGE, "Their mean is");
}

#[test]
#[ignore = "it takes minutes"]
fn standard_lisp_in_the_evaluator() {
    let mut page = Figures::of(PAGE);
    for program in bench::standard_programs() {
        page.cell(&program.name, "Evaluator", program.evaluated_count());
    }
}

#[test]
fn booting_evaluating_and_compiling() {
    let mut page = Figures::of(PAGE);
    for (task, count) in bench::tasks() {
        page.cell(task, "Instructions", count);
    }
}
