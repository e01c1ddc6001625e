//! A task: one line of execution, and all that is its own.

mod binding;
mod interruption;
mod tripwire;

use scute_heap::{Heap, Value, Window};

use crate::base::error::{Errors, Outcome};
use crate::base::register::Register;
use crate::code::tree::Label;
use crate::text::stream::Selection;

/// Its three stacks are the heap's running strand.
pub(crate) struct Task {
    pub registers: Window,
    pub streams: Selection,
    pub errors: Errors,
    pub speaks_common: bool,
    pub is_compiling: bool,
    /// Whether the reader has met `!=` by itself since the prompt.
    pub has_read_not_equal: bool,
    /// Where an `Unwind::Go` or an `Unwind::Return` is heading.
    pub jump: Label,
    /// The number of arguments of an `Unwind::TailCall`.
    pub tail_count: usize,
}

impl Task {
    /// For the strand that is running.
    pub fn new(heap: &mut Heap, streams: Selection) -> Outcome<Task> {
        let base = heap.stack.len();
        for _ in 0..Register::Count as usize {
            heap.stack.push(Value::NIL)?;
        }
        Ok(Task {
            registers: heap.stack.window(base),
            streams,
            errors: Errors::default(),
            speaks_common: false,
            is_compiling: false,
            has_read_not_equal: false,
            jump: Label::default(),
            tail_count: 0,
        })
    }
}
