//! What is kept beside a function's machine code.

use alloc::collections::BTreeSet;
use alloc::{rc::Rc, vec::Vec};
use core::ops::Range;

use scute_heap::{Code, Symbol};
use scute_lisp::{Dependant, Function};

use crate::graph::{BlockId, Context, Frame, Local, Named};
use crate::lessons::Lesson;

pub struct Compiled {
    pub function: Function,
    /// For a closed function, the variables that it or anything it reaches uses free.
    pub free: Option<BTreeSet<Symbol>>,
    pub map: Map,
    pub frames: Vec<Frame>,
    pub contexts: Vec<Context>,
    pub variables: Vec<Named>,
    /// The words that are instructions.
    pub length: usize,
    pub dependant: Rc<Dependant>,
    /// If it has patches. The world holds it only weakly.
    pub _assumptions: Option<Rc<Dependant>>,
}

/// Tells unwinding, the debugger and the profiler about positions in the code, which count words.
#[derive(Default)]
pub struct Map {
    pub frame_size: usize,
    /// In order of position.
    pub sites: Vec<Site>,
    pub whereabouts: Vec<(Local, Whereabouts)>,
    /// The slots of the locals that are always in them.
    pub pinned: Vec<(Local, u16)>,
    /// The instructions to put in, and where, if what it assumes ceases to hold.
    pub patches: Vec<(usize, u32)>,
    pub lessons: Vec<Lesson>,
    handlers: Vec<(BlockId, usize)>,
    /// Where the code of each inlined call starts, and where its caller's resumes.
    frame_changes: Vec<(u32, Option<u32>)>,
}

/// A place that a call returns to.
#[derive(Clone)]
pub struct Site {
    pub position: u32,
    pub context: u32,
    /// If not, just the link has been pushed.
    pub has_frame: bool,
    /// A bit for each general register that may hold something wanted.
    pub registers: u32,
    pub whereabouts: Range<u32>,
}

impl Site {
    pub const LEAST_FRAME: usize = 16;
}

#[derive(Clone, Copy)]
pub enum Whereabouts {
    Register(u8),
    Slot(u16),
}

impl Map {
    /// With room for about as much as so many blocks come to.
    pub fn for_blocks(count: usize) -> Map {
        let sites = Vec::with_capacity(2 * count);
        Map { sites, whereabouts: Vec::with_capacity(4 * count), ..Map::default() }
    }

    pub fn note_frame(&mut self, position: usize, frame: Option<u32>) {
        if self.frame_changes.last().is_none_or(|&(_, last)| last != frame) {
            self.frame_changes.push((position as u32, frame));
        }
    }

    pub fn frame_at(&self, position: usize) -> Option<u32> {
        let after = self.frame_changes.partition_point(|&(start, _)| start as usize <= position);
        self.frame_changes.get(after.checked_sub(1)?)?.1
    }

    pub fn note_handler(&mut self, block: BlockId) {
        self.handlers.push((block, 0));
    }

    pub fn locate_handlers(&mut self, position_of: impl Fn(BlockId) -> Option<usize>) {
        self.handlers.iter_mut().for_each(|(block, position)| {
            *position = position_of(*block).expect("a handler has code")
        });
    }

    pub fn handler(&self, block: BlockId) -> usize {
        self.handlers
            .iter()
            .find(|&&(other, _)| other == block)
            .expect("a guard comes before its body")
            .1
    }

    pub fn site_at(&self, position: usize) -> Option<&Site> {
        self.sites
            .binary_search_by_key(&position, |site| site.position as usize)
            .ok()
            .map(|index| &self.sites[index])
    }
}

impl Compiled {
    /// The tables have stopped growing, and stay in the working space for as long as the code.
    pub fn shrink(&mut self) {
        self.frames.shrink_to_fit();
        self.contexts.shrink_to_fit();
        self.variables.shrink_to_fit();
        self.map.sites.shrink_to_fit();
        self.map.whereabouts.shrink_to_fit();
        self.map.frame_changes.shrink_to_fit();
    }

    /// Hold the code for as long as this is used.
    pub fn of_code(code: Code) -> Option<Rc<Compiled>> {
        code.kept().as_foreign()?.get()
    }

    pub fn of(function: Function) -> Option<Rc<Compiled>> {
        Compiled::of_code(function.code().as_code()?)
    }
}

pub fn is_known_open(function: Function) -> bool {
    match Compiled::of(function) {
        Some(compiled) => compiled.free.is_none(),
        None => function.tree().is_some_and(|tree| tree.is_surely_open.get()),
    }
}

/// Where a direct call goes.
pub fn direct_entry(function: Function) -> usize {
    function.code().as_code().expect("the function is compiled").span().start
        + crate::emit::ENTRY_BYTES
}
