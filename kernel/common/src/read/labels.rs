//! `#1=` and `#1#`.
//!
//! A datum can refer to itself. Until it has been read a new symbol stands in for it, and once the
//! outermost labelled datum has, each such symbol is replaced.

use scute_heap::{Kind, Pair, Record};
use scute_lisp::{HashTable, Items, Lisp, Outcome, Value};

use super::Reader;
use crate::library::{is_named, new_table};

#[derive(Default)]
pub struct Labels {
    /// Its car is nil, or a table from each label, and each stand-in, to the datum. Readers of
    /// the same form share it.
    pub holder: Option<Pair>,
    /// How many labelled data this reader is inside.
    depth: usize,
    /// Whether a datum that is now complete has its stand-in inside it.
    is_circular: bool,
}

impl Labels {
    pub fn holder(&mut self, lisp: &mut Lisp) -> Outcome<Pair> {
        let holder = self.holder.map_or_else(|| lisp.heap.cons(Value::NIL, Value::NIL), Ok)?;
        Ok(*self.holder.insert(holder))
    }

    fn table(&mut self, lisp: &mut Lisp) -> Outcome<HashTable> {
        let holder = self.holder(lisp)?;
        let table = HashTable::of(holder.car()).map_or_else(|| new_table(lisp), Ok)?;
        holder.set_car(table.into());
        Ok(table)
    }
}

impl Reader<'_> {
    pub(super) fn labelled(&mut self, label: Value) -> Outcome {
        let table = self.labels.table(self.lisp)?;
        if table.get(self.lisp, label)?.is_some() {
            self.complain("two data have the same #n=");
        }
        // It has a value once it has been used.
        let stand_in = self.lisp.heap.new_symbol(None)?;
        table.put(self.lisp, label, stand_in.into())?;
        self.labels.depth += 1;
        let datum = self.datum()?;
        self.labels.depth -= 1;
        if datum == stand_in.into() {
            return Ok(self.complain("a #n= labels nothing but its own #n#"));
        }
        table.put(self.lisp, label, datum)?;
        table.put(self.lisp, stand_in.into(), datum)?;
        self.labels.is_circular |= stand_in.value() != Value::UNBOUND;
        if self.labels.depth == 0 && core::mem::take(&mut self.labels.is_circular) {
            let seen = new_table(self.lisp)?;
            Patch { table, seen }.apply(self.lisp, datum)?;
        }
        Ok(datum)
    }

    pub(super) fn reference(&mut self, label: Value) -> Outcome {
        let table = self.labels.table(self.lisp)?;
        let Some(datum) = table.get(self.lisp, label)? else {
            return Ok(self.complain("a #n# must follow its #n="));
        };
        // A label on a stand-in means whatever that has become.
        let datum = datum_for(self.lisp, table, datum)?;
        datum.as_symbol().filter(|it| it.name().is_none()).inspect(|it| it.set_value(Value::T));
        Ok(datum)
    }
}

fn datum_for(lisp: &mut Lisp, table: HashTable, part: Value) -> Outcome {
    Ok(if part.is_symbol() { table.get(lisp, part)?.unwrap_or(part) } else { part })
}

/// Whether an instance is an array or a structure. No other kind has parts that were read.
fn is_written_out(instance: Record) -> bool {
    let Some(layout) = instance.get(0).as_pair() else { return true };
    Items::of(layout.car()).into_iter().flatten().any(|name| is_named(name, "STRUCTURE-OBJECT"))
}

#[derive(Clone, Copy)]
struct Patch {
    table: HashTable,
    seen: HashTable,
}

impl Patch {
    fn apply(self, lisp: &mut Lisp, mut part: Value) -> Outcome<()> {
        loop {
            lisp.poll()?;
            let record = part.as_record(Kind::Vector).or(part.as_record(Kind::Instance));
            let has_parts = part.is_pair()
                || record.is_some_and(|it| part.is(Kind::Vector) || is_written_out(it));
            if !has_parts || self.seen.get(lisp, part)?.is_some() {
                return Ok(());
            }
            self.seen.put(lisp, part, Value::T)?;
            if let Some(record) = record {
                // An instance's first field is its type.
                let first = usize::from(part.is(Kind::Instance));
                return (first..record.len()).try_for_each(|index| {
                    record.set(index, datum_for(lisp, self.table, record.get(index))?);
                    self.apply(lisp, record.get(index))
                });
            }
            let pair = lisp.pair(part)?;
            pair.set_car(datum_for(lisp, self.table, pair.car())?);
            pair.set_cdr(datum_for(lisp, self.table, pair.cdr())?);
            self.apply(lisp, pair.car())?;
            part = pair.cdr();
        }
    }
}
