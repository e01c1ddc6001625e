//! Making a backtrace. Each call adds itself as the error passes through it.

use alloc::string::String;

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
        let Backtrace { innermost, omitted, outermost, .. } = &self.task.errors.current.backtrace;
        innermost.len() + omitted + outermost.len()
    }

    /// Counts calls that are too far from both ends of the backtrace to be shown.
    pub fn omit_calls(&mut self, count: usize) {
        self.task.errors.current.backtrace.omitted += count;
    }

    /// Signals an error if need be, and adds a call to its backtrace. An argument that is no longer
    /// known is `None`.
    #[cold]
    #[inline(never)]
    pub fn note_call(
        &mut self,
        unwind: Unwind,
        function: Function,
        arguments: &mut dyn Iterator<Item = Option<Value>>,
    ) -> Unwind {
        let failure = &mut self.task.errors.current;
        if failure.origin == Origin::Argument && !function.is_library() {
            failure.origin = Origin::Kernel;
        }
        let unwind = self.signal(unwind, None);
        if let (Unwind::Error, Some(name)) = (unwind, self.shown_name(function, false)) {
            let is_the_users = !function.is_library();
            if !self.note(name, arguments)
                && is_the_users
                && self.failure().backtrace.forgetful.is_none()
            {
                self.task.errors.current.backtrace.forgetful = Some(self.brief(function.name()));
            }
        }
        unwind
    }

    #[cold]
    #[inline(never)]
    pub fn note_primitive(
        &mut self,
        unwind: Unwind,
        primitive: &Primitive,
        arguments: &mut dyn Iterator<Item = Option<Value>>,
    ) -> Unwind {
        let unwind = self.signal(unwind, Some(primitive));
        if unwind == Unwind::Error && primitive.is_public() {
            let is_in_common = self.failure().is_in_common;
            self.note(self.name_of_primitive(primitive, is_in_common), arguments);
        }
        unwind
    }

    /// Gives an error its place, unless an inner form already has.
    #[inline]
    pub fn note_line(&mut self, unwind: Unwind, function: Function, line: u32) -> Unwind {
        if function.lines().is_nil() {
            return unwind;
        }
        let is_wanted = unwind != Unwind::Error || self.failure().place.is_none();
        self.locate(unwind, is_wanted.then(|| function.place(line)).flatten())
    }

    /// `None` for a private built-in, and for a form that is being evaluated.
    pub(super) fn shown_name<'heap>(
        &self,
        function: Function,
        in_common: bool,
    ) -> Option<&'heap str> {
        let name = function.name().as_symbol()?.name().unwrap_or("gensym");
        let is_shown = !function.is_built_in() || self.declaration(function).is_public();
        match self.primitive_of(function) {
            _ if function.is_common() && is_shown => Some(spelling(name)),
            // A variant stands for its function, and the user writes the place of a setter.
            _ if function.is_common() => (varied(name).or(name.strip_suffix("/PLAIN")))
                .or(name.starts_with("(SETF ").then_some(name)),
            Some(primitive) if is_shown => Some(self.name_of_primitive(primitive, in_common)),
            _ => is_shown.then_some(name),
        }
    }

    /// Common Lisp has names of its own for many of Standard Lisp's.
    fn name_of_primitive(&self, primitive: &Primitive, in_common: bool) -> &'static str {
        let name = primitive.name();
        let Some(dialect) = self.world.dialect.filter(|_| in_common) else { return name };
        let shared = primitive.synonyms.split_whitespace().find(|it| ["+", "-", "*"].contains(it));
        let own = dialect.synonyms.iter().find(|&&(_, original)| original == name);
        shared.or(own.map(|&(own, _)| varied(own).unwrap_or(own))).unwrap_or(name)
    }

    /// Says whether all the arguments that were wanted were known.
    fn note(&mut self, name: &str, arguments: &mut dyn Iterator<Item = Option<Value>>) -> bool {
        if self.task.errors.is_quiet {
            return true;
        }
        let name = &name[..name.floor_char_boundary(NAME_BYTES)];
        let backtrace = &mut self.task.errors.current.backtrace;
        if backtrace.innermost.len() == INNERMOST {
            backtrace.add_outer(name);
            return true;
        }
        let (text, is_whole) = self.arguments_text(arguments);
        self.task.errors.current.backtrace.innermost.push((name.into(), text));
        is_whole
    }

    /// Each follows a blank. Also says whether all were known.
    pub(crate) fn arguments_text(
        &mut self,
        arguments: &mut dyn Iterator<Item = Option<Value>>,
    ) -> (String, bool) {
        let mut text = String::new();
        let mut is_whole = true;
        for argument in (&mut *arguments).take(ARGUMENTS) {
            text += " ";
            text += &argument.map_or("?".into(), |value| self.brief(value));
            is_whole &= argument.is_some();
        }
        if arguments.next().is_some() {
            text += " ...";
        }
        (text, is_whole)
    }
}
