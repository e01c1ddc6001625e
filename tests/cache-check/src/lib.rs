//! A QEMU plugin that catches new code being run without its cache maintenance.
//!
//! A real core fetches instructions through a cache that does not see stores. QEMU has no caches,
//! so it runs such code happily, and only a model of them can tell. It needs QEMU 9 or later:
//!
//! ```text
//! qemu-system-aarch64 ... -plugin libscute_cache_check.so,loaded=BYTES,report=FILE
//! ```
//!
//! Code below the address `loaded` was there before the caches were on. All other code is checked,
//! wherever it is. `FILE` is written when QEMU quits.

pub mod caches;
// Only QEMU has the functions that these call.
#[cfg(not(test))]
mod plugin;
#[cfg(not(test))]
mod qemu;
