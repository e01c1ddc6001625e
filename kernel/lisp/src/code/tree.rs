//! The one form of code that the evaluator runs and the compiler translates.
//!
//! Macros are gone and every variable is resolved. A tree refers only to objects that never
//! move, and the heap object that owns it keeps them alive.

use alloc::{boxed::Box, rc::Rc};
use core::cell::{Cell, OnceCell};

use scute_heap::{Record, Symbol, Value};

pub use crate::code::arity::Arity;
use crate::code::dependant::Dependant;
use crate::code::function::Function;
use crate::code::primitive::Primitive;
use crate::code::program::Program;

pub struct Tree {
    pub arity: Arity,
    /// Argument number `n` arrives in slot `n`.
    pub parameters: Box<[Rc<Variable>]>,
    /// The variables of the closure, which come in the next slots.
    pub captured: Box<[Rc<Variable>]>,
    /// All those that have names, in the order that they are bound.
    pub variables: Box<[Rc<Variable>]>,
    pub slots: usize,
    pub body: Node,
    /// How deeply the nodes nest, at most.
    pub depth: usize,
    pub has_loop: bool,
    /// Whether its definition calls the debugger.
    pub may_break: bool,
    /// Its calls and the turns of its loops, while it waits to be compiled.
    pub(crate) heat: Cell<usize>,
    /// Whether the compiler has found this to be so of a built-in, for which it cannot change.
    pub is_surely_open: Cell<bool>,
    pub(crate) dependant: Rc<Dependant>,
    /// What the evaluator has made of it.
    pub(crate) program: OnceCell<Program>,
}

impl Tree {
    /// Adds one to its heat, and gives that.
    #[inline]
    pub(crate) fn warm(&self) -> usize {
        self.heat.update(|heat| heat + 1);
        self.heat.get()
    }
}

/// Its facts are filled in once the whole definition has been seen.
pub struct Variable {
    pub symbol: Symbol,
    pub storage: Cell<Storage>,
    /// Whether a `setq` in the definition names it.
    pub is_assigned: Cell<bool>,
    /// Whether a program would know it as a variable, as it would not a local function.
    pub has_name: Cell<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// In its symbol, where any code can see it.
    Dynamic,
    Slot(u32),
    /// In a cell that is in a slot, because closures share it and it changes.
    Shared(u32),
}

/// A segment of a `prog`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Label {
    pub prog: u32,
    pub segment: u32,
}

impl Label {
    /// No `go` leads to the first segment, so its number can stand for leaving the `prog`.
    pub const RETURN: u32 = 0;
    const PROG_SHIFT: u32 = 28;

    pub(crate) fn of(value: Value) -> Option<Label> {
        let number = value.as_count()?;
        let prog = number >> Label::PROG_SHIFT;
        Some(Label { prog: prog as u32, segment: (number - (prog << Label::PROG_SHIFT)) as u32 })
    }
}

impl From<Label> for Value {
    fn from(label: Label) -> Value {
        Value::count((label.prog as usize) << Label::PROG_SHIFT | label.segment as usize)
    }
}

pub enum Node {
    /// A value that never moves.
    Constant(Value),
    /// Any other constant, in a cell that never moves.
    Quoted(Record),
    Variable(Rc<Variable>),
    /// A variable that this definition does not bind.
    Free(Symbol),
    Set(Rc<Variable>, Box<Node>),
    SetFree(Symbol, Box<Node>),
    If(Box<[Node; 3]>),
    Or(Box<[Node; 2]>),
    /// Never empty.
    Sequence(Box<[Node]>),
    Let(Box<Let>),
    /// Runs its segments in turn, and gives nil if it gets to the end.
    Prog(u32, Box<[Node]>),
    Go(Label),
    Return(u32, Box<Node>),
    /// Runs the second node only if an error or a throw leaves the first. No jump leaves the first.
    Guard(Box<[Node; 2]>),
    Closure(Box<Closure>),
    /// Has a number of arguments that suits the primitive's code.
    Primitive(&'static Primitive, Box<[Node]>),
    Call(Box<Call>),
    /// A node from a later line of the file than the one round it.
    At(u32, Box<Node>),
}

/// Evaluates all the values, then binds all the variables.
pub struct Let {
    pub variables: Box<[Rc<Variable>]>,
    pub values: Box<[Node]>,
    pub body: Node,
}

pub struct Closure {
    pub function: Function,
    pub captured: Box<[Rc<Variable>]>,
}

pub struct Call {
    pub callee: Callee,
    pub arguments: Box<[Node]>,
    pub position: Position,
}

pub enum Callee {
    /// Looked up once the arguments have been evaluated.
    Named(Symbol),
    Fixed(Function),
    /// Evaluated before the arguments.
    Computed(Node),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    Inner,
    /// Replaces its caller.
    Tail,
    /// Keeps its caller in backtraces, wherever it stands.
    NeverTail,
}

impl Node {
    pub const NIL: Node = Node::Constant(Value::NIL);
}
