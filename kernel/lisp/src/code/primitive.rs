//! The declaration of a built-in that is written in Rust. `primitives/mod.rs` has an example.

use scute_heap::{Value, Window};

use super::arity::Arity;
use super::operation::{Operation, Shortcut, SpecialForm};
use crate::Lisp;
use crate::base::error::Outcome;

pub struct Topic {
    pub title: &'static str,
    pub primitives: &'static [Primitive],
}

#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Code {
    // Those of two arguments stand together, so that compiled code's calls need one test for all.
    Zero(fn(&mut Lisp) -> Outcome),
    One(fn(&mut Lisp, Value) -> Outcome),
    Two(fn(&mut Lisp, Value, Value) -> Outcome),
    /// Joins its arguments from the left. A lone one is joined to the identity, or else to itself.
    Fold(fn(&mut Lisp, Value, Value) -> Outcome, Option<i32>),
    /// A test that must hold of each argument and the next. It stops at the first that fails.
    Chain(fn(&mut Lisp, Value, Value) -> Outcome),
    Three(fn(&mut Lisp, Value, Value, Value) -> Outcome),
    /// Takes what its usage says.
    Many(fn(&mut Lisp, Window) -> Outcome),
    Special(SpecialForm),
}

pub struct Primitive {
    /// The name, unescaped, and the arguments: `[x]` is optional, and `x...` is any number.
    pub usage: &'static str,
    pub code: Code,
    pub help: &'static str,
    /// A form, followed by ` => ` and its value if that is always the same.
    pub example: &'static str,
    /// Other names, with spaces between them.
    pub synonyms: &'static str,
    pub arity: Arity,
    pub is_open: bool,
    /// What the analyser and the compiler may assume that it does.
    pub operation: Option<Operation>,
    pub(crate) is_macro: bool,
    name_length: usize,
}

impl Primitive {
    pub const fn new(
        usage: &'static str,
        code: Code,
        help: &'static str,
        example: &'static str,
    ) -> Self {
        let (name_length, arity) = parse_usage(usage.as_bytes());
        let fixed = match code {
            Code::Zero(_) => 0,
            Code::One(_) => 1,
            Code::Two(_) => 2,
            Code::Three(_) => 3,
            Code::Many(_) | Code::Fold(..) | Code::Chain(_) | Code::Special(_) => usize::MAX,
        };
        assert!(
            fixed == usize::MAX
                || fixed == arity.required && arity.optional == 0 && !arity.has_rest,
            "the usage and the code take different arguments"
        );
        Primitive {
            usage,
            code,
            help,
            example,
            synonyms: "",
            arity,
            is_open: false,
            operation: None,
            is_macro: false,
            name_length,
        }
    }

    /// Only the library and the analyser can call it, and backtraces leave it out.
    pub const fn private(usage: &'static str, code: Code) -> Self {
        Primitive::new(usage, code, "", "")
    }

    pub const fn also(self, synonyms: &'static str) -> Self {
        Primitive { synonyms, ..self }
    }

    /// **Required** of a primitive that can run Lisp, change a definition or a declaration, or
    /// use a variable other than the kernel's own. Round a call of any other, compiled code keeps
    /// variables in registers, where none of that would find them.
    pub const fn open(self) -> Self {
        Primitive { is_open: true, ..self }
    }

    pub const fn doing(self, operation: Operation) -> Self {
        Primitive { operation: Some(operation), ..self }
    }

    pub const fn taking(self, shortcut: Shortcut) -> Self {
        self.doing(Operation::Shortcut(shortcut))
    }

    pub fn does(&self, operation: Operation) -> bool {
        self.operation == Some(operation)
    }

    /// Makes it a macro.
    pub(crate) const fn expands(self) -> Self {
        Primitive { is_macro: true, ..self }
    }

    pub fn name(&self) -> &'static str {
        &self.usage[1..1 + self.name_length]
    }

    pub fn is_public(&self) -> bool {
        !self.help.is_empty()
    }
}

/// The length of the name, and the arity.
const fn parse_usage(usage: &[u8]) -> (usize, Arity) {
    let mut arity = Arity { required: 0, optional: 0, has_rest: false };
    let mut name_length = 0;
    let mut start = 1;
    let mut end = 2;
    while end < usage.len() {
        if usage[end] == b' ' || end == usage.len() - 1 {
            match (start, usage[start], usage[end - 1]) {
                (1, ..) => name_length = end - 1,
                (_, _, b'.') => arity.has_rest = true,
                (_, b'[', _) => arity.optional += 1,
                _ => arity.required += 1,
            }
            start = end + 1;
        }
        end += 1;
    }
    (name_length, arity)
}
