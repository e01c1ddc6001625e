//! The benchmarks of docs/performance.md, in guest instructions.

use std::fs::read_to_string;
use std::time::Duration;

use crate::{Pi, Setup, root};

/// The slowest program takes minutes in the evaluator.
const TIME_LIMIT: Duration = Duration::from_secs(900);

/// The most that ten times the input may cost. Tables double, and collections come in steps, so the
/// ratio is never exactly ten.
pub const WORST_RATIO: f64 = 15.0;

/// A program of `tests/bench`, with its answer and its peers' counts in thousands.
pub struct Program {
    pub name: String,
    file: String,
    answer: String,
    pub sbcl: u64,
    /// Only the closed programs have been run in Racket.
    pub racket: Option<u64>,
}

fn bench_file(path: &str) -> String {
    read_to_string(root().join("tests/bench").join(path))
        .expect("the benchmarks are in the checkout")
}

/// Small programs of Standard Lisp, all of whose calls the compiler can follow.
pub fn closed_programs() -> Vec<Program> {
    programs("closed")
}

/// Programs that use `apply`, or the library of Common Lisp.
pub fn general_programs() -> Vec<Program> {
    programs("general")
}

fn programs(set: &str) -> Vec<Program> {
    let program = |line: &str| match line.split('\t').collect::<Vec<&str>>()[..] {
        [_, file, answer, sbcl, racket] => Some(Program {
            name: file.split(['/', '.']).nth(1)?.into(),
            file: file.into(),
            answer: answer.into(),
            sbcl: sbcl.parse().ok()?,
            racket: racket.parse().ok(),
        }),
        _ => None,
    };
    (bench_file("peers.tsv").lines().filter(|line| line.starts_with(set)))
        .map(|line| program(line).expect("peers.tsv is malformed"))
        .collect()
}

fn boot() -> Pi {
    let mut pi = Setup::new().counting_instructions().boot();
    pi.output.time_limit = TIME_LIMIT;
    pi
}

impl Program {
    /// The second `(run)` after a fresh boot, in thousands. Both must give the right answer.
    pub fn count(&self, is_compiled: bool) -> u64 {
        let mut pi = boot();
        if !is_compiled {
            pi.value("(setq !*comp nil)");
        }
        if self.file.ends_with(".lisp") {
            pi.value("(common!-lisp)");
        }
        pi.value(&bench_file(&self.file));
        let [_, second] = [(); 2].map(|()| {
            let count = pi.count("(setq bench_value (run))");
            assert_eq!(pi.value("bench_value"), self.answer, "{} gives a wrong answer", self.name);
            count
        });
        second / 1000
    }

    /// How many times fewer instructions `count` is than the better peer's.
    pub fn lead(&self, count: u64) -> f64 {
        self.sbcl.min(self.racket.unwrap_or(u64::MAX)) as f64 / count as f64
    }

    /// How many times SBCL's instructions `count` is.
    pub fn lag(&self, count: u64) -> f64 {
        count as f64 / self.sbcl as f64
    }
}

/// The geometric mean and the median.
pub fn summary(mut ratios: Vec<f64>) -> (f64, f64) {
    ratios.sort_by(f64::total_cmp);
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    (mean, (ratios[ratios.len() / 2] + ratios[(ratios.len() - 1) / 2]) / 2.0)
}

/// What Scute itself takes for some tasks, each under the name of its row.
pub fn tasks() -> [(&'static str, u64); 5] {
    let [first, again] = compiling_twenty_lines();
    [
        ("From reset until it is idle at the prompt", boot().instructions_when_idle()),
        ("`(tak 18 12 6)` in the evaluator", evaluated_tak()),
        ("Compiling a 20-line function, just after boot", first),
        ("The same, once the library that it uses is ready", again),
        ("Printing 2,000 lines, on the serial line and the screen", flood_of_text()),
    ]
}

fn flood_of_text() -> u64 {
    let mut pi = boot();
    let before = pi.instructions_when_idle();
    pi.value(r#"(dotimes (i 2000) (princ i) (printc " is a line of forty-four characters"))"#);
    pi.instructions_when_idle() - before
}

/// The first call, so its analysis is counted too.
fn evaluated_tak() -> u64 {
    let mut pi = boot();
    pi.value(&format!("(setq !*comp nil) {}", bench_file("programs/tak.lsp")));
    let count = pi.count("(setq bench_value (tak 18 12 6))");
    assert_eq!(pi.value("bench_value"), "7");
    count
}

/// Analysing and compiling it: just after boot, and again once the library that it uses is ready.
fn compiling_twenty_lines() -> [u64; 2] {
    let mut pi = boot();
    [(); 2].map(|()| {
        pi.value(&bench_file("twenty_lines.lsp"));
        pi.count("(compile 'simplify)")
    })
}
