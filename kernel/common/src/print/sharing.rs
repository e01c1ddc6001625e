//! The `#1=` and `#1#` of `*print-circle*`.

use alloc::{format, string::String};

use scute_heap::{Flag, Kind};
use scute_lisp::dialect::Printer;
use scute_lisp::{HashTable, Lisp, Outcome, Value};

use super::Common;
use crate::library::new_table;

pub struct Labels {
    /// Says of each part that it was met once (nil), that it was met again (t), or which label it
    /// has been printed with.
    table: HashTable,
    last: usize,
}

/// Whether reading the same text twice would give two objects that can be told apart.
fn has_identity(value: Value) -> bool {
    Common::is_compound(value)
        || value.as_symbol().is_some_and(|name| !name.can_be_read() && !name.has(Flag::Alias))
}

impl Labels {
    pub fn of(lisp: &mut Lisp, whole: Value) -> Outcome<Labels> {
        let labels = Labels { table: new_table(lisp)?, last: 0 };
        labels.visit(lisp, whole).and(Ok(labels))
    }

    fn visit(&self, lisp: &mut Lisp, mut value: Value) -> Outcome<()> {
        while has_identity(value) {
            lisp.poll()?;
            let is_again = self.table.get(lisp, value)?.is_some();
            self.table.put(lisp, value, is_again.into())?;
            if is_again {
                break;
            }
            let Some(pair) = value.as_pair() else {
                // The first field of an instance only says what it is.
                let vector = value.as_record(Kind::Vector).map(|items| (items, 0));
                let record = vector.or(value.as_record(Kind::Instance).map(|fields| (fields, 1)));
                let mut parts = record.into_iter().flat_map(|(all, first)| all.iter().skip(first));
                return parts.try_for_each(|part| self.visit(lisp, part));
            };
            self.visit(lisp, pair.car())?;
            value = pair.cdr();
        }
        Ok(())
    }

    pub fn is_shared(&self, lisp: &mut Lisp, value: Value) -> Outcome<bool> {
        Ok(self.table.get(lisp, value)?.is_some_and(Value::is_true))
    }
}

impl Common<'_> {
    /// Labels a shared part the first time, and after that gives the text that stands for it.
    pub(super) fn label(&mut self, value: Value) -> Outcome<Option<String>> {
        let Some(labels) = &mut self.labels else { return Ok(None) };
        let state = labels.table.get(self.layout.lisp, value)?.unwrap_or(Value::NIL);
        if state == Value::T {
            labels.last += 1;
            self.layout.prefix += &format!("#{}=", labels.last);
            labels.table.put(self.layout.lisp, value, Value::count(labels.last))?;
        }
        Ok(state.as_count().map(|label| format!("#{label}#")))
    }
}
