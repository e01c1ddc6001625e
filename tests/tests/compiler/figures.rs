//! The promises that are counted in instructions. `make bench` prints the figures.

use scute_tests::bench;

#[test]
fn compiled_programs_take_half_the_instructions_of_the_better_peer() {
    let ratios = bench::programs().into_iter().map(|program| {
        let count = program.count(true);
        assert!(count < program.sbcl, "{} takes {count}", program.name);
        program.ratio(count)
    });
    let (mean, median) = bench::summary(ratios.collect());
    assert!(mean >= 2.0 && median >= 2.0, "{mean} and {median}");
}

#[test]
fn the_evaluator_and_the_compiler_are_quick_themselves() {
    let (tak, [_, compiling]) = (bench::evaluated_tak(), bench::compiling_twenty_lines());
    assert!(tak < 20_000 && compiling < 5_000, "{tak} and {compiling}");
}
