//! The variables in which Common Lisp's prompt keeps the last three forms and their values.

use scute_heap::{Pair, Value};

use crate::Lisp;
use crate::base::error::Outcome;
use crate::data::spelling::stored_name;

impl Lisp {
    pub(super) fn remember_form(&mut self, form: Value) -> Outcome<()> {
        self.shift_into(&["-"], form)
    }

    pub(super) fn remember_result(&mut self, form: Value, result: Value) -> Outcome<()> {
        let values = self.unbundle(result)?;
        self.shift_into(&["+", "++", "+++"], form)?;
        self.shift_into(&["/", "//", "///"], values)?;
        self.shift_into(&["*", "**", "***"], values.as_pair().map_or(Value::NIL, Pair::car))
    }

    fn shift_into(&mut self, variables: &[&str], mut value: Value) -> Outcome<()> {
        for name in variables {
            let variable = self.heap.intern(&stored_name(name))?;
            let older = variable.value();
            variable.set_value(value);
            value = older;
        }
        Ok(())
    }
}
