//! Size classes: small objects come and go in constant time, without fragmenting the big heap.
//!
//! A slab is a header followed by slots of one size. It is aligned to its own size, so a slot's
//! address leads to its header. Each class lists exactly those of its slabs that have room.
//! An empty slab goes back to the big heap, unless it is the only one on its list.

use core::{alloc::Layout, ptr::NonNull};

const GRAIN: usize = 16;
/// Above this, a slot is as big as it can be without the slab holding fewer.
const LARGEST_EXACT_SLOT: usize = 1024;
const ROOM: usize = SLAB.size() - size_of::<Slab>();
const LARGEST_SLOT: usize = ROOM / 2 / GRAIN * GRAIN;
const SLAB: Layout = match Layout::from_size_align(16 << 10, 16 << 10) {
    Ok(layout) => layout,
    Err(_) => unreachable!(),
};

/// The heap that slabs and large objects come from.
///
/// # Safety
///
/// A block must fit its layout, and belong to the caller until it is freed.
pub unsafe trait Backing {
    fn allocate(&mut self, layout: Layout) -> Option<NonNull<u8>>;

    /// # Safety
    ///
    /// `block` must have come from `allocate` with this layout, and not be used again.
    unsafe fn free(&mut self, block: NonNull<u8>, layout: Layout);
}

type Link<T> = Option<NonNull<T>>;

#[repr(align(16))]
struct Slab {
    previous: Link<Slab>,
    next: Link<Slab>,
    /// Slots that were used and freed. Each holds the link to the next.
    freed: Link<u8>,
    /// The offset of the first slot that has never been used.
    fresh: usize,
    slots_in_use: usize,
}

impl Slab {
    fn is_full(&self, slot_size: usize) -> bool {
        self.freed.is_none() && self.fresh + slot_size > SLAB.size()
    }
}

pub struct Slabs<B> {
    with_room: [Link<Slab>; LARGEST_SLOT / GRAIN + 1],
    pub backing: B,
}

// SAFETY: the pointers lead only to slabs that this value owns.
unsafe impl<B: Send> Send for Slabs<B> {}

/// Slots of class `n` are `n * GRAIN` bytes long.
#[inline]
fn class_of(layout: Layout) -> Option<usize> {
    let grains = layout.size().max(1).div_ceil(GRAIN);
    match layout.size() {
        _ if layout.align() > GRAIN => None,
        ..=LARGEST_EXACT_SLOT => Some(grains),
        size => (size <= LARGEST_SLOT).then(|| ROOM / GRAIN / (ROOM / GRAIN / grains)),
    }
}

/// A large object takes the room of so many slabs. Then every gap in the big heap can hold a slab,
/// and its list of gaps, which it searches from the start, stays short.
fn in_slabs(layout: Layout) -> Layout {
    layout.align_to(SLAB.align()).map_or(layout, |aligned| aligned.pad_to_align())
}

impl<B: Backing> Slabs<B> {
    pub const fn new(backing: B) -> Self {
        Self { with_room: [None; _], backing }
    }

    #[inline(always)]
    pub fn allocate(&mut self, layout: Layout) -> Option<NonNull<u8>> {
        let Some(class) = class_of(layout) else { return self.backing.allocate(in_slabs(layout)) };
        let slab = self.with_room[class].or_else(|| self.add_slab(class))?;
        // SAFETY: a listed slab is live and has room, so it has either a freed slot, which holds
        // a link, or a fresh one inside its bounds.
        unsafe {
            let header = &mut *slab.as_ptr();
            let slot = if let Some(slot) = header.freed {
                header.freed = slot.cast().read();
                slot
            } else {
                let slot = slab.cast::<u8>().add(header.fresh);
                header.fresh += class * GRAIN;
                slot
            };
            header.slots_in_use += 1;
            if header.is_full(class * GRAIN) {
                self.unlist(class, slab);
            }
            Some(slot)
        }
    }

    /// # Safety
    ///
    /// `block` must have come from `allocate` with this layout, and not be used again.
    #[inline(always)]
    pub unsafe fn free(&mut self, block: NonNull<u8>, layout: Layout) {
        // SAFETY: the layout says where `allocate` took the block from. If that was a slab, the
        // slab is still live because this slot is in use, and it is listed unless it is full.
        unsafe {
            let Some(class) = class_of(layout) else {
                return self.backing.free(block, in_slabs(layout));
            };
            let slab = block.sub(block.addr().get() % SLAB.size()).cast::<Slab>();
            if slab.as_ref().is_full(class * GRAIN) {
                self.list(class, slab);
            }
            let header = &mut *slab.as_ptr();
            block.cast().write(header.freed.replace(block));
            header.slots_in_use -= 1;
            if header.slots_in_use == 0 && (header.previous.is_some() || header.next.is_some()) {
                self.unlist(class, slab);
                self.backing.free(slab.cast(), SLAB);
            }
        }
    }

    #[cold]
    fn add_slab(&mut self, class: usize) -> Link<Slab> {
        let slab = self.backing.allocate(SLAB)?.cast();
        let fresh = size_of::<Slab>();
        // SAFETY: the block is ours, and big and aligned enough for a header.
        unsafe {
            slab.write(Slab { previous: None, next: None, freed: None, fresh, slots_in_use: 0 });
            self.list(class, slab);
        }
        Some(slab)
    }

    /// # Safety
    ///
    /// `slab` must be live and on no list.
    unsafe fn list(&mut self, class: usize, mut slab: NonNull<Slab>) {
        let next = self.with_room[class].replace(slab);
        // SAFETY: `slab` is live, and so is every listed slab.
        unsafe {
            slab.as_mut().previous = None;
            slab.as_mut().next = next;
            if let Some(mut next) = next {
                next.as_mut().previous = Some(slab);
            }
        }
    }

    /// # Safety
    ///
    /// `slab` must be on the list of `class`.
    unsafe fn unlist(&mut self, class: usize, slab: NonNull<Slab>) {
        // SAFETY: every listed slab is live.
        unsafe {
            let Slab { previous, next, .. } = *slab.as_ptr();
            match previous {
                Some(mut previous) => previous.as_mut().next = next,
                None => self.with_room[class] = next,
            }
            if let Some(mut next) = next {
                next.as_mut().previous = previous;
            }
        }
    }
}
