//! Characters, which are the symbols with names of one character.

use alloc::string::String;

use scute_heap::Value;

use super::Code::{One, Two};
use super::{Primitive, Topic};
use crate::Lisp;
use crate::base::error::Outcome;
use crate::data::array::string_of;
use crate::data::list::ListBuilder;
use crate::data::number::{compare, is_number};
use crate::text::print::Style;

pub const CHARACTERS: Topic = Topic {
    title: "Characters",
    primitives: &[
        Primitive::new(
            "(explode x)",
            One(|lisp, x| explode(lisp, x, Style::READABLE)),
            "The characters that prin would print, as a list.",
            "(explode '(a 1)) => (!( a !  !1 !))",
        ),
        Primitive::new(
            "(explodec x)",
            One(|lisp, x| explode(lisp, x, Style::PLAIN)),
            "The characters that princ would print, as a list.",
            r#"(explodec "hi") => (h i)"#,
        )
        .also("explode2 string2list"),
        Primitive::new(
            "(compress characters)",
            One(compress),
            "What reading those characters would give.",
            "(add1 (compress '(!4 !1))) => 42",
        ),
        Primitive::new(
            "(list2string characters)",
            One(|lisp, characters| spell(lisp, characters).and_then(|text| lisp.new_string(&text))),
            "The string of those characters.",
            r#"(list2string '(h i)) => "hi""#,
        ),
        Primitive::new(
            "(lengthc x)",
            One(|lisp, x| Ok(Value::count(lisp.text(x, Style::PLAIN)?.chars().count()))),
            "How many characters princ would print.",
            "(lengthc -12) => 3",
        ),
        Primitive::new(
            "(char-code character)",
            One(|lisp, character| {
                first_character(lisp, character).map(|c| Value::count(c as usize))
            }),
            "The Unicode number of a character.",
            "(char!-code 'a) => 97",
        ),
        Primitive::new(
            "(code-char number)",
            One(code_char),
            "The character with a Unicode number.",
            "(code!-char 97) => a",
        ),
        Primitive::new(
            "(digit x)",
            One(|lisp, x| Ok(is_character(lisp, x, |c| c.is_ascii_digit()))),
            "Whether x is one of the characters 0 to 9.",
            "(digit '!7) => t",
        ),
        Primitive::new(
            "(liter x)",
            One(|lisp, x| Ok(is_character(lisp, x, char::is_alphabetic))),
            "Whether x is a letter.",
            "(liter 'ab) => nil",
        ),
        Primitive::new(
            "(seprp x)",
            One(|lisp, x| Ok(is_character(lisp, x, crate::text::read::is_space))),
            "Whether x is white space.",
            "(seprp blank) => t",
        ),
        Primitive::new(
            "(delcp x)",
            One(|lisp, x| Ok(is_character(lisp, x, |c| c == ';' || c == '$'))),
            "Whether x ends a statement of RLISP: a semicolon or a dollar.",
            "(delcp dollar) => t",
        ),
        Primitive::new(
            "(orderp a b)",
            Two(is_ordered),
            "Whether a comes no later than b: numbers by size, then the rest by the codes of \
             their characters.",
            "(orderp 'apple 'pear) => t",
        ),
    ],
};

fn explode(lisp: &mut Lisp, value: Value, style: Style) -> Outcome {
    let mut characters = ListBuilder::default();
    for character in lisp.text(value, style)?.chars() {
        let character = lisp.character(character)?;
        characters.push(lisp, character)?;
    }
    Ok(characters.finish())
}

fn first_character(lisp: &mut Lisp, value: Value) -> Outcome<char> {
    let text =
        lisp.heap.symbol(value).and_then(|symbol| symbol.name()).map(|name| name.chars().next());
    text.or_else(|| Some(string_of(value)?.characters().next()))
        .flatten()
        .ok_or_else(|| lisp.expected("a character", value))
}

/// The numbers 0 to 9 stand for their digits.
fn spell(lisp: &mut Lisp, characters: Value) -> Outcome<String> {
    let characters = lisp.items(characters)?;
    lisp.check_text_length(characters.len())?;
    characters
        .map(|item| match item.as_fixnum() {
            Some(digit @ 0..=9) => Ok(char::from(b'0' + digit as u8)),
            _ => first_character(lisp, item),
        })
        .collect()
}

fn compress(lisp: &mut Lisp, characters: Value) -> Outcome {
    let text = spell(lisp, characters)?;
    lisp.read_text(text)
}

fn code_char(lisp: &mut Lisp, number: Value) -> Outcome {
    let character = number.as_count().and_then(|code| char::from_u32(code.try_into().ok()?));
    let character = character.ok_or_else(|| lisp.expected("the number of a character", number))?;
    lisp.character(character)
}

fn is_character(lisp: &Lisp, value: Value, test: fn(char) -> bool) -> Value {
    let mut characters =
        lisp.heap.symbol(value).and_then(|symbol| symbol.name()).unwrap_or_default().chars();
    (characters.next().is_some_and(test) && characters.next().is_none()).into()
}

fn is_ordered(lisp: &mut Lisp, a: Value, b: Value) -> Outcome {
    let is_text = |value: Value| value.is_symbol() || value.as_text().is_some();
    Ok(Value::from(match (is_number(a), is_number(b)) {
        (true, true) => compare(lisp, a, b)?.is_some_and(|order| order.is_le()),
        (true, _) | (_, true) => is_number(a),
        _ if is_text(a) && is_text(b) => lisp.string(a)? <= lisp.string(b)?,
        _ => lisp.text(a, Style::PLAIN)? <= lisp.text(b, Style::PLAIN)?,
    }))
}
