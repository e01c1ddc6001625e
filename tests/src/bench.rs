//! Measures the kernel in guest instructions. With QEMU counting them, a microsecond of the
//! guest's clock is a thousand, so every figure repeats.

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
    answer: String,
    pub sbcl: u64,
    pub racket: u64,
}

fn bench_file(path: &str) -> String {
    read_to_string(root().join("tests/bench").join(path))
        .expect("the benchmarks are in the checkout")
}

pub fn programs() -> Vec<Program> {
    let program = |line: &str| match line.split('\t').collect::<Vec<&str>>()[..] {
        [name, answer, sbcl, racket] => Some(Program {
            name: name.into(),
            answer: answer.into(),
            sbcl: sbcl.parse().ok()?,
            racket: racket.parse().ok()?,
        }),
        _ => None,
    };
    bench_file("peers.tsv")
        .lines()
        .skip(1)
        .map(|line| program(line).expect("peers.tsv is malformed"))
        .collect()
}

fn boot() -> Pi {
    let mut pi = Setup::new().counting_instructions().boot();
    pi.output.time_limit = TIME_LIMIT;
    pi
}

/// The value of a form, and the thousands of instructions that it took.
fn measure(pi: &mut Pi, form: &str) -> (String, u64) {
    let began = "(setq bench_began (microseconds))";
    let count = pi.value(&format!(
        "(progn {began} (setq bench_value {form}) (difference (microseconds) bench_began))"
    ));
    (pi.value("bench_value"), count.parse().expect("the clock gives an integer"))
}

impl Program {
    /// The second `(run)` after a fresh boot. Both must give the right answer.
    pub fn count(&self, is_compiled: bool) -> u64 {
        let mut pi = boot();
        if !is_compiled {
            pi.value("(setq !*comp nil)");
        }
        pi.value(&bench_file(&format!("programs/{}.lsp", self.name)));
        let [(first, _), (second, count)] = [(); 2].map(|()| measure(&mut pi, "(run)"));
        assert_eq!([&first, &second], [&self.answer; 2], "{} gives a wrong answer", self.name);
        count
    }

    /// How many times fewer instructions `count` is than the better peer's.
    pub fn ratio(&self, count: u64) -> f64 {
        self.sbcl.min(self.racket) as f64 / count as f64
    }
}

/// The geometric mean and the median.
pub fn summary(mut ratios: Vec<f64>) -> (f64, f64) {
    ratios.sort_by(f64::total_cmp);
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    (mean, (ratios[ratios.len() / 2] + ratios[(ratios.len() - 1) / 2]) / 2.0)
}

pub fn reset_to_prompt() -> u64 {
    boot().instructions() / 1000
}

/// The first call, so its analysis is counted too.
pub fn evaluated_tak() -> u64 {
    let mut pi = boot();
    pi.value(&format!("(setq !*comp nil) {}", bench_file("programs/tak.lsp")));
    let (value, count) = measure(&mut pi, "(tak 18 12 6)");
    assert_eq!(value, "7");
    count
}

/// Analysing and compiling it: just after boot, and again once the library that it uses is ready.
pub fn compiling_twenty_lines() -> [u64; 2] {
    let mut pi = boot();
    [(); 2].map(|()| {
        pi.value(&bench_file("twenty_lines.lsp"));
        measure(&mut pi, "(compile 'simplify)").1
    })
}
