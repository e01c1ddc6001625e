//! Hands libFuzzer's inputs to the target that `SCUTE_FUZZ` names. `fuzz/run` builds and runs it.

#![no_main]

use std::{env, fs, sync::LazyLock};

use scute_fuzz::{TARGETS, Target};

static TARGET: LazyLock<&Target> = LazyLock::new(|| {
    let name = env::var("SCUTE_FUZZ").expect("SCUTE_FUZZ must name a target");
    TARGETS.iter().find(|target| target.name == name).expect("there is no such target")
});

/// libFuzzer reads its folder of inputs after this.
fn plant_seeds() {
    let folder = env::args().next_back().expect("the last argument is the folder of inputs");
    if fs::metadata(&folder).is_ok_and(|found| found.is_dir()) {
        for (number, seed) in (TARGET.seeds)().iter().enumerate() {
            fs::write(format!("{folder}/seed-{number}"), seed).expect("cannot write a seed");
        }
    }
}

libfuzzer_sys::fuzz_target!(init: plant_seeds(), |input: &[u8]| (TARGET.run)(input));
