//! Plugins that model the caches, which QEMU lacks. They need QEMU 9 or later.
//!
//! | `-plugin libscute_plugins.so,` | Does |
//! |---|---|
//! | `loaded=BYTES,report=FILE` | Catches new code being run without its cache maintenance |
//! | `cycles=SOCKET` | Estimates a board's cycles |
//!
//! A real core fetches instructions through a cache that does not see stores. Code below the address
//! `loaded` was there before the caches were on. All other code is checked, wherever it is. `FILE`
//! is written when QEMU quits.

pub mod caches;
pub mod cycles;
// Only QEMU has the functions that these call.
#[cfg(not(test))]
mod cache_check;
#[cfg(not(test))]
mod cycle_count;
#[cfg(not(test))]
mod install;
#[cfg(not(test))]
mod qemu;
