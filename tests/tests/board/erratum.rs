//! Cortex-A53 erratum 835769: a 64-bit multiply-accumulate that directly follows a memory access
//! can give a wrong result, unless it uses what was loaded.

use crate::{LOAD_ADDRESS, kernel_words};

fn register(word: u32, lowest_bit: u32) -> u32 {
    word >> lowest_bit & 0x1f
}

fn is_at_risk(first: u32, second: u32) -> bool {
    const ZERO: u32 = 31;
    let accumulates = second >> 24 == 0x9b
        && matches!(second >> 21 & 7, 0 | 1 | 5)
        && register(second, 10) != ZERO;
    let accesses_memory = first & 0x0a00_0000 == 0x0800_0000;
    let loads_one_integer = first & 0x3ec0_0000 == 0x3840_0000;
    let uses_it = [5, 10, 16].iter().any(|&bit| register(second, bit) == register(first, 0));
    accumulates && accesses_memory && !(loads_one_integer && uses_it)
}

/// The cure is a flag of the compiler, which cannot reach Rust's ready-built `core`. Its parser of
/// floats has such a pair, so the kernel uses `fast_float2` in place of `str::parse`.
#[test]
fn no_instruction_of_the_kernel_is_at_risk() {
    // ldr x8, [x0], and then madd x0, x2, x1, x3
    assert!(is_at_risk(0xf940_0008, 0x9b01_0c40));
    let words = kernel_words();
    let code = &words[..code_length(&words)];
    let places = code.windows(2).zip((LOAD_ADDRESS..).step_by(4));
    let at_risk: Vec<_> = places.filter(|(pair, _)| is_at_risk(pair[0], pair[1])).collect();
    assert!(at_risk.is_empty(), "{at_risk:x?}");
}

/// In words. The image's header says where its constants start.
fn code_length(words: &[u32]) -> usize {
    words[1] as usize / 4
}
