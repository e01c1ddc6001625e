//! `make bench`: prints the benchmarks' tables, as docs/performance.md has them.

use scute_tests::bench::{self, Program};

fn main() {
    let is_evaluator_wanted = !std::env::args().any(|argument| argument == "--compiled");
    table("Standard Lisp", &bench::standard_programs(), is_evaluator_wanted);
    table("Common Lisp", &bench::common_programs(), false);
    table("Other programs", &bench::other_programs(), false);
    println!("| Task | Instructions |\n|---|---:|");
    for (task, count) in bench::tasks() {
        println!("| {task} | {:.3} million |", count as f64 / 1e6);
    }
}

fn table(dialect: &str, programs: &[Program], is_evaluator_wanted: bool) {
    println!("{dialect}, in thousands. The peer is the one with fewer cycles.\n");
    println!(
        "| Program   | Peer's instructions | Peer's cycles | Instructions |  Cycles | Speed | Evaluator |"
    );
    println!(
        "|-----------|--------------------:|--------------:|-------------:|--------:|------:|----------:|"
    );
    let row = |program: &Program| {
        let Program { name, peer, .. } = program;
        let cost = program.cost();
        let speed = program.speed(cost);
        let evaluated = is_evaluator_wanted.then(|| program.evaluated_count().to_string());
        println!(
            "| {name:9} | {:19} | {:13} | {:12} | {:7} | {speed:5.2} | {:>9} |",
            peer.instructions,
            peer.cycles,
            cost.instructions,
            cost.cycles,
            evaluated.unwrap_or_default()
        );
        speed
    };
    let mean = bench::geometric_mean(&programs.iter().map(row).collect::<Vec<f64>>());
    println!("\nGeometric mean {mean:.2}.\n");
}
