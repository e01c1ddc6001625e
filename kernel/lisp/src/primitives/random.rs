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
fn random_word(state: &mut u64) -> u64 {
    *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let scramble =
        |word: u64, (shift, factor): (u32, u64)| (word ^ word >> shift).wrapping_mul(factor);
    [(30, 0xbf58_476d_1ce4_e5b9), (27, 0x94d0_49bb_1331_11eb), (31, 1)]
        .into_iter()
        .fold(*state, scramble)
}

fn random(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let bound = arguments.optional(0).map_or_else(|| lisp.float(1.0), Ok)?;
    let mut state = lisp.random_state();
    let number = lisp.random_below(bound, &mut state);
    lisp.world.random_state = state;
    number
}

impl Lisp {
    /// That of the machine's own generator.
    pub fn random_state(&self) -> u64 {
        self.world.random_state
    }

    pub fn random_below(&mut self, bound: Value, state: &mut u64) -> Outcome {
        match (bound.as_fixnum(), bound.as_float(), bound.as_bignum()) {
            (Some(bound @ 1..), ..) => {
                let scaled = u128::from(random_word(state)) * bound as u128;
                self.integer((scaled >> 64) as i64)
            }
            (_, Some(bound), _) if bound > 0.0 => {
                let fraction = (random_word(state) >> 11) as f64 / (1u64 << 53) as f64;
                self.float(fraction * bound)
            }
            (.., Some((false, words))) => {
                // A spare word makes the bias of the remainder negligible.
                let noise: Vec<u64> = (0..=words.len()).map(|_| random_word(state)).collect();
                let bound = IBig::from(UBig::from_words(words));
                let (_, rest) = self.division(UBig::from_words(&noise).into(), &bound)?;
                self.big_integer(&rest)
            }
            _ => Err(self.expected("a positive number", bound)),
        }
    }
}

fn seed(lisp: &mut Lisp, seed: Value) -> Outcome {
    lisp.world.random_state =
        seed.as_fixnum().ok_or_else(|| lisp.expected("a small integer", seed))? as u64;
    Ok(seed)
}
