//! Reading and writing a given stream.
//!
//! As a stream, nil is the value of `*standard-input*` or `*standard-output*`, and t is the one
//! that Standard Lisp has selected.

use alloc::string::String;

use scute_lisp::primitives::Code::{One, Three, Two};
use scute_lisp::primitives::{Primitive, Topic};
use scute_lisp::{Lisp, Outcome, Value};

use super::characters::character;
use crate::variables::value_of;
use crate::{print, read};

pub const STREAMS: Topic = Topic {
    title: "Common Lisp input and output",
    primitives: &[
        Primitive::private(
            "(PUT-OBJECT x stream escapes)",
            Three(|lisp, x, stream, escapes| {
                writing(lisp, stream, |lisp| print::print(lisp, x, escapes.is_true()).and(Ok(x)))
            }),
        )
        .open(),
        Primitive::private(
            "(OBJECT-TEXT x escapes)",
            Two(|lisp, x, escapes| {
                print::text(lisp, x, escapes.is_true()).and_then(|text| lisp.new_string(&text))
            }),
        )
        .open(),
        Primitive::private("(PUT-TEXT text stream)", Two(put_text)),
        Primitive::private(
            "(COLUMN stream)",
            One(|lisp, stream| {
                writing(lisp, stream, |lisp| Ok(Value::count(lisp.output_layout().0)))
            }),
        ),
        // These give nil at the end of the stream.
        Primitive::private("(TAKE-FORM stream)", One(|lisp, stream| reading(lisp, stream, form)))
            .open(),
        Primitive::private("(TAKE-LINE stream)", One(|lisp, stream| reading(lisp, stream, line))),
        Primitive::private(
            "(TAKE-CHARACTER stream)",
            One(|lisp, stream| {
                reading(lisp, stream, |lisp| {
                    Ok(lisp.next_char()?.map_or(Value::NIL, Value::character))
                })
            }),
        ),
        Primitive::private(
            "(GIVE-BACK character stream)",
            Two(|lisp, x, stream| {
                let character = character(lisp, x)?;
                reading(lisp, stream, |lisp| {
                    lisp.unread(character);
                    Ok(x)
                })
            }),
        ),
        Primitive::private("(TAKE-OUTPUT stream)", One(Lisp::take_output)),
        Primitive::private("(ABANDON-OUTPUT stream)", One(Lisp::abandon_output)),
        Primitive::private(
            "(FLUSH-OUTPUT stream)",
            One(|lisp, stream| writing(lisp, stream, Lisp::flush_selected)),
        ),
        Primitive::private(
            "(MAKE-BINARY stream)",
            One(|_, stream| {
                Lisp::make_binary(stream);
                Ok(stream)
            }),
        ),
        Primitive::private("(IS-BINARY x)", One(|_, x| Ok(Lisp::is_binary(x).into()))),
        Primitive::private("(IS-OPEN-FILE x)", One(|_, x| Ok(Lisp::is_open_file(x).into()))),
        Primitive::private("(IS-INPUT x)", One(|_, x| Ok(Lisp::is_input(x).into()))),
        Primitive::private("(IS-OUTPUT x)", One(|_, x| Ok(Lisp::is_output(x).into()))),
    ],
};

fn using(
    lisp: &mut Lisp,
    stream: Value,
    select: fn(&mut Lisp, Value) -> Outcome,
    body: impl FnOnce(&mut Lisp) -> Outcome,
) -> Outcome {
    if stream == Value::T {
        return body(lisp);
    }
    let outside = select(lisp, stream)?;
    let outcome = body(lisp);
    select(lisp, outside).and(outcome)
}

fn writing(lisp: &mut Lisp, stream: Value, body: impl FnOnce(&mut Lisp) -> Outcome) -> Outcome {
    let stream = if stream.is_nil() { value_of(lisp, "*STANDARD-OUTPUT*") } else { stream };
    using(lisp, stream, Lisp::select_output, body)
}

fn reading(lisp: &mut Lisp, stream: Value, body: impl FnOnce(&mut Lisp) -> Outcome) -> Outcome {
    let stream = if stream.is_nil() { value_of(lisp, "*STANDARD-INPUT*") } else { stream };
    using(lisp, stream, Lisp::select_input, body)
}

/// Takes a character or a string.
fn put_text(lisp: &mut Lisp, text: Value, stream: Value) -> Outcome {
    writing(lisp, stream, |lisp| match text.as_character() {
        Some(character) => lisp.write(character.encode_utf8(&mut [0; 4])).and(Ok(text)),
        None => lisp.string(text).and_then(|text| lisp.write(text)).and(Ok(text)),
    })
}

/// A list of the form.
fn form(lisp: &mut Lisp) -> Outcome {
    match read::read(lisp)? {
        (Value::EOF, _) => Ok(Value::NIL),
        (form, _) => lisp.next_if(char::is_whitespace).and_then(|_| lisp.list([form])),
    }
}

/// A cons of the line and whether its end was missing.
fn line(lisp: &mut Lisp) -> Outcome {
    let mut text = String::new();
    while let Some(character) = lisp.next_if(|c| c != '\n')? {
        text.push(character);
        lisp.check_text_length(text.len())?;
    }
    let is_unended = lisp.next_char()?.is_none();
    if is_unended && text.is_empty() {
        return Ok(Value::NIL);
    }
    let text = lisp.new_string(text.strip_suffix('\r').unwrap_or(&text))?;
    lisp.cons(text, is_unended.into())
}
