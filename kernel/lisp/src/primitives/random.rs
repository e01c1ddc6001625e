//! Random numbers, which are not fit for keeping secrets.

use alloc::vec::Vec;

use dashu_int::{IBig, UBig};
use scute_heap::{Value, Window};

use super::Code::{Many, One};
use super::{Primitive, Topic};
use crate::Lisp;
use crate::base::error::Outcome;

pub const RANDOM: Topic = Topic {
    title: "Maths",
    primitives: &[
        Primitive::new(
            "(random [bound])",
            Many(random),
            "A random number from zero up to, but not, the bound: a float if that is one or is \
             left out.",
            "(lessp (random 6) 6) => t",
        ),
        Primitive::new(
            "(randomseed integer)",
            One(seed),
            "Makes random repeat a sequence. At boot, the seed comes from the hardware.",
            "(equal (progn (randomseed 7) (random)) (progn (randomseed 7) (random))) => t",
        ),
    ],
};

/// SplitMix64.
fn random_word(lisp: &mut Lisp) -> u64 {
    lisp.world.random_state = lisp.world.random_state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let scramble =
        |word: u64, (shift, factor): (u32, u64)| (word ^ word >> shift).wrapping_mul(factor);
    [(30, 0xbf58_476d_1ce4_e5b9), (27, 0x94d0_49bb_1331_11eb), (31, 1)]
        .into_iter()
        .fold(lisp.world.random_state, scramble)
}

fn random(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let bound = arguments.optional(0).map_or_else(|| lisp.float(1.0), Ok)?;
    match (bound.as_fixnum(), bound.as_float(), bound.as_bignum()) {
        (Some(bound @ 1..), ..) => {
            let scaled = u128::from(random_word(lisp)) * bound as u128;
            lisp.integer((scaled >> 64) as i64)
        }
        (_, Some(bound), _) if bound > 0.0 => {
            let fraction = (random_word(lisp) >> 11) as f64 / (1u64 << 53) as f64;
            lisp.float(fraction * bound)
        }
        (.., Some((false, words))) => {
            // A spare word makes the bias of the remainder negligible.
            let noise: Vec<u64> = (0..=words.len()).map(|_| random_word(lisp)).collect();
            let bound = IBig::from(UBig::from_words(words));
            let (_, rest) = lisp.division(UBig::from_words(&noise).into(), &bound)?;
            lisp.big_integer(&rest)
        }
        _ => Err(lisp.expected("a positive number", bound)),
    }
}

fn seed(lisp: &mut Lisp, seed: Value) -> Outcome {
    lisp.world.random_state =
        seed.as_fixnum().ok_or_else(|| lisp.expected("a small integer", seed))? as u64;
    Ok(seed)
}
