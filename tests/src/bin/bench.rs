//! `make bench`: prints the benchmarks' tables, as docs/performance.md has them.

use scute_tests::bench::{self, Program};

fn main() {
    let is_evaluator_wanted = !std::env::args().any(|argument| argument == "--compiled");
    closed_programs(is_evaluator_wanted);
    general_programs();
    println!("| Task | Instructions |\n|---|---:|");
    for (task, count) in bench::tasks() {
        println!("| {task} | {:.3} million |", count as f64 / 1e6);
    }
}

fn closed_programs(is_evaluator_wanted: bool) {
    println!("Small closed programs, in thousands of instructions.\n");
    println!("| Program  |      SBCL | Racket CS |     Scute | Times fewer |  Evaluator |");
    println!("|----------|----------:|----------:|----------:|------------:|-----------:|");
    let row = |program: &Program| {
        let Program { name, sbcl, .. } = program;
        let racket = program.racket.unwrap_or_default();
        let count = program.count(true);
        let lead = program.lead(count);
        let evaluated =
            if is_evaluator_wanted { program.count(false).to_string() } else { "".into() };
        println!(
            "| {name:8} | {sbcl:9} | {racket:9} | {count:9} | {lead:11.2} | {evaluated:>10} |"
        );
        lead
    };
    summarise(bench::closed_programs().iter().map(row).collect());
}

fn general_programs() {
    println!("General programs, in thousands of instructions.\n");
    println!("| Program   |      SBCL |     Scute | Times as many |");
    println!("|-----------|----------:|----------:|--------------:|");
    let row = |program: &Program| {
        let Program { name, sbcl, .. } = program;
        let count = program.count(true);
        let lag = program.lag(count);
        println!("| {name:9} | {sbcl:9} | {count:9} | {lag:13.2} |");
        lag
    };
    summarise(bench::general_programs().iter().map(row).collect());
}

fn summarise(ratios: Vec<f64>) {
    let (mean, median) = bench::summary(ratios);
    println!("\nGeometric mean {mean:.2}, median {median:.2}.\n");
}
