//! A tree or some machine code that has relied on something. `world/dependants.rs` keeps track.

use core::cell::Cell;

use scute_heap::Value;

use super::function::Function;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Tree,
    Code,
    /// Of code that may be running, and can be patched to do without them.
    Assumptions,
}

/// Must be owned by a heap object that keeps `function` alive.
pub struct Dependant {
    pub function: Function,
    pub part: Part,
    /// The tree's holder, or the code. Once the function has another, nothing depends on this.
    pub object: Cell<Value>,
}

impl Dependant {
    pub fn new(function: Function, part: Part) -> Dependant {
        Dependant { function, part, object: Cell::new(Value::UNBOUND) }
    }

    pub(crate) fn is_current(&self) -> bool {
        if self.part == Part::Assumptions {
            return self.object.get() != Value::UNBOUND;
        }
        [self.function.tree_holder(), self.function.code()].contains(&self.object.get())
    }
}
