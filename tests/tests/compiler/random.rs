//! The compiler against the evaluator: values, side effects, error messages and backtraces.

use scute_tests::{Card, Setup};

use crate::generator::{Generator, PRELUDE};

const BATCH: u64 = 100;

/// What each program printed.
fn outputs(seeds: std::ops::Range<u64>, settings: &str) -> Vec<String> {
    let card = Card::new();
    let batches: Vec<u64> = seeds.clone().step_by(BATCH as usize).collect();
    for &first in &batches {
        let program =
            |seed| format!("(printc \"program {seed}\")\n{}", Generator::new(seed).program());
        card.write(
            &format!("{first}.lsp"),
            (first..seeds.end.min(first + BATCH)).map(program).collect::<String>(),
        );
    }
    let mut pi = Setup::new().card(&card).boot();
    pi.value(&format!("{settings} {PRELUDE}"));
    let output: String =
        batches.iter().map(|first| pi.run(&format!("(load \"{first}.lsp\")"))).collect();
    output.split("program ").skip(1).map(String::from).collect()
}

fn compare(seeds: std::ops::Range<u64>, compiled_settings: &str) {
    let evaluated = outputs(seeds.clone(), "(setq !*comp nil)");
    let compiled = outputs(seeds.clone(), compiled_settings);
    for (seed, (evaluated, compiled)) in seeds.clone().zip(evaluated.iter().zip(&compiled)) {
        let program = Generator::new(seed).program();
        assert!(evaluated == compiled, "{program}\nevaluated: {evaluated}\ncompiled: {compiled}");
    }
    assert_eq!([evaluated.len(), compiled.len()], [seeds.count(); 2]);
    let failing = evaluated.iter().filter(|output| output.contains("+++ Error")).count();
    assert!(
        (evaluated.len() / 20..evaluated.len() / 2).contains(&failing),
        "{failing} programs fail"
    );
}

/// Set `SCUTE_SEED` to try other programs.
fn first_seed() -> u64 {
    std::env::var("SCUTE_SEED").map_or(0, |seed| seed.parse().unwrap())
}

#[test]
fn random_programs_mean_the_same_compiled() {
    compare(first_seed()..first_seed() + 2000, "");
}

#[test]
fn random_programs_mean_the_same_compiled_under_collector_stress() {
    compare(first_seed() + 2000..first_seed() + 2200, "(gcstress 150)");
}
