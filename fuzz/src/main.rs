//! Hands libFuzzer's inputs to the target that `SCUTE_FUZZ` names. `fuzz/run` builds and runs it.
//!
//! Without that variable, it lists the targets.

#![no_main]

use std::{env, fs, process, sync::LazyLock};

use scute_fuzz::{TARGETS, Target};

static TARGET: LazyLock<&Target> = LazyLock::new(|| {
    let Ok(name) = env::var("SCUTE_FUZZ") else {
        TARGETS.iter().for_each(|target| println!("{}", target.name));
        process::exit(0);
    };
    TARGETS.iter().find(|target| target.name == name).expect("there is no such target")
});

/// libFuzzer reads its folder of inputs after this.
fn plant_seeds() {
    let seeds = (TARGET.seeds)();
    let folder = env::args().next_back().expect("the last argument is the folder of inputs");
    if fs::metadata(&folder).is_ok_and(|found| found.is_dir()) {
        for (number, seed) in seeds.iter().enumerate() {
            fs::write(format!("{folder}/seed-{number}"), seed).expect("cannot write a seed");
        }
    }
}

libfuzzer_sys::fuzz_target!(init: plant_seeds(), |input: &[u8]| (TARGET.run)(input));
