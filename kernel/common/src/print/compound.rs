//! Lists, arrays and structures.

use alloc::format;

use scute_heap::{Kind, Pair, Record};
use scute_lisp::{Items, Outcome, Value};

use super::{Nesting, Printer, Purpose, symbol_name};
use crate::array::{Array, text_of};
use crate::library::{call, is_named};

const ABBREVIATIONS: [(&str, &str); 6] =
    [("QUOTE", "'"), ("quote", "'"), ("FUNCTION", "#'"), ("`", "`"), (",", ","), (",@", ",@")];

impl Nesting {
    fn of_item(self, is_last: bool) -> Nesting {
        if is_last { self } else { Nesting { closers: 0, ..self } }
    }
}

impl Printer<'_> {
    pub(super) fn compound(&mut self, value: Value, inside: Nesting) -> Outcome<()> {
        if let Some(array) = Array::of(value) {
            return self.array(array, inside);
        }
        if let Some(instance) = value.as_record(Kind::Instance) {
            return self.structure(instance, inside);
        }
        let abbreviation = Items::of(value).and_then(Items::exactly).and_then(|[head, datum]| {
            let (_, mark) = ABBREVIATIONS.iter().find(|(name, _)| is_named(head, name))?;
            self.abbreviates.then_some((mark, datum))
        });
        let Some((mark, datum)) = abbreviation else { return self.list(value, inside) };
        self.prefix += mark;
        self.value(datum, Nesting { closers: inside.closers - 1, ..inside })
    }

    /// Starts item number `index` of a sequence, and says whether it should be printed.
    fn next_item(&mut self, index: usize) -> Outcome<bool> {
        if index > 0 && !self.is_cut {
            self.prefix.push(' ');
        }
        if index == self.most_items && !self.is_cut {
            return self.word("...", 1).and(Ok(false));
        }
        Ok(!self.is_cut)
    }

    fn close(&mut self) -> Outcome<()> {
        self.word("", 1).and_then(|()| self.append(")"))
    }

    fn list(&mut self, mut rest: Value, inside: Nesting) -> Outcome<()> {
        self.prefix.push('(');
        let (mut mark, mut length) = (rest, 0usize);
        while let Some(pair) = rest.as_pair() {
            if length > 0 && self.is_shared(rest)? {
                break;
            } else if !self.next_item(length)? {
                return self.close();
            } else if length > 0 && self.cuts_cycles() && rest == mark {
                return self.cut().and_then(|()| self.close());
            }
            if length.is_power_of_two() {
                mark = rest;
            }
            (rest, length) = (pair.cdr(), length + 1);
            self.value(pair.car(), inside.of_item(rest.is_nil()))?;
        }
        if rest.is_true() && !self.is_cut {
            self.prefix += " . ";
            self.value(rest, inside)?;
        }
        self.close()
    }

    fn array(&mut self, array: Array, inside: Nesting) -> Outcome<()> {
        let dimensions = match array.several_dimensions().and_then(Items::of) {
            Some(dimensions) => {
                self.prefix += &format!("#{}A", dimensions.len());
                dimensions.rest()
            }
            None => {
                self.prefix.push('#');
                self.lisp.list([Value::count(array.active().len())])?
            }
        };
        self.subarray(array.data, dimensions, 0, inside)
    }

    /// `position` counts the parts of this size that come before it.
    fn subarray(
        &mut self,
        data: Record,
        shape: Value,
        position: usize,
        at: Nesting,
    ) -> Outcome<()> {
        self.lisp.require_stack(0)?;
        let Some(shape) = shape.as_pair() else {
            let item = if position < data.len() { data.get(position) } else { Value::NIL };
            return self.value(item, at);
        };
        let length = shape.car().as_count().unwrap_or(0);
        self.prefix.push('(');
        for index in 0..length {
            if !self.next_item(index)? {
                break;
            }
            let position = position.saturating_mul(length).saturating_add(index);
            self.subarray(data, shape.cdr(), position, at.of_item(index + 1 == length))?;
        }
        self.close()
    }

    /// A structure starts with `((type ancestor...) slot-name...)`.
    fn structure(&mut self, instance: Record, inside: Nesting) -> Outcome<()> {
        let Some(layout) = instance.get(0).as_pair() else {
            return self.word("#<HASH-TABLE>", inside.closers);
        };
        if self.purpose != Purpose::Brief {
            let text = call(self.lisp, "CUSTOM-TEXT", [instance.into(), self.escapes.into()])?;
            if let Some(text) = text_of(text) {
                return self.word(&text, inside.closers);
            }
        }
        self.prefix += "#S(";
        let name = self.atom(layout.car().as_pair().map_or(Value::NIL, Pair::car))?;
        self.word(&name, 0)?;
        let names = Items::of(layout.cdr()).into_iter().flatten();
        for (index, (name, value)) in (1..).zip(names.zip(instance.iter().skip(1))) {
            if self.is_cut {
                break;
            }
            self.prefix += &format!(" :{} ", symbol_name(self.lisp, name)?);
            self.value(value, inside.of_item(index + 1 == instance.len()))?;
        }
        self.close()
    }
}
