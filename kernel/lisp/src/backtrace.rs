//! The calls that an error abandoned. Each adds itself as the error passes through it.
//!
//! They are kept as text, so that an error keeps no garbage alive.

use alloc::{collections::VecDeque, format, string::String, vec::Vec};

use scute_heap::Value;

use crate::dialect::{spelling, varied};
use crate::error::Origin;
use crate::primitives::Primitive;
use crate::{Function, Lisp, Unwind};

const INNERMOST: usize = 16;
const OUTERMOST: usize = 4;
const ARGUMENTS: usize = 8;
const NAME_BYTES: usize = 256;

#[derive(Clone, Default)]
pub struct Backtrace {
    /// The name and the arguments of each.
    innermost: Vec<(String, String)>,
    omitted: usize,
    outermost: VecDeque<String>,
}

impl Backtrace {
    pub fn describe(&self, with_arguments: bool) -> String {
        let line = |name: &str, arguments: &str| match with_arguments {
            true => format!("Calling: ({name}{arguments})\n"),
            false => format!("Calling: {name}\n"),
        };
        let mut text: String = self.innermost.iter().map(|(name, rest)| line(name, rest)).collect();
        if self.omitted > 0 {
            text += &format!("... {} more calls ...\n", self.omitted);
        }
        text.extend(self.outermost.iter().map(|name| line(name, " ...")));
        text
    }

    fn add_outer(&mut self, name: &str) {
        let mut line = String::new();
        if self.outermost.len() == OUTERMOST {
            line = self.outermost.pop_front().unwrap_or_default();
            line.clear();
            self.omitted += 1;
        }
        line.push_str(name);
        self.outermost.push_back(line);
    }
}

impl Lisp {
    /// How many calls the current error's backtrace stands for.
    pub fn calls_noted(&self) -> usize {
        let Backtrace { innermost, omitted, outermost } = &self.errors.current.backtrace;
        innermost.len() + omitted + outermost.len()
    }

    /// Counts calls that are too far from both ends of the backtrace to be shown.
    pub fn omit_calls(&mut self, count: usize) {
        self.errors.current.backtrace.omitted += count;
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
        let failure = &mut self.errors.current;
        if failure.origin == Origin::Argument {
            failure.origin = Origin::Kernel;
            if is_built_in {
                failure.message = format!("{name}: {}", failure.message);
            }
        }
        if self.errors.is_quiet {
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
        self.errors.current.backtrace.innermost.push((name.into(), text));
        unwind
    }
}
