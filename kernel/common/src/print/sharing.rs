//! The `#1=` and `#1#` of `*print-circle*`.
//!
//! A table says of each part that it was met once (nil), that it was met again (t), or which
//! label it has been printed with.

use alloc::{format, string::String};

use scute_heap::Kind;
use scute_lisp::{HashTable, Outcome, Value};

use super::{Printer, is_compound};
use crate::library::call;

impl Printer<'_> {
    pub(super) fn find_sharing(&mut self, value: Value) -> Outcome<()> {
        self.labels = HashTable::of(call(self.lisp, "mkhash", [])?);
        self.labels.map_or(Ok(()), |table| self.visit(table, value))
    }

    fn visit(&mut self, table: HashTable, mut value: Value) -> Outcome<()> {
        while is_compound(value) {
            self.lisp.poll()?;
            let is_again = table.get(self.lisp, value)?.is_some();
            table.put(self.lisp, value, is_again.into())?;
            if is_again {
                break;
            }
            let Some(pair) = value.as_pair() else {
                let vector = value.as_record(Kind::Vector).map(|items| (items, 0));
                let record = vector.or(value.as_record(Kind::Instance).map(|fields| (fields, 1)));
                let mut parts = record.into_iter().flat_map(|(all, first)| all.iter().skip(first));
                return parts.try_for_each(|part| self.visit(table, part));
            };
            self.visit(table, pair.car())?;
            value = pair.cdr();
        }
        Ok(())
    }

    pub(super) fn is_shared(&mut self, value: Value) -> Outcome<bool> {
        let Some(table) = self.labels else { return Ok(false) };
        Ok(table.get(self.lisp, value)?.is_some_and(Value::is_true))
    }

    /// Labels a shared part the first time, and after that gives the text that stands for it.
    pub(super) fn label(&mut self, value: Value) -> Outcome<Option<String>> {
        let Some(table) = self.labels else { return Ok(None) };
        let state = table.get(self.lisp, value)?.unwrap_or(Value::NIL);
        if state == Value::T {
            self.last_label += 1;
            self.prefix += &format!("#{}=", self.last_label);
            table.put(self.lisp, value, Value::count(self.last_label))?;
        }
        Ok(state.as_count().map(|label| format!("#{label}#")))
    }
}
