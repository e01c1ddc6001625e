//! Declaring variables fluid or global.
//!
//! A declaration reaches the functions that are already defined, except those that were defined
//! while `!*localscope` was on. Each of those has an *era*, and goes by the declarations of that
//! time. So from the first of them on, `declarations!*` is a table from a variable to the eras that
//! ended with a change in it, latest first. Under nil it has the present era.

use scute_heap::{Flag, Symbol, Value};

use crate::Lisp;
use crate::base::error::Outcome;
use crate::code::dependant::Part;
use crate::data::hash_table::HashTable;
use crate::data::hashing::Test;
use crate::data::list::pairs;

fn is_declared(variable: Symbol) -> bool {
    variable.has(Flag::Fluid) || variable.has(Flag::Global)
}

impl Lisp {
    /// `flag` is `Fluid` or `Global`, and each replaces the other.
    pub fn declare_variable(&mut self, variable: Symbol, flag: Flag, on: bool) -> Outcome<()> {
        if variable.has(flag) == on {
            return Ok(());
        }
        if is_declared(variable) != on {
            self.end_era(variable)?;
        }
        variable.set(Flag::Fluid, false);
        variable.set(Flag::Global, false);
        variable.set(flag, on);
        self.changed(variable.into(), Part::Tree);
        Ok(())
    }

    fn history(&self) -> Option<HashTable> {
        HashTable::of(self.world.names.declarations.value())
    }

    /// Eras count from one.
    pub(crate) fn present_era(&mut self) -> Outcome<usize> {
        let history = self.history().map_or_else(|| HashTable::new(self, Test::Eq, 0), Ok)?;
        self.world.names.declarations.set_value(history.into());
        Ok(history.get(self, Value::NIL)?.and_then(Value::as_count).unwrap_or(1))
    }

    fn end_era(&mut self, variable: Symbol) -> Outcome<()> {
        let Some(history) = self.history() else { return Ok(()) };
        let era = self.present_era()?;
        let earlier = history.get(self, variable.into())?.unwrap_or(Value::NIL);
        let changes = self.cons(Value::count(era), earlier)?;
        history.put(self, Value::NIL, Value::count(era + 1))?;
        history.put(self, variable.into(), changes)
    }

    /// Whether a variable was fluid or global in an era, or else whether it is now.
    pub(crate) fn was_declared(&mut self, variable: Symbol, era: Option<usize>) -> Outcome<bool> {
        let Some((history, era)) = self.history().zip(era) else {
            return Ok(is_declared(variable));
        };
        let changes = history.get(self, variable.into())?.unwrap_or(Value::NIL);
        let changes = pairs(changes).take(self.present_era()?);
        let since = changes.take_while(|change| change.car().as_count() >= Some(era)).count();
        Ok(is_declared(variable) != (since % 2 == 1))
    }
}
