//! The size classes touch no hardware, so they are tested on the desktop.

#[path = "../src/memory/slabs.rs"]
mod slabs;

use std::{alloc::Layout, ptr::NonNull, slice};

use slabs::{Backing, Slabs};

#[derive(Default)]
struct Counting {
    bytes: usize,
}

// SAFETY: every block comes from the system's allocator.
unsafe impl Backing for Counting {
    fn allocate(&mut self, layout: Layout) -> Option<NonNull<u8>> {
        self.bytes += layout.size();
        // SAFETY: no test asks for zero bytes.
        NonNull::new(unsafe { std::alloc::alloc(layout) })
    }

    unsafe fn free(&mut self, block: NonNull<u8>, layout: Layout) {
        self.bytes -= layout.size();
        // SAFETY: the caller got the block from `allocate`.
        unsafe { std::alloc::dealloc(block.as_ptr(), layout) }
    }
}

/// A block filled with one byte, to show whether anything else writes on it.
struct Marked(NonNull<u8>, Layout, u8);

impl Marked {
    fn new(slabs: &mut Slabs<Counting>, layout: Layout, mark: u8) -> Self {
        let block = slabs.allocate(layout).unwrap();
        assert_eq!(block.addr().get() % layout.align(), 0);
        // SAFETY: the block is ours, and this long.
        unsafe { block.write_bytes(mark, layout.size()) };
        Self(block, layout, mark)
    }

    fn check_and_free(self, slabs: &mut Slabs<Counting>) {
        let Self(block, layout, mark) = self;
        // SAFETY: `new` allocated and filled the block, and `self` is consumed.
        unsafe {
            assert!(
                slice::from_raw_parts(block.as_ptr(), layout.size()).iter().all(|&b| b == mark)
            );
            slabs.free(block, layout);
        }
    }
}

#[test]
fn blocks_never_overlap_and_empty_slabs_go_back() {
    let mut slabs = Slabs::new(Counting::default());
    let mut live = Vec::new();
    let mut random = fastrand::Rng::with_seed(1);
    let mut below = |limit: usize| random.usize(..limit);
    for round in 0..200_000 {
        if live.is_empty() || below(5) < 3 {
            let (largest, alignment) = if round % 50 == 0 { (20_000, 6) } else { (1100, 5) };
            let layout =
                Layout::from_size_align(1 + below(largest), 1 << below(alignment)).unwrap();
            live.push(Marked::new(&mut slabs, layout, round as u8));
        } else {
            live.swap_remove(below(live.len())).check_and_free(&mut slabs);
        }
    }
    assert!(slabs.backing.bytes > 16 << 20);
    live.into_iter().for_each(|block| block.check_and_free(&mut slabs));
    assert_eq!(slabs.backing.bytes, (64 + 14) * (16 << 10), "one slab stays for each class");
}
