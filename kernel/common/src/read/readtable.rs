//! What each character means to the reader.
//!
//! A readtable holds only its differences from the standard syntax, as *entries*, which
//! `library/reader/readtables.lisp` makes and describes.

use scute_heap::{Kind, Record};
use scute_lisp::dialect::{is_curly_quote, is_space};
use scute_lisp::{Items, Lisp, Value};

use crate::library::is_named;
use crate::variables::value_of;

/// The fields of a readtable.
const CASE: usize = 1;
/// Nil, or a vector of entries by character code.
const FIRST_ENTRIES: usize = 2;
/// A list of `(character . entry)`, for the codes that are beyond that vector.
const OTHER_ENTRIES: usize = 3;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Case {
    #[default]
    Upcase,
    Downcase,
    Preserve,
    Invert,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    Space,
    Constituent,
    SingleEscape,
    MultipleEscape,
    /// The handler is a character with a standard macro, a dispatch table, or a function.
    Macro {
        handler: Value,
        ends_token: bool,
    },
}

impl Syntax {
    /// Letters, digits, spaces and brackets are most of any text.
    #[inline(always)]
    fn standard(character: char) -> Syntax {
        match character {
            'a'..='z' | 'A'..='Z' | '0'..='9' | '-' => Syntax::Constituent,
            ' ' | '\n' | '\t' => Syntax::Space,
            '(' | ')' => Syntax::Macro { handler: Value::character(character), ends_token: true },
            _ => Syntax::of_rarer(character),
        }
    }

    fn of_rarer(character: char) -> Syntax {
        let handler = Value::character(character);
        match character {
            '"' | '\'' | '`' | ',' | ';' => Syntax::Macro { handler, ends_token: true },
            '#' => Syntax::Macro { handler, ends_token: false },
            '\\' => Syntax::SingleEscape,
            '|' => Syntax::MultipleEscape,
            '!'..='~' => Syntax::Constituent,
            _ if is_space(character) => Syntax::Space,
            _ if is_curly_quote(character) => Syntax::Macro { handler, ends_token: false },
            _ => Syntax::Constituent,
        }
    }

    pub fn ends_token(self) -> bool {
        matches!(self, Syntax::Space | Syntax::Macro { ends_token: true, .. })
    }
}

/// In the standard syntax.
pub fn ends_token(character: char) -> bool {
    Syntax::standard(character).ends_token()
}

/// That of `*readtable*`.
pub fn readtable_case(lisp: &Lisp) -> Case {
    Readtable::current(lisp).case()
}

/// The default is the standard one.
#[derive(Clone, Copy, Default)]
pub struct Readtable(Option<Record>);

impl Readtable {
    /// The standard one stands in if `*readtable*` has been spoilt.
    pub fn current(lisp: &Lisp) -> Readtable {
        let is_readtable = |fields: &Record| {
            let lineage = || fields.get(0).as_pair()?.car().as_pair();
            fields.len() > OTHER_ENTRIES
                && lineage().is_some_and(|lineage| is_named(lineage.car(), "READTABLE"))
        };
        Readtable(value_of(lisp, "*READTABLE*").as_record(Kind::Instance).filter(is_readtable))
    }

    pub fn case(self) -> Case {
        match self.0.and_then(|fields| fields.get(CASE).as_symbol()?.name()) {
            Some(":DOWNCASE") => Case::Downcase,
            Some(":PRESERVE") => Case::Preserve,
            Some(":INVERT") => Case::Invert,
            _ => Case::Upcase,
        }
    }

    #[inline(always)]
    pub fn syntax(self, character: char) -> Syntax {
        match self.0 {
            Some(fields) if fields.get(FIRST_ENTRIES).is_true() => {
                Readtable::look_up(fields, character)
            }
            _ => Syntax::standard(character),
        }
    }

    fn look_up(fields: Record, character: char) -> Syntax {
        let entry = match (fields.get(FIRST_ENTRIES).as_record(Kind::Vector), character as usize) {
            (Some(first), code) if code < first.len() => Some(first.get(code)),
            _ => entry_for(character, fields.get(OTHER_ENTRIES)),
        };
        match entry.and_then(Value::as_pair) {
            Some(pair) => Syntax::Macro { handler: pair.car(), ends_token: pair.cdr().is_nil() },
            None => Syntax::standard(entry.and_then(Value::as_character).unwrap_or(character)),
        }
    }
}

/// Looks in a list of `(character . entry)`.
pub fn entry_for(character: char, entries: Value) -> Option<Value> {
    let mut pairs = Items::of(entries)?.filter_map(Value::as_pair);
    pairs.find(|pair| pair.car() == Value::character(character)).map(|pair| pair.cdr())
}
