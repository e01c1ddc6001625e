//! Strands: the several lines of execution that share one heap, of which one runs at a time.
//!
//! Each has three stacks: the machine's, one of roots and one of bindings. Only the running strand's
//! bindings are in force. A strand is left only when it calls [`Heap::switch`], and the collector
//! reads the stacks of all of them.

use alloc::{boxed::Box, vec::Vec};
use core::any::TypeId;
use core::mem::{MaybeUninit, replace};
use core::ops::Range;

use crate::switch::{prepare, switch_stacks};
use crate::{Bindings, Heap, MachineStack, Roots, stack_pointer};

type Memory = &'static mut [MaybeUninit<u8>];

/// These are addresses, which take RAM only as they are used.
const MACHINE_STACK: usize = 32 << 20;
const ROOTS: usize = 2 << 20;
const BINDINGS: usize = 8 << 20;
const COLLECTOR_STACK: usize = 8 << 20;
/// Trimming the running stack leaves room for the calls that do it.
const TRIM_MARGIN: usize = 64 << 10;

/// A board's way of giving stacks their RAM a page at a time.
#[derive(Clone, Copy)]
pub struct Paging {
    /// Addresses that get RAM when they are first used.
    pub reserve: fn(usize) -> Option<Memory>,
    /// Takes back the RAM of the whole pages in it.
    pub release: fn(&mut [MaybeUninit<u8>]),
}

/// The number of a strand. That of one which has ended is used again.
pub type StrandId = usize;

/// What holds the heap, and is handed from strand to strand with the processor.
pub trait Owner: 'static {
    fn heap(&mut self) -> &mut Heap;

    /// All that a new strand does. It returns the strand that is to run after it.
    fn run_strand(&mut self) -> StrandId;
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Running,
    Waiting,
    Ended,
}

/// While it runs, its own bindings and roots are in the [`Heap`], and these are empty.
pub(crate) struct Strand {
    state: State,
    pub machine: MachineStack,
    /// Where its machine stack was left.
    pub pointer: usize,
    pub bindings: Bindings,
    pub roots: Roots,
}

pub(crate) struct Strands {
    all: Vec<Strand>,
    running: StrandId,
    ended: Vec<StrandId>,
    /// The type and the address of the one owner that the waiting strands are borrowing.
    owner: Option<(TypeId, usize)>,
    paging: Option<Paging>,
    /// Without paging, stacks come from the Rust heap, which a desktop pages itself.
    owned: Vec<Box<[MaybeUninit<u8>]>>,
    collector_stack: Option<MachineStack>,
}

impl Strands {
    pub fn new(machine: MachineStack) -> Self {
        let first = Strand {
            state: State::Running,
            machine,
            pointer: 0,
            bindings: Bindings::EMPTY,
            roots: Roots::EMPTY,
        };
        Strands {
            all: alloc::vec![first],
            running: Heap::FIRST_STRAND,
            ended: Vec::new(),
            owner: None,
            paging: None,
            owned: Vec::new(),
            collector_stack: None,
        }
    }

    pub fn living(&self) -> impl Iterator<Item = &Strand> {
        self.all.iter().filter(|strand| strand.state != State::Ended)
    }

    fn reserve(&mut self, bytes: usize) -> Option<Memory> {
        if let Some(paging) = self.paging {
            return (paging.reserve)(bytes);
        }
        self.owned.push(Box::new_uninit_slice(bytes));
        let memory = self.owned.last_mut()?;
        // SAFETY: the box is never used again, and is dropped with all that refers to it.
        Some(unsafe { core::slice::from_raw_parts_mut(memory.as_mut_ptr(), bytes) })
    }

    fn new_strand(&mut self) -> Option<StrandId> {
        let memory = self.reserve(MACHINE_STACK + ROOTS + BINDINGS)?;
        let (machine, memory) = memory.split_at_mut(MACHINE_STACK);
        let (roots, bindings) = memory.split_at_mut(ROOTS);
        self.all.push(Strand {
            state: State::Ended,
            machine: MachineStack::new(machine),
            pointer: 0,
            bindings: Bindings::new(bindings),
            roots: Roots::new(roots),
        });
        Some(self.all.len() - 1)
    }

    /// # Safety
    ///
    /// The addresses are part of a stack, and hold nothing that is wanted.
    unsafe fn release(&self, unused: Range<usize>) {
        if let Some(paging) = self.paging {
            // SAFETY: any bytes will do for this type, and the caller says that nobody uses them.
            (paging.release)(unsafe {
                core::slice::from_raw_parts_mut(unused.start as *mut _, unused.len())
            });
        }
    }
}

impl Heap {
    /// The one that made the heap. It never ends.
    pub const FIRST_STRAND: StrandId = 0;

    /// Must come before the first collection.
    pub fn set_paging(&mut self, paging: Paging) {
        self.strands.paging = Some(paging);
    }

    #[inline]
    pub fn running_strand(&self) -> StrandId {
        self.strands.running
    }

    /// That of the running strand.
    #[inline]
    pub fn machine_stack(&self) -> MachineStack {
        self.machine_stack_of(self.strands.running)
    }

    pub fn machine_stack_of(&self, strand: StrandId) -> MachineStack {
        self.strands.all[strand].machine
    }

    /// A strand that will call [`Owner::run_strand`] when it is first switched to.
    ///
    /// # Panics
    /// If the heap has had another owner, or its owner has moved.
    pub fn new_strand<T: Owner>(owner: &mut T) -> Option<StrandId> {
        let identity = identity(owner);
        let strands = &mut owner.heap().strands;
        assert_eq!(*strands.owner.get_or_insert(identity), identity, "the heap has moved");
        let id = strands.ended.pop().or_else(|| strands.new_strand())?;
        let strand = &mut strands.all[id];
        // SAFETY: the strand has ended or is new, and is not the one that is running.
        strand.pointer = unsafe { prepare(strand.machine.top, start::<T>) };
        strand.state = State::Waiting;
        Some(id)
    }

    /// Runs another strand, and returns when some strand switches back.
    ///
    /// # Panics
    /// If that one is running or has ended, or as [`Heap::new_strand`] does.
    #[inline]
    pub fn switch<T: Owner>(owner: &mut T, to: StrandId) {
        leave(owner, State::Waiting, to);
    }

    /// Gives back the RAM of every stack beyond what it now holds.
    pub fn trim_stacks(&mut self) {
        let strands = &self.strands;
        for (id, strand) in strands.all.iter().enumerate() {
            let (pointer, roots, bindings) = match strand.state {
                State::Running => (stack_pointer() - TRIM_MARGIN, &self.stack, &self.bindings),
                State::Waiting => (strand.pointer, &strand.roots, &strand.bindings),
                State::Ended => (strand.machine.top, &strand.roots, &strand.bindings),
            };
            // SAFETY: each of these is beyond the top of its stack.
            unsafe {
                strands.release(strand.machine.bottom()..pointer);
                if id != Heap::FIRST_STRAND {
                    strands.release(roots.unused());
                    strands.release(bindings.unused());
                }
            }
        }
    }

    /// Runs the collector on a stack of its own. The running strand is then as easy to read as the
    /// others, needs no room for the collector, and is not left littered with its addresses.
    pub(crate) fn on_collector_stack(&mut self) {
        let strands = &mut self.strands;
        if strands.collector_stack.is_none() {
            strands.collector_stack = strands.reserve(COLLECTOR_STACK).map(MachineStack::new);
        }
        let stack = strands.collector_stack.expect("there are addresses for the collector's stack");
        let left_at = &raw mut strands.all[strands.running].pointer;
        // SAFETY: collections do not nest, so that stack is unused. `collect` has this borrow of the
        // heap until it switches back.
        unsafe {
            let to = prepare(stack.top, collect);
            switch_stacks(core::ptr::from_mut(self).expose_provenance(), left_at, to);
        }
    }
}

fn identity<T: Owner>(owner: &mut T) -> (TypeId, usize) {
    (TypeId::of::<T>(), core::ptr::from_mut(owner).expose_provenance())
}

fn leave<T: Owner>(owner: &mut T, state: State, to: StrandId) {
    let identity = identity(owner);
    let heap = owner.heap();
    let strands = &mut heap.strands;
    assert!(strands.owner == Some(identity), "the heap has moved");
    let [from, next] = strands.all.get_disjoint_mut([strands.running, to]).expect("it is another");
    assert!(next.state == State::Waiting, "a strand that has ended cannot run");

    heap.bindings.suspend();
    // Not `swap`, which goes a byte at a time on a target that forbids unaligned access.
    from.bindings = replace(&mut heap.bindings, replace(&mut next.bindings, Bindings::EMPTY));
    from.roots = replace(&mut heap.stack, replace(&mut next.roots, Roots::EMPTY));
    heap.bindings.resume();
    from.state = state;
    next.state = State::Running;
    strands.running = to;
    let exit = core::mem::take(&mut heap.exit);
    let frame = core::mem::take(&mut heap.frame);
    // SAFETY: a waiting strand has not run since its pointer was stored. It is inside a call that
    // borrowed this same owner, and our own borrow is not used until that is true of us in turn.
    unsafe { switch_stacks(identity.1, &raw mut from.pointer, next.pointer) };
    let heap = owner.heap();
    heap.exit = exit;
    heap.frame = frame;
}

/// # Safety
///
/// `owner` is the address of a `T` that the last strand has lent.
unsafe extern "C" fn start<T: Owner>(owner: usize) -> ! {
    // SAFETY: `leave` passes the owner, and has checked that it is the one `new_strand` had.
    let owner = unsafe { &mut *core::ptr::with_exposed_provenance_mut::<T>(owner) };
    let next = owner.run_strand();
    let heap = owner.heap();
    heap.bindings.unbind(heap.bindings.bottom());
    heap.stack.truncate(0);
    heap.strands.ended.push(heap.strands.running);
    leave(owner, State::Ended, next);
    unreachable!("a strand that has ended starts afresh")
}

/// # Safety
///
/// `heap` is the address of a heap that its running strand has lent.
unsafe extern "C" fn collect(heap: usize) -> ! {
    // SAFETY: the caller's promise.
    let heap = unsafe { &mut *core::ptr::with_exposed_provenance_mut::<Heap>(heap) };
    // SAFETY: every strand has now been left.
    unsafe { heap.collect_while_stopped() };
    let to = heap.strands.all[heap.strands.running].pointer;
    // SAFETY: that is where the strand was left, to come here.
    unsafe { switch_stacks(0, &mut 0, to) };
    unreachable!("each collection starts afresh")
}
