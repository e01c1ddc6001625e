//! What a throw needs to know of the places that it has passed lately, to save reading their maps.

use core::cell::Cell;

use scute_lisp::Lisp;

use super::Runtime;
use super::walk::{Activation, Cursor};

const ENTRIES: usize = 32;

#[derive(Clone, Copy, Default)]
pub struct Passage {
    /// The return address, or zero.
    address: usize,
    pub frame_size: usize,
    /// The bindings to undo, to reach the handler or else to leave the frame.
    pub bindings: usize,
    /// Zero if there is none.
    pub handler: usize,
}

/// New code may have the addresses of dead code, so making any clears this.
#[derive(Default)]
pub struct Passages([Cell<Passage>; ENTRIES]);

impl Passages {
    pub fn clear(&self) {
        self.0.iter().for_each(|passage| passage.set(Passage::default()));
    }

    #[inline]
    pub fn at(&self, cursor: Cursor, lisp: &Lisp, runtime: &Runtime) -> Passage {
        let entry = &self.0[cursor.address / 4 % ENTRIES];
        if entry.get().address != cursor.address {
            entry.set(Passage::read(cursor, lisp, runtime));
        }
        entry.get()
    }
}

impl Passage {
    #[inline(never)]
    fn read(cursor: Cursor, lisp: &Lisp, runtime: &Runtime) -> Passage {
        let activation = Activation::at(cursor, lisp, runtime);
        let (handler, kept) = activation.handler().unwrap_or((0, 0));
        let bindings = activation.context.bindings - kept;
        Passage { address: cursor.address, frame_size: activation.size(), bindings, handler }
    }
}
