//! `#1=` and `#1#`.
//!
//! A datum can refer to itself. Until it has been read a new symbol stands in for it, and once the
//! whole form has, each such symbol is replaced.

use scute_heap::Kind;
use scute_lisp::{HashTable, Lisp, Outcome, Value};

use super::Reader;
use crate::library::new_table;

/// From each label, and each symbol that stood in for a datum, to the datum.
#[derive(Clone, Copy)]
pub struct Labels(HashTable);

impl Reader<'_> {
    pub(super) fn labelled(&mut self, label: Value) -> Outcome {
        let Labels(table) = self.labels.map_or_else(|| new_table(self.lisp).map(Labels), Ok)?;
        self.labels = Some(Labels(table));
        let stand_in = self.lisp.heap.new_symbol(None)?.into();
        table.put(self.lisp, label, stand_in)?;
        let datum = self.datum()?;
        if datum == stand_in {
            return Ok(self.complain("a #n= labels nothing but its own #n#"));
        }
        table.put(self.lisp, label, datum)?;
        table.put(self.lisp, stand_in, datum).and(Ok(datum))
    }

    pub(super) fn reference(&mut self, label: Value) -> Outcome {
        let datum = self.labels.map_or(Ok(None), |Labels(table)| table.get(self.lisp, label))?;
        Ok(datum.unwrap_or_else(|| self.complain("a #n# must follow its #n=")))
    }

    pub(super) fn fill_in_labels(&mut self, form: Value) -> Outcome<()> {
        let Some(labels) = self.labels else { return Ok(()) };
        let seen = new_table(self.lisp)?;
        labels.fill_in(self.lisp, form, seen)
    }
}

impl Labels {
    fn datum_for(self, lisp: &mut Lisp, part: Value) -> Outcome {
        Ok(if part.is_symbol() { self.0.get(lisp, part)?.unwrap_or(part) } else { part })
    }

    fn fill_in(self, lisp: &mut Lisp, mut part: Value, seen: HashTable) -> Outcome<()> {
        loop {
            lisp.poll()?;
            let record = part.as_record(Kind::Vector).or(part.as_record(Kind::Instance));
            if !part.is_pair() && record.is_none() || seen.get(lisp, part)?.is_some() {
                return Ok(());
            }
            seen.put(lisp, part, Value::T)?;
            if let Some(record) = record {
                return (0..record.len()).try_for_each(|index| {
                    record.set(index, self.datum_for(lisp, record.get(index))?);
                    self.fill_in(lisp, record.get(index), seen)
                });
            }
            let pair = lisp.pair(part)?;
            pair.set_car(self.datum_for(lisp, pair.car())?);
            pair.set_cdr(self.datum_for(lisp, pair.cdr())?);
            self.fill_in(lisp, pair.car(), seen)?;
            part = pair.cdr();
        }
    }
}
