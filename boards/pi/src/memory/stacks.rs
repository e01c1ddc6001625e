//! The stacks, which get their RAM a page at a time from one pool, as they first touch it.
//!
//! Each has a *slot* of addresses, which starts with a guard that is never mapped. So a task that
//! stays shallow costs a few pages, and yet any one of them can go deep.
//!
//! The fault handler takes pages, and may run in the middle of any other code that uses more
//! stack. So `release`, which gives them back, first makes sure that it needs none.

use core::{
    arch::asm,
    mem::MaybeUninit,
    ops::Range,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use scute_hal::Paging;

use super::{
    map::{BLOCK, PAGE, STACK_GUARD, STACK_SLOT, STACKS},
    mmu::{self, ENTRIES, REGION},
};
use crate::ATTENTION;

pub const PAGING: Paging = Paging { reserve, release, spare_bytes };

/// The bytes that `dc zva` clears, on a Cortex-A53 and on a Cortex-A72.
const ZEROED_AT_ONCE: usize = 64;

/// The first is the kernel's own.
static SLOTS_TAKEN: AtomicUsize = AtomicUsize::new(1);
/// The table of gigabytes.
static ROOT: AtomicUsize = AtomicUsize::new(0);
/// The pool's next page that has never been used.
static FRONTIER: AtomicUsize = AtomicUsize::new(0);
/// The first page that has been given back, or zero. Each starts with the address of the next.
static FREE: AtomicUsize = AtomicUsize::new(0);
static SPARE_PAGES: AtomicUsize = AtomicUsize::new(0);

/// A word of a table or of a free page, at its physical address.
#[derive(Clone, Copy)]
struct Word(usize);

impl Word {
    fn get(self) -> usize {
        // SAFETY: words are made only from the root table and from the pool, which are mapped at
        // their physical addresses, and which only this file uses.
        unsafe { (self.0 as *const usize).read_volatile() }
    }

    fn set(self, value: usize) {
        // SAFETY: likewise.
        unsafe { (self.0 as *mut usize).write_volatile(value) }
    }

    /// The entry for `address`, in a table whose entries each cover `span`.
    fn of_table(table: usize, address: usize, span: usize) -> Word {
        Word(table + address / span % ENTRIES * size_of::<usize>())
    }

    fn target(self) -> Option<usize> {
        mmu::target_of(self.get())
    }
}

/// # Safety
///
/// `root` is the empty table for the stacks' region, and nothing else will use the pool.
pub unsafe fn init(root: usize, pool: Range<usize>) {
    ROOT.store(root, Relaxed);
    FRONTIER.store(pool.start, Relaxed);
    SPARE_PAGES.store(pool.len() / PAGE, Relaxed);
}

fn spare_bytes() -> usize {
    SPARE_PAGES.load(Relaxed) * PAGE
}

fn reserve(bytes: usize) -> Option<&'static mut [MaybeUninit<u8>]> {
    let slot = SLOTS_TAKEN.load(Relaxed);
    if bytes > STACK_SLOT - STACK_GUARD.len() || slot == REGION / STACK_SLOT {
        return None;
    }
    SLOTS_TAKEN.store(slot + 1, Relaxed);
    let start = STACK_GUARD.end + slot * STACK_SLOT;
    // SAFETY: a slot is given out once, and `grow` makes it behave as memory.
    Some(unsafe { core::slice::from_raw_parts_mut(start as *mut _, bytes) })
}

/// It is all zeros, as a table must be. In a stack, old words would mislead the collector.
fn take_page() -> Option<usize> {
    SPARE_PAGES.store(SPARE_PAGES.load(Relaxed).checked_sub(1)?, Relaxed);
    let page = match FREE.load(Relaxed) {
        0 => FRONTIER.fetch_add(PAGE, Relaxed),
        page => FREE.swap(Word(page).get(), Relaxed),
    };
    for line in (page..page + PAGE).step_by(ZEROED_AT_ONCE) {
        // SAFETY: the line is within a page of the pool that nothing uses.
        unsafe { asm!("dc zva, {}", in(reg) line, options(nostack, preserves_flags)) };
    }
    // SAFETY: this only waits, so that the MMU cannot see the page before it is empty.
    unsafe { asm!("dsb ishst", options(nostack)) };
    Some(page)
}

/// Empties an entry, and returns its page to the pool.
fn give_back(entry: Word) {
    if let Some(page) = entry.target() {
        entry.set(0);
        Word(page).set(FREE.swap(page, Relaxed));
        SPARE_PAGES.fetch_add(1, Relaxed);
    }
}

/// The table that an entry leads to, which is made if need be.
fn table_at(entry: Word) -> Option<usize> {
    if entry.target().is_none() {
        entry.set(mmu::table_entry(take_page()?));
    }
    entry.target()
}

/// For the fault handler: maps the page of `address`, if that is a stack's and there is RAM for it.
pub fn grow(address: usize) -> Option<()> {
    let offset = address.checked_sub(STACKS)?;
    if offset / STACK_SLOT >= SLOTS_TAKEN.load(Relaxed) || is_in_a_guard(address) {
        return None;
    }
    let blocks = table_at(Word::of_table(ROOT.load(Relaxed), address, BLOCK * ENTRIES))?;
    let pages = table_at(Word::of_table(blocks, address, BLOCK))?;
    let entry = Some(Word::of_table(pages, address, PAGE)).filter(|entry| entry.get() == 0)?;
    entry.set(mmu::data_page_entry(take_page()?));
    // SAFETY: this only waits until the MMU can see the entry.
    unsafe { asm!("dsb ishst", "isb", options(nostack)) };
    if spare_bytes() < Paging::SCARCE {
        ATTENTION.nudge();
    }
    Some(())
}

pub fn is_in_a_guard(address: usize) -> bool {
    (STACKS..STACKS + REGION).contains(&address)
        && (address - STACKS) % STACK_SLOT < STACK_GUARD.len()
}

fn release(memory: &mut [MaybeUninit<u8>]) {
    let Range { start, end } = memory.as_mut_ptr_range();
    let pages = start.addr().next_multiple_of(PAGE)..end.addr() / PAGE * PAGE;
    if !(STACKS..STACKS + REGION).contains(&pages.start) {
        return;
    }
    // SAFETY: this only reads below the stack pointer, so that the page there is mapped.
    unsafe { asm!("ldr {0}, [sp]", "ldur {0}, [sp, #-256]", out(reg) _, options(readonly)) };
    let spare_before = spare_bytes();
    for block in (pages.start / BLOCK * BLOCK..pages.end).step_by(BLOCK) {
        release_in_block(pages.start.max(block)..pages.end.min(block + BLOCK));
    }
    if spare_bytes() != spare_before {
        // SAFETY: this only makes the CPU forget translations.
        unsafe { asm!("dsb ishst", "tlbi vmalle1", "dsb ish", "isb", options(nostack)) };
    }
}

#[inline(always)]
fn release_in_block(pages: Range<usize>) -> Option<()> {
    let blocks = Word::of_table(ROOT.load(Relaxed), pages.start, BLOCK * ENTRIES).target()?;
    let block = Word::of_table(blocks, pages.start, BLOCK);
    let table = block.target()?;
    let is_whole = pages.len() == BLOCK;
    pages.step_by(PAGE).for_each(|page| give_back(Word::of_table(table, page, PAGE)));
    is_whole.then(|| give_back(block))
}
