//! The Rust heap: slabs for small objects, in front of a first-fit list for the rest.
//!
//! Rust cannot recover from a failed allocation. So a quarter of the heap is a reserve, and
//! using it asks Lisp to abandon what it is doing while there is still room to unwind.
//! After each such alarm a little more goes unremarked, so that the user can still type the
//! form that lets go of the hoard.

use core::{
    alloc::{GlobalAlloc, Layout},
    ops::Range,
    ptr::{self, NonNull},
};

use linked_list_allocator::Heap;
use scute_hal::Cause;
use spin::mutex::SpinMutex;

use super::slabs::{Backing, Slabs};
use crate::ATTENTION;

const GRACE: usize = 256 << 10;

struct Heaps {
    ordinary: Heap,
    reserve: Heap,
    /// How much of the reserve may be in use before the next alarm.
    tolerated: usize,
}

// SAFETY: `Heap` hands out blocks of the layout asked for, each to one owner.
unsafe impl Backing for Heaps {
    fn allocate(&mut self, layout: Layout) -> Option<NonNull<u8>> {
        self.ordinary.allocate_first_fit(layout).ok().or_else(|| {
            let block = self.reserve.allocate_first_fit(layout).ok()?;
            if self.reserve.used() > self.tolerated {
                ATTENTION.raise(Cause::LowMemory);
                self.tolerated = (self.reserve.used() + GRACE).min(self.reserve.size() / 2);
            }
            Some(block)
        })
    }

    unsafe fn free(&mut self, block: NonNull<u8>, layout: Layout) {
        let is_reserve = block.as_ptr() >= self.reserve.bottom();
        let heap = if is_reserve { &mut self.reserve } else { &mut self.ordinary };
        // SAFETY: its address shows that this heap gave the block out.
        unsafe { heap.deallocate(block, layout) };
        self.tolerated = self.tolerated.min(self.reserve.used() + GRACE);
    }
}

struct Allocator(SpinMutex<Slabs<Heaps>>);

#[global_allocator]
static ALLOCATOR: Allocator = Allocator(SpinMutex::new(Slabs::new(Heaps {
    ordinary: Heap::empty(),
    reserve: Heap::empty(),
    tolerated: 0,
})));

/// # Safety
///
/// Call it once, with RAM that nothing else will ever use.
pub unsafe fn init(memory: Range<usize>) {
    let reserve_size = memory.len() / 4;
    let heaps = &mut ALLOCATOR.0.lock().backing;
    // SAFETY: these are two separate parts of the caller's RAM.
    unsafe {
        heaps.ordinary.init(memory.start as *mut u8, memory.len() - reserve_size);
        heaps.reserve.init((memory.end - reserve_size) as *mut u8, reserve_size);
    }
}

// SAFETY: `Slabs` hands out blocks of the layout asked for, each to one owner.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.0.lock().allocate(layout).map_or(ptr::null_mut(), NonNull::as_ptr)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller got `block` from `alloc`, with this layout.
        unsafe { self.0.lock().free(NonNull::new_unchecked(block), layout) }
    }
}
