//! What the evaluator makes of a tree, and keeps beside it.

use alloc::boxed::Box;

use scute_heap::{Symbol, Window};

use crate::Lisp;
use crate::base::error::Outcome;

pub type Step = Box<dyn Fn(&mut Lisp, &Window) -> Outcome>;

/// Where a variable is.
#[derive(Clone, Copy)]
pub enum Home {
    Dynamic(Symbol),
    Slot(usize),
    Shared(usize),
}

/// A tree, ready to run.
pub struct Program {
    pub parameters: Box<[Home]>,
    /// The parameters again, if they are all required and the function has no use for a frame.
    pub plain_parameters: Option<Box<[Symbol]>>,
    pub body: Step,
}
