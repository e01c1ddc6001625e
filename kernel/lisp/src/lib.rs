//! The language: reader, printer, analyser, evaluator, primitives and images.
//!
//! A typed form goes from `toplevel.rs` through `read/` to `analyse/`, which turns it into the
//! tree of `tree.rs`. That is run by `evaluate/`, or handed to a [`Compiler`]. The built-in
//! functions are declared in `primitives/`, or written in Lisp in `../library/`.
//!
//! Values may be held in local variables, but not in a `Vec` or a `Box`: see [`scute_heap`].

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod analyse;
mod arguments;
mod arity;
mod backtrace;
mod binding;
mod bookmarks;
mod built_ins;
mod call;
mod compiler;
mod declarations;
mod define;
mod dependants;
pub mod dialect;
mod equal;
mod error;
mod evaluate;
mod function;
mod hash_table;
mod help;
mod hints;
pub mod host;
mod image;
mod interruption;
mod lambda_cache;
mod library;
pub mod limits;
mod list;
mod load;
mod names;
pub mod number;
pub mod primitives;
mod print;
mod read;
mod report;
mod stream;
mod toplevel;
mod trace;
pub mod tree;
mod tripwire;
mod working_space;

use alloc::{boxed::Box, vec::Vec};
use core::any::Any;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use scute_heap::{Heap, Window};

pub use built_ins::Declaration;
pub use call::Target;
pub use compiler::Compiler;
pub use dependants::{Dependant, Part};
pub use equal::eqn;
pub use error::{Cause, Failure, Outcome, Place, Unwind};
pub use function::{Function, FunctionKind};
pub use hash_table::{HashTable, Test};
pub use help::known_names;
pub use image::BOOT_IMAGE;
pub use library::Library;
pub use list::{Items, ListBuilder};
pub use print::Style;
pub use scute_heap::{Symbol, Value};
pub use stream::Decoder;

use host::Host;
use primitives::Topic;

pub struct Config {
    pub heap: Heap,
    pub host: Box<dyn Host>,
    /// Lisp keeps its stack limit here. To interrupt it, the host stores `usize::MAX`, and is
    /// soon asked why by [`Host::take_interruption`].
    pub tripwire: &'static AtomicUsize,
    /// Primitives to add to the language's own.
    pub topics: Vec<&'static Topic>,
    /// Files of Lisp to add to the language's own.
    pub libraries: Vec<&'static Library>,
}

/// Something that `main` adds to the language.
pub struct Extension {
    pub topics: &'static [&'static Topic],
    pub libraries: &'static [&'static Library],
    /// Is called on the new Lisp, before any is run.
    pub install: Box<dyn FnOnce(&mut Lisp)>,
}

/// The heap comes first, so that generated code finds both at one address.
#[repr(C)]
pub struct Lisp {
    pub heap: Heap,
    pub host: Box<dyn Host>,
    tripwire: &'static AtomicUsize,
    names: names::Names,
    registers: Window,
    built_ins: built_ins::BuiltIns,
    dependants: dependants::Dependants,
    compiler: Option<&'static dyn Compiler>,
    is_compiling: bool,
    dialect: Option<&'static dialect::Dialect>,
    speaks_common: bool,
    /// Whether the reader has met `!=` by itself since the prompt.
    has_read_not_equal: bool,
    bookmarks: bookmarks::Bookmarks,
    streams: stream::Streams,
    errors: error::Errors,
    /// Where an [`Unwind::Go`] or an [`Unwind::Return`] is heading.
    jump: tree::Label,
    /// The number of arguments of an [`Unwind::TailCall`].
    tail_count: usize,
    settings: Settings,
    random_state: u64,
    /// Working space for long division.
    spare_limbs: Vec<u64>,
    reported_collections: u64,
    unopened_images: image::Unopened,
}

/// The part of a world that is not in the heap.
#[derive(Clone, Copy)]
struct Settings {
    radix: u32,
    float_digits: usize,
    gensyms_named: usize,
}

impl Settings {
    const INITIAL: Settings = Settings { radix: 10, float_digits: 14, gensyms_named: 0 };
}

/// The values that Lisp itself holds, at the bottom of the heap's stack.
#[derive(Clone, Copy)]
enum Register {
    /// What is being returned or thrown, the callee of a tail call, or a restart's start function.
    InFlight,
    ThrownTag,
    Unwinding,
    /// An empty holder for an unwinding that is put aside.
    SpareHolder,
    Input,
    Output,
    LambdaCache,
    Aliases,
    Count,
}

impl Lisp {
    /// Starts a cold world. It is boxed because generated code holds its address.
    ///
    /// # Panics
    /// If the heap has no room for the built-ins, or a name is declared twice.
    #[inline(never)]
    pub fn new(config: Config) -> Box<Lisp> {
        Lisp::start(config).expect("an empty heap has room for the built-ins")
    }

    fn start(
        Config { mut heap, mut host, tripwire, topics, libraries }: Config,
    ) -> Outcome<Box<Lisp>> {
        for _ in 0..Register::Count as usize {
            heap.stack.push(Value::NIL)?;
        }
        let mut lisp = Box::new(Lisp {
            names: names::Names::new(&mut heap)?,
            registers: heap.stack.window(0),
            random_state: host.entropy(),
            heap,
            host,
            tripwire,
            built_ins: Default::default(),
            dependants: Default::default(),
            compiler: None,
            is_compiling: false,
            dialect: None,
            speaks_common: false,
            has_read_not_equal: false,
            bookmarks: Default::default(),
            streams: Default::default(),
            errors: Default::default(),
            jump: Default::default(),
            tail_count: 0,
            spare_limbs: Vec::new(),
            settings: Settings::INITIAL,
            reported_collections: 0,
            unopened_images: Default::default(),
        });
        // An interruption that came during boot must not be lost.
        tripwire.fetch_max(lisp.stack_limit(), Relaxed);
        lisp.declare_built_ins(&topics, &libraries)?;
        lisp.reset()?;
        Ok(lisp)
    }

    /// The host, as the type that was given to [`Lisp::new`].
    ///
    /// # Panics
    /// If it has another type.
    pub fn host_as<T: Host>(&mut self) -> &mut T {
        (&mut *self.host as &mut dyn Any).downcast_mut().expect("the host has another type")
    }

    #[inline]
    fn register(&self, register: Register) -> Value {
        self.registers.get(register as usize)
    }

    #[inline]
    fn set_register(&self, register: Register, value: Value) {
        self.registers.set(register as usize, value);
    }

    /// Empties the register too, so that it does not keep garbage alive.
    #[inline]
    fn take_register(&self, register: Register) -> Value {
        let value = self.register(register);
        self.set_register(register, Value::NIL);
        value
    }
}
