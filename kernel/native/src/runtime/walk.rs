//! Reads the frames of compiled calls, by their maps, and changes nothing.
//!
//! When compiled code calls Rust, it leaves an *exit* on the stack: its return address and the top
//! of the binding stack. The frames above that lead to where Rust called in, and so to the last exit.

use alloc::{rc::Rc, vec::Vec};

use scute_heap::{Code, Kind, Mark, Value};
use scute_lisp::{ActiveCall, ActiveVariable, Lisp, Location, Visitor};

use super::{Runtime, Stub};
use crate::compiled::{Compiled, Site, Whereabouts};
use crate::graph::{Context, Home, Named, Operand};

/// These describe the frames that `stubs.s` makes.
pub const EXIT_SIZE: usize = 16;
const CHAIN_FRAME: usize = 32;
const LAST_EXIT_IN_ENTRY_FRAME: usize = 160;
/// Below a slow path's exit are x0 to x12, then other things, and then x19 to x21.
const LOW_REGISTERS: usize = 224;
const HIGH_REGISTERS: usize = 32;

/// A word of a frame.
pub fn read<T: Copy>(address: usize) -> T {
    // SAFETY: every address comes from an exit of the running task and from the maps of the code
    // above it, so it is a word of a frame that is still there, and the map says what it holds.
    unsafe { (address as *const T).read() }
}

/// A place between two frames.
#[derive(Clone, Copy)]
pub struct Cursor {
    /// Where the last call returns to, and the stack pointer there.
    pub address: usize,
    pub stack: usize,
    pub bindings: Mark,
}

impl Cursor {
    pub fn at_exit(exit: usize) -> Cursor {
        Cursor { address: read(exit), stack: exit + EXIT_SIZE, bindings: read(exit + 8) }
    }

    /// Goes past any chains of tail calls. Says whether a compiled call comes next, and not Rust.
    pub fn finds_call(&mut self, runtime: &Runtime) -> bool {
        while self.address == runtime.stubs.address(Stub::ChainEnd) {
            let stack = self.stack + CHAIN_FRAME;
            *self = Cursor { stack, ..Cursor::at_exit(self.stack) };
        }
        self.address != runtime.stubs.address(Stub::Entered)
    }
}

/// The frame of one compiled call, with those that are inlined in it.
pub struct Activation {
    pub compiled: Rc<Compiled>,
    /// The address of its code.
    pub start: usize,
    site: Site,
    pub context: Context,
    cursor: Cursor,
}

impl Activation {
    pub fn at(cursor: Cursor, lisp: &Lisp, runtime: &Runtime) -> Activation {
        let (start, compiled) = runtime.code_before(cursor.address, lisp);
        let site = compiled.map.site_at((cursor.address - start) / 4);
        let site = site.expect("every call has a site").clone();
        Activation {
            context: compiled.contexts[site.context as usize],
            compiled,
            start,
            site,
            cursor,
        }
    }

    pub fn size(&self) -> usize {
        if self.site.has_frame { self.compiled.map.frame_size } else { Site::LEAST_FRAME }
    }

    /// The address of the innermost guard's handler, and how many of the call's bindings it keeps.
    pub fn handler(&self) -> Option<(usize, usize)> {
        let handler = self.context.handler?;
        Some((self.start + 4 * self.compiled.map.handler(handler.block), handler.bindings as usize))
    }

    /// Where this frame is left, and so many more that are just like it.
    pub fn beyond(&self, frames: usize) -> Cursor {
        let Cursor { stack, bindings, .. } = self.cursor;
        Cursor {
            address: read(stack + (frames - 1) * self.size()),
            stack: stack + frames * self.size(),
            bindings: bindings.offset(-((self.context.bindings * frames) as isize)),
        }
    }

    /// How the debugger knows this call: by the last word of its frame.
    pub fn identity(&self) -> usize {
        self.cursor.stack + self.size() - 8
    }

    /// The numbers of its frames, innermost first, each with the line that it has got to.
    pub fn frames(&self) -> impl Iterator<Item = (u32, u32)> {
        let innermost = self.context.frame.map(|frame| (frame, self.context.line));
        core::iter::successors(innermost, |&(frame, _)| {
            let frame = &self.compiled.frames[frame as usize];
            Some((frame.caller?, frame.callers_line))
        })
    }

    /// Innermost first.
    fn variables(&self, frame: u32) -> impl Iterator<Item = &Named> {
        let named = |index: Option<u32>| Some(&self.compiled.variables[index? as usize]);
        core::iter::successors(named(self.context.variable), move |variable| named(variable.outer))
            .filter(move |variable| variable.frame == frame)
    }

    /// `None` for one that has been lost. The bindings of inner calls must have been undone.
    pub fn arguments(&self, frame: u32) -> impl Iterator<Item = Option<Value>> {
        let parameter = move |index| self.variables(frame).find(|it| it.parameter == Some(index));
        (0..).map_while(parameter).map(|parameter| match self.locate(parameter) {
            Location::Unchangeable(value) => Some(value),
            Location::Quoted(cell) | Location::Cell(cell) => Some(cell.get(0)),
            Location::Bound(_) => Some(parameter.symbol.value()).filter(|&it| it != Value::UNBOUND),
            _ => None,
        })
    }

    fn locate(&self, variable: &Named) -> Location {
        let location = match variable.home {
            Home::Dynamic(index, _) if index < self.context.bindings => {
                Some(Location::Bound(self.beyond(1).bindings.offset(index as isize)))
            }
            Home::Operand(Operand::Quoted(cell)) | Home::Dynamic(_, Operand::Quoted(cell)) => {
                Some(Location::Quoted(cell))
            }
            Home::Operand(operand) | Home::Dynamic(_, operand) => {
                self.value(operand).map(Location::Unchangeable)
            }
            Home::Cell(cell) => {
                self.value(cell).and_then(|it| it.as_record(Kind::Cell)).map(Location::Cell)
            }
        };
        location.unwrap_or(Location::Lost)
    }

    fn value(&self, operand: Operand) -> Option<Value> {
        let Some(local) = operand.local() else { return operand.value() };
        let map = &self.compiled.map;
        let range = self.site.whereabouts.start as usize..self.site.whereabouts.end as usize;
        let live = map.whereabouts[range].iter().find(|&&(other, _)| other == local).map(|it| it.1);
        let pinned = || {
            let slot = map.pinned.iter().find(|&&(other, _)| other == local);
            slot.filter(|_| self.site.has_frame).map(|it| Whereabouts::Slot(it.1))
        };
        // Only a slow path has locals in registers, and its frame is just above its exit.
        let exit = self.cursor.stack - EXIT_SIZE;
        Some(read(match live.or_else(pinned)? {
            Whereabouts::Slot(offset) => self.cursor.stack + usize::from(offset),
            Whereabouts::Register(number @ ..=12) => exit - LOW_REGISTERS + 8 * usize::from(number),
            Whereabouts::Register(number) => exit - HIGH_REGISTERS + 8 * usize::from(number - 19),
        }))
    }

    fn visit(&self, visit: Visitor) -> bool {
        self.frames().all(|(frame, line)| {
            let is_inlined = frame != 0;
            let variables = || {
                let variables = self.variables(frame).map(|variable| ActiveVariable {
                    symbol: variable.symbol,
                    has_name: variable.has_name,
                    parameter: variable.parameter.map(|index| index as usize),
                    is_dynamic: variable.is_dynamic,
                    location: self.locate(variable),
                });
                let mut variables: Vec<ActiveVariable> = variables.collect();
                variables.reverse();
                variables
            };
            // A call that has replaced the outermost can be left as that could.
            let has_replaced = self.compiled.frames[frame as usize].caller.is_none();
            visit(&ActiveCall {
                function: self.compiled.frames[frame as usize].function,
                line,
                address: self.identity(),
                is_inlined: is_inlined && !has_replaced,
                may_hide_variables: is_inlined || self.compiled.free.is_some(),
                bindings: self.beyond(1).bindings,
                variables: &variables,
            })
        })
    }
}

impl Runtime {
    /// The start of the code that returns to `address`, and what is known of it.
    fn code_before(&self, address: usize, lisp: &Lisp) -> (usize, Rc<Compiled>) {
        // One error may pass through millions of calls of the same function.
        let mut last = self.last_code.borrow_mut();
        if let Some((start, compiled)) = &*last
            && let Some(compiled) = compiled.upgrade()
            && (start + 1..=start + 4 * compiled.length).contains(&address)
        {
            return (*start, compiled);
        }
        let code = lisp.heap.code_at(address - 4).expect("compiled code is called by its own kind");
        let compiled = Compiled::of_code(code).expect("it is not a stub");
        *last = Some((code.span().start, Rc::downgrade(&compiled)));
        (code.span().start, compiled)
    }
}

/// The code that has called a service.
pub fn calling_code(lisp: &Lisp) -> Code {
    let address = Cursor::at_exit(lisp.heap.exit()).address;
    lisp.heap.code_at(address - 4).expect("only compiled code calls services")
}

pub fn walk(runtime: &Runtime, lisp: &Lisp, visit: Visitor) -> bool {
    let mut exit = lisp.heap.exit();
    while exit != 0 {
        let mut cursor = Cursor::at_exit(exit);
        while cursor.finds_call(runtime) {
            let activation = Activation::at(cursor, lisp, runtime);
            if !activation.visit(visit) {
                return false;
            }
            cursor = activation.beyond(1);
        }
        exit = read(cursor.stack + LAST_EXIT_IN_ENTRY_FRAME);
    }
    true
}
