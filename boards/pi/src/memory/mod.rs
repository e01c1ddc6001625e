//! The address space: who owns what, how it is mapped, and the Rust heap.

pub mod allocator;
pub mod map;
pub mod mmu;
pub mod probe;
mod slabs;
pub mod stacks;
pub mod uncached;

core::arch::global_asm!(include_str!("copy.s"));
