//! The benchmarks' figures, in docs/performance.md and in the README.

use scute_tests::{Figures, bench};

const PAGE: &str = "docs/performance.md";

#[test]
fn closed_programs() {
    let mut page = Figures::of(PAGE);
    let mut leads = Vec::new();
    for program in bench::closed_programs() {
        let count = program.count(true);
        page.cell(&program.name, "SBCL", program.sbcl);
        page.cell(&program.name, "Racket CS", program.racket.unwrap());
        page.cell(&program.name, "Scute", count);
        page.cell(&program.name, "Times fewer", program.lead(count));
        leads.push(program.lead(count));
    }
    let (mean, median) = bench::summary(leads);
    page.cell("Median", "Times fewer", median);
    Figures::of("README.md").after("small closed programs it takes", mean);
}

#[test]
fn general_programs() {
    let mut page = Figures::of(PAGE);
    let mut lags = Vec::new();
    for program in bench::general_programs() {
        let count = program.count(true);
        page.cell(&program.name, "SBCL", program.sbcl);
        page.cell(&program.name, "Scute", count);
        page.cell(&program.name, "Times as many", program.lag(count));
        lags.push(program.lag(count));
    }
    let (mean, median) = bench::summary(lags);
    page.cell("Median", "Times as many", median);
    Figures::of("README.md").after("Common Lisp's library, it takes", mean);
}

#[test]
#[ignore = "it takes minutes"]
fn closed_programs_in_the_evaluator() {
    let mut page = Figures::of(PAGE);
    for program in bench::closed_programs() {
        page.cell(&program.name, "Evaluator", program.count(false));
    }
}

#[test]
fn booting_evaluating_and_compiling() {
    let mut page = Figures::of(PAGE);
    for (task, count) in bench::tasks() {
        page.cell(task, "Instructions", count);
    }
}
