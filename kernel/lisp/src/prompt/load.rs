//! Running the forms of a file. An error stops it, and names the file and the line.
//!
//! A file whose name ends in `.lisp` is Common Lisp, and any other is Standard Lisp.

use alloc::format;

use scute_heap::Value;

use crate::Lisp;
use crate::base::error::{Outcome, Place, Unwind};
use crate::base::limits::NESTED_LOADS;
use crate::base::register::Register;
use crate::world::dialect::is_common_file;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Manner {
    /// Prints nothing, and leaves the program to read from wherever it did before.
    Quiet,
    /// As if the file were typed: values are printed, and `read` reads on in the file.
    Typed,
}

impl Lisp {
    pub fn load(&mut self, path: &str) -> Outcome<()> {
        self.run_file(path, Manner::Quiet)
    }

    pub(crate) fn load_as_typed(&mut self, path: &str) -> Outcome<()> {
        self.run_file(path, Manner::Typed)
    }

    fn run_file(&mut self, path: &str, manner: Manner) -> Outcome<()> {
        if self.task.streams.loads == NESTED_LOADS {
            return Err(self.file_error(format!(
                "cannot read {path}: files load one another more than {NESTED_LOADS} deep"
            )));
        }
        let (file, name) = (self.open_existing(path)?, self.new_string(path)?);
        let outside = self.register(Register::Input);
        self.task.streams.loads += 1;
        let outcome = self.scoped(|lisp| {
            lisp.bind(lisp.world.names.loading, name)?;
            lisp.speaking(is_common_file(path), |lisp| {
                if lisp.speaks_common() {
                    lisp.keep_syntax_to_the_file()?;
                }
                while lisp.run_next_form(file, name, manner)? {}
                Ok(())
            })
        });
        self.task.streams.loads -= 1;
        self.close(file)?;
        self.select_input(outside)?;
        outcome
    }

    /// What a file of Common Lisp sets these variables to ends with it.
    fn keep_syntax_to_the_file(&mut self) -> Outcome<()> {
        ["*PACKAGE*", "*READTABLE*"].into_iter().try_for_each(|name| {
            let variable = self.heap.intern(name)?;
            self.bind(variable, variable.value())
        })
    }

    fn run_next_form(&mut self, file: Value, name: Value, manner: Manner) -> Outcome<bool> {
        let selected = self.select_input(file)?;
        let (form, place, lines) = self.read_with_lines(name)?;
        if form == Value::EOF {
            return Ok(false);
        }
        if manner == Manner::Quiet {
            self.select_input(selected)?;
        }
        let value = self
            .eval_spoken(form, lines, manner == Manner::Typed)
            .map_err(|unwind| self.locate(unwind, place))?;
        if manner == Manner::Typed {
            self.show_value(value)?;
        }
        Ok(true)
    }

    /// Gives an error its place, unless a file loaded by this one already has.
    pub(crate) fn locate(&mut self, unwind: Unwind, place: Option<Place>) -> Unwind {
        let unwind = self.settle(unwind);
        if unwind == Unwind::Error && self.task.errors.current.place.is_none() {
            self.task.errors.current.place = place;
        }
        unwind
    }
}
