//! What the part of the printer that is written in Lisp asks of this part.

use alloc::format;

use scute_heap::Kind;
use scute_lisp::number::is_number;
use scute_lisp::primitives::Code::{One, Three, Two};
use scute_lisp::primitives::{Primitive, Topic};
use scute_lisp::{Lisp, Outcome, Value};

use super::compound::{abbreviation, is_backquote_syntax, is_structure};
use super::number::integer_digits;
use crate::array::is_string;

/// How much of a value is searched for instances. The search must end even if the value does not.
const MOST_SEARCHED_PARTS: usize = 100_000;
const MOST_SEARCHED_DEPTH: usize = 100;

pub const PRINTING: Topic = Topic {
    title: "Common Lisp printer",
    primitives: &[
        Primitive::private(
            "(IS-PLAIN-DATA x readably has-methods)",
            Three(|_, x, readably, has_methods| {
                let mut search = Search {
                    budget: MOST_SEARCHED_PARTS,
                    readably: readably.is_true(),
                    has_methods: has_methods.is_true(),
                };
                Ok(search.is_plain(x, 0).into())
            }),
        ),
        Primitive::private(
            "(READER-MARK list)",
            One(|lisp, x| {
                abbreviation(x).map_or(Ok(Value::NIL), |(mark, _)| lisp.new_string(mark))
            }),
        ),
        Primitive::private(
            "(IS-BACKQUOTE-SYNTAX x)",
            One(|_, x| Ok(is_backquote_syntax(x).into())),
        ),
        Primitive::private(
            "(INTEGER-DIGITS integer radix)",
            Two(|lisp, integer, radix| {
                let radix = lisp.within(radix, 2..=36)? as u32;
                if let (Some(small), 10) = (integer.as_fixnum(), radix) {
                    return lisp.new_string(itoa::Buffer::new().format(small));
                }
                integer_digits(lisp, integer, radix).and_then(|digits| lisp.new_string(&digits))
            }),
        ),
        Primitive::private("(FLOAT-DIGITS-AND-POINT size)", One(digits_and_point)),
        Primitive::private("(IS-FINITE-NUMBER x)", One(|_, x| Ok(is_finite_number(x).into()))),
        // It holds until the collector moves the object.
        Primitive::private(
            "(ADDRESS-OF x)",
            One(|_, x| Ok(Value::count((x.bits() & 0xFF_FFFF_FFF8) as usize))),
        ),
    ],
};

struct Search {
    budget: usize,
    /// Whether all of the value must be known to read back.
    readably: bool,
    /// Whether `print-object` may have a method for a structure.
    has_methods: bool,
}

impl Search {
    /// Whether it is made of lists, simple vectors, structures and readable atoms. The rest is
    /// better printed from Lisp, where a method gets the very stream that is being written.
    fn is_plain(&mut self, mut value: Value, depth: usize) -> bool {
        while self.budget > 0 && depth < MOST_SEARCHED_DEPTH {
            self.budget -= 1;
            if let Some(pair) = value.as_pair() {
                if !self.is_plain(pair.car(), depth + 1) {
                    return false;
                }
                value = pair.cdr();
            } else if let Some(vector) = value.as_record(Kind::Vector) {
                let mut items = vector.iter().take(self.budget + 1);
                return items.all(|item| self.is_plain(item, depth + 1));
            } else if let Some(fields) =
                value.as_record(Kind::Instance).filter(|_| !is_string(value))
            {
                let mut slots = fields.iter().skip(1).take(self.budget + 1);
                return !self.has_methods
                    && fields.get(0).as_pair().is_some_and(is_structure)
                    && slots.all(|slot| self.is_plain(slot, depth + 1));
            } else {
                return reads_back(value);
            }
        }
        !self.readably
    }
}

fn reads_back(atom: Value) -> bool {
    atom.is_symbol() || atom.as_character().is_some() || is_string(atom) || is_finite_number(atom)
}

fn is_finite_number(value: Value) -> bool {
    match value.as_record(Kind::Complex) {
        Some(parts) => parts.iter().filter_map(Value::as_float).all(f64::is_finite),
        None => value.as_float().map_or(is_number(value), f64::is_finite),
    }
}

/// A cons of the fewest digits that read back as a float, and how many come before the point.
fn digits_and_point(lisp: &mut Lisp, size: Value) -> Outcome {
    let text = format!("{:e}", lisp.number(size)?.abs());
    let parts = text.split_once('e').and_then(|(digits, power)| {
        Some((digits.replace('.', ""), Value::fixnum(power.parse::<i64>().ok()? + 1)?))
    });
    let (digits, point) = parts.ok_or_else(|| lisp.expected("a finite number", size))?;
    let digits = lisp.new_string(&digits)?;
    lisp.cons(digits, point)
}
