//! `make bench`: prints the tables of docs/performance.md.

use scute_tests::bench;

fn main() {
    let is_evaluator_wanted = !std::env::args().any(|argument| argument == "--compiled");
    println!("Thousands of instructions. The ratio is the better peer's count over Scute's.\n");
    println!("| Program  |      SBCL | Racket CS |     Scute | Ratio |  Evaluator |");
    println!("|----------|----------:|----------:|----------:|------:|-----------:|");
    let mut ratios = Vec::new();
    for program in bench::programs() {
        let (bench::Program { name, sbcl, racket, .. }, count) = (&program, program.count(true));
        let evaluated =
            if is_evaluator_wanted { program.count(false).to_string() } else { "".into() };
        let ratio = program.ratio(count);
        println!(
            "| {name:8} | {sbcl:9} | {racket:9} | {count:9} | {ratio:5.2} | {evaluated:>10} |"
        );
        ratios.push(ratio);
    }
    let (mean, median) = bench::summary(ratios);
    println!("\nGeometric mean {mean:.2}, median {median:.2}.\n");

    let [first, again] = bench::compiling_twenty_lines();
    println!("| Task | Thousands of instructions |\n|---|---:|");
    println!("| From reset to the prompt | {} |", bench::reset_to_prompt());
    println!("| `(tak 18 12 6)` in the evaluator | {} |", bench::evaluated_tak());
    println!("| Compiling a 20-line function, just after boot | {first} |");
    println!("| The same, once the library that it uses is ready | {again} |");
}
