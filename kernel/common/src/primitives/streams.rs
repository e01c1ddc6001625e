//! Reading and writing a given stream. `routes.rs` finds who serves it.

use alloc::string::String;

use scute_lisp::limits::TEXT_BYTES;
use scute_lisp::primitives::Code::{One, Three, Two, Zero};
use scute_lisp::primitives::{Primitive, Topic};
use scute_lisp::{Lisp, Outcome, Value};

use super::characters::character;
use super::routes::{Route, Way, fields_of, route, using, writing};
use crate::library::call;
use crate::print;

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
        Primitive::private("(PUT-TEXT text stream)", Two(put_text)).open(),
        Primitive::private("(COLUMN stream)", One(column)).open(),
        // These give nil at the end of the stream.
        Primitive::private("(TAKE-LINE stream)", One(take_line)).open(),
        Primitive::private("(TAKE-CHARACTER stream)", One(take_character)).open(),
        Primitive::private("(GIVE-BACK character stream)", Two(give_back)).open(),
        // Short cuts, which call no Lisp. They give nil when the long way must be taken.
        Primitive::private(
            "(TAKE-FETCHED stream)",
            One(|lisp, stream| Ok(lisp.take_fetched(stream).map_or(Value::NIL, Value::character))),
        ),
        Primitive::private(
            "(PEEK-FETCHED stream)",
            One(|_, stream| Ok(Lisp::peek_fetched(stream).map_or(Value::NIL, Value::character))),
        ),
        Primitive::private("(COLLECT-CHARACTER character stream)", Two(collect_character)),
        Primitive::private(
            "(COLLECT-STRING string stream)",
            Two(|lisp, string, stream| {
                Ok(string.as_str().is_some_and(|text| lisp.collect_text(stream, text)).into())
            }),
        ),
        // These give nil for a stream that only Lisp can serve.
        Primitive::private("(KERNEL-INPUT stream)", One(|lisp, x| kernel_stream(lisp, x, Way::In))),
        Primitive::private(
            "(KERNEL-OUTPUT stream)",
            One(|lisp, stream| kernel_stream(lisp, stream, Way::Out)),
        ),
        // The rest are for the kernel's streams.
        Primitive::private(
            "(CHARACTERS-LEFT stream)",
            One(|lisp, stream| {
                using(lisp, stream, Way::In, |lisp| {
                    Ok(Value::count(lisp.with_buffered(|text| text.chars().count())))
                })
            }),
        ),
        Primitive::private(
            "(BYTES-LEFT stream)",
            One(|lisp, stream| {
                using(lisp, stream, Way::In, |lisp| Ok(Value::count(lisp.with_buffered(str::len))))
            }),
        ),
        Primitive::private(
            "(DROP-BUFFERED stream)",
            One(|lisp, stream| {
                using(lisp, stream, Way::In, |lisp| {
                    lisp.discard_buffered();
                    Ok(Value::NIL)
                })
            }),
        ),
        Primitive::private(
            "(IS-CONSOLE-SELECTED)",
            Zero(|lisp| Ok(lisp.is_reading_console().into())),
        ),
        Primitive::private(
            "(COLLECTED-LENGTH stream)",
            One(|_, stream| Ok(Lisp::collected_length(stream).map_or(Value::NIL, Value::count))),
        ),
        Primitive::private("(TAKE-OUTPUT stream)", One(Lisp::take_output)),
        Primitive::private("(ABANDON-OUTPUT stream)", One(Lisp::abandon_output)),
        Primitive::private(
            "(FLUSH-OUTPUT stream)",
            One(|lisp, stream| using(lisp, stream, Way::Out, Lisp::flush_selected)),
        ),
        Primitive::private(
            "(SET-TRANSCRIPT stream)",
            One(|lisp, stream| {
                lisp.set_transcript(stream);
                Ok(stream)
            }),
        ),
        Primitive::private("(STREAM-NOTES x)", One(|_, x| Ok(Lisp::stream_notes(x)))),
        Primitive::private(
            "(SET-STREAM-NOTES stream notes)",
            Two(|_, stream, notes| {
                Lisp::set_stream_notes(stream, notes);
                Ok(stream)
            }),
        ),
        Primitive::private(
            "(STREAM-PATH x)",
            One(|lisp, x| Lisp::stream_path(x).map_or(Ok(Value::NIL), |it| lisp.new_string(&it))),
        ),
        Primitive::private("(IS-CHANNEL x)", One(|_, x| Ok(Lisp::channel_of(x).is_some().into()))),
        Primitive::private(
            "(HAS-CHANNEL-ENDED stream)",
            One(|_, x| Ok(Lisp::channel_of(x).is_some_and(|it| it.has_ended()).into())),
        ),
        Primitive::private(
            "(BYTES-WAITING stream)",
            One(|lisp, stream| Ok(Value::count(lisp.bytes_waiting(stream)?.unwrap_or(0)))),
        ),
        Primitive::private(
            "(CLEAR-CHANNEL stream)",
            One(|_, stream| {
                Lisp::clear_channel(stream);
                Ok(stream)
            }),
        ),
        Primitive::private("(IS-OPEN-STREAM x)", One(|_, x| Ok(Lisp::is_open_stream(x).into()))),
        Primitive::private("(IS-OPEN-FILE x)", One(|_, x| Ok(Lisp::is_open_file(x).into()))),
        Primitive::private("(IS-INPUT x)", One(|_, x| Ok(Lisp::is_input(x).into()))),
        Primitive::private("(IS-OUTPUT x)", One(|_, x| Ok(Lisp::is_output(x).into()))),
        Primitive::private("(IS-LIBRARY-STREAM x)", One(|_, x| Ok(fields_of(x).is_some().into()))),
    ],
};

fn kernel_stream(lisp: &mut Lisp, stream: Value, way: Way) -> Outcome {
    Ok(match route(lisp, stream, way)? {
        Route::Kernel(stream) => stream,
        Route::Library(_) => Value::NIL,
    })
}

fn collect_character(lisp: &mut Lisp, x: Value, stream: Value) -> Outcome {
    Ok(x.as_character().is_some_and(|character| lisp.collect_character(stream, character)).into())
}

/// Takes a character or a string, or a fixnum for its decimal digits.
fn put_text(lisp: &mut Lisp, text: Value, stream: Value) -> Outcome {
    if let Some(number) = text.as_fixnum() {
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(number);
        if !lisp.collect_text(stream, digits) {
            lisp.new_string(digits).and_then(|digits| put_text(lisp, digits, stream))?;
        }
        return Ok(text);
    }
    let is_collected = match text.as_character() {
        Some(character) => lisp.collect_character(stream, character),
        None => text.as_str().is_some_and(|text| lisp.collect_text(stream, text)),
    };
    if is_collected {
        return Ok(text);
    }
    let written = match route(lisp, stream, Way::Out)? {
        Route::Library(stream) => call(lisp, "RELAY-TEXT", [text, stream]),
        Route::Kernel(stream) => using(lisp, stream, Way::Out, |lisp| match text.as_character() {
            Some(character) => lisp.write(character.encode_utf8(&mut [0; 4])).and(Ok(text)),
            None => lisp.string(text).and_then(|text| lisp.write(text)).and(Ok(text)),
        }),
    };
    written.and(Ok(text))
}

fn column(lisp: &mut Lisp, stream: Value) -> Outcome {
    match route(lisp, stream, Way::Out)? {
        Route::Library(stream) => call(lisp, "RELAY-COLUMN", [stream]),
        Route::Kernel(stream) => {
            using(lisp, stream, Way::Out, |lisp| Ok(Value::count(lisp.output_layout().0)))
        }
    }
}

fn take_character(lisp: &mut Lisp, stream: Value) -> Outcome {
    match route(lisp, stream, Way::In)? {
        Route::Library(stream) => call(lisp, "RELAY-CHARACTER", [stream]),
        Route::Kernel(stream) => using(lisp, stream, Way::In, |lisp| {
            Ok(lisp.next_char()?.map_or(Value::NIL, Value::character))
        }),
    }
}

fn give_back(lisp: &mut Lisp, x: Value, stream: Value) -> Outcome {
    let character = character(lisp, x)?;
    match route(lisp, stream, Way::In)? {
        Route::Library(stream) => call(lisp, "RELAY-UNREAD", [x, stream]).and(Ok(x)),
        Route::Kernel(stream) => using(lisp, stream, Way::In, |lisp| {
            lisp.unread(character);
            Ok(x)
        }),
    }
}

fn take_line(lisp: &mut Lisp, stream: Value) -> Outcome {
    match route(lisp, stream, Way::In)? {
        Route::Library(stream) => call(lisp, "RELAY-LINE", [stream]),
        Route::Kernel(stream) => using(lisp, stream, Way::In, line),
    }
}

/// A cons of the line and whether its end was missing.
fn line(lisp: &mut Lisp) -> Outcome {
    let mut text = String::new();
    loop {
        lisp.take_buffered_line(&mut text, TEXT_BYTES);
        let Some(character) = lisp.next_if(|c| c != '\n')? else { break };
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
