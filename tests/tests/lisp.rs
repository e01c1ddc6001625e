//! The language on the real kernel: the tests that are written in Lisp, and what needs hardware.

#[path = "../lisp/suite.rs"]
mod suite;

use scute_tests::{Card, Setup, root};
use suite::{STRESS, Suite};

fn run(compiles: bool, stress: usize) {
    let (suite, card) = (Suite::new(root()), Card::new());
    suite.files.iter().for_each(|(name, text)| card.write(name, text));
    let mut pi = Setup::new().card(&card).boot();
    suite.run(compiles, stress, |line| pi.reply(line));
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

#[test]
fn the_clock_times_sleep_and_the_collector() {
    let mut pi = Setup::new().counting_instructions().boot();
    let slept = "(let ((start (microseconds))) (sleep 250) (/ (- (microseconds) start) 10000))";
    assert_eq!(pi.value(slept), "25");
    assert_eq!(pi.value("(dotimes (i 20) (reclaim)) (> (gctime) 0)"), "t");
    let so_far: u64 = pi.value("(reclaim) (car (gcstats))").parse().unwrap();
    let report = format!("Garbage collections: 1 new, {} in all", so_far + 1);
    assert!(so_far > 20 && pi.run("(setq !*gcflag 2) (reclaim)").contains(&report));
}

#[test]
fn random_numbers_differ_from_one_boot_to_the_next() {
    // With instructions for a clock, only the hardware can make two boots differ.
    let draw = || Setup::new().counting_instructions().boot().value("(random (expt 2 59))");
    assert_ne!(draw(), draw());
}
