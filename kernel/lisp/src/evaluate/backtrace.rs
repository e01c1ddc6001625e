//! Making a backtrace. Each call adds itself as the error passes through it.

use alloc::{format, string::String};

use scute_heap::Value;

use crate::Lisp;
use crate::base::backtrace::{Backtrace, INNERMOST};
use crate::base::error::{Origin, Unwind};
use crate::code::function::Function;
use crate::code::primitive::Primitive;
use crate::data::spelling::{spelling, varied};

const ARGUMENTS: usize = 8;
const NAME_BYTES: usize = 256;

impl Lisp {
    /// How many calls the current error's backtrace stands for.
    pub fn calls_noted(&self) -> usize {
        let Backtrace { innermost, omitted, outermost } = &self.task.errors.current.backtrace;
        innermost.len() + omitted + outermost.len()
    }

    /// Counts calls that are too far from both ends of the backtrace to be shown.
    pub fn omit_calls(&mut self, count: usize) {
        self.task.errors.current.backtrace.omitted += count;
    }

    /// Adds a call to the backtrace. An argument that is no longer known is `None`.
    #[cold]
    #[inline(never)]
    pub fn note_call(
        &mut self,
        unwind: Unwind,
        function: Function,
        arguments: &mut dyn Iterator<Item = Option<Value>>,
    ) -> Unwind {
        let is_built_in = function.is_built_in();
        let is_shown = !is_built_in || self.declaration(function).is_public();
        let name = function.name().as_symbol().map(|name| name.name().unwrap_or("gensym"));
        let name = match name {
            Some(name) if !function.is_common() => is_shown.then_some(name),
            Some(name) if is_shown => Some(spelling(name)),
            name => name.and_then(varied),
        };
        self.note(unwind, name, is_built_in, arguments)
    }

    #[cold]
    #[inline(never)]
    pub fn note_primitive(
        &mut self,
        unwind: Unwind,
        primitive: &Primitive,
        arguments: &mut dyn Iterator<Item = Option<Value>>,
    ) -> Unwind {
        self.note(unwind, primitive.is_public().then(|| primitive.name()), true, arguments)
    }

    fn note(
        &mut self,
        unwind: Unwind,
        name: Option<&str>,
        is_built_in: bool,
        arguments: &mut dyn Iterator<Item = Option<Value>>,
    ) -> Unwind {
        let unwind = self.settle(unwind);
        let (Unwind::Error, Some(name)) = (unwind, name) else { return unwind };
        let name = &name[..name.floor_char_boundary(NAME_BYTES)];
        let failure = &mut self.task.errors.current;
        if failure.origin == Origin::Argument {
            failure.origin = Origin::Kernel;
            if is_built_in {
                failure.message = format!("{name}: {}", failure.message);
            }
        }
        if self.task.errors.is_quiet {
            return unwind;
        }
        if failure.backtrace.innermost.len() == INNERMOST {
            failure.backtrace.add_outer(name);
            return unwind;
        }
        let mut text = String::new();
        for argument in (&mut *arguments).take(ARGUMENTS) {
            text += " ";
            text += &argument.map_or("?".into(), |value| self.brief(value));
        }
        if arguments.next().is_some() {
            text += " ...";
        }
        self.task.errors.current.backtrace.innermost.push((name.into(), text));
        unwind
    }
}
