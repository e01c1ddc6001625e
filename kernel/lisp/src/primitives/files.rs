//! Opening and selecting streams, loading programs, and saving worlds.

use scute_heap::{Kind, Value, Window};

use super::Code::{Many, One, Two};
use super::{Primitive, Topic};
use crate::host::OutputMode;
use crate::{BOOT_IMAGE, Lisp, Outcome};

pub const FILES: Topic = Topic {
    title: "Files",
    primitives: &[
        Primitive::new(
            "(open name direction)",
            Two(open),
            "Opens a file for 'input, 'output or 'append, or ./wxplot as a 'pipe. A file changes \
             only when it is closed.",
            r#"(progn (wrs (open "note.txt" 'output)) (print 'hello) (close (wrs nil)))"#,
        ),
        Primitive::new(
            "(close stream)",
            One(|lisp, stream| lisp.close(stream).and(Ok(stream))),
            "Closes a stream.",
            r#"(close (open "note.txt" 'output))"#,
        ),
        Primitive::new(
            "(rds stream)",
            One(Lisp::select_input),
            "Selects the stream to read from, nil for the console, and gives the previous one.",
            "(rds nil) => nil",
        ),
        Primitive::new(
            "(wrs stream)",
            One(Lisp::select_output),
            "Selects the stream to print to, nil for the console, and gives the previous one.",
            "(wrs nil) => nil",
        ),
        Primitive::new(
            "(load name)",
            One(|lisp, name| lisp.string(name).and_then(|path| lisp.load(path)).and(Ok(Value::T))),
            "Runs the forms of a file, quietly.",
            r#"(load "examples/snowflake.lsp")"#,
        )
        .open(),
        Primitive::new(
            "(rdf name)",
            One(|lisp, name| {
                lisp.string(name).and_then(|path| lisp.load_as_typed(path)).and(Ok(Value::NIL))
            }),
            "Runs a file as if it were typed: each value is printed, and read reads on in the \
             file.",
            r#"(rdf "examples/tak.lsp")"#,
        )
        .open(),
        Primitive::new(
            "(preserve [start] [name])",
            Many(preserve),
            "Saves everything in lisp.img, which boot restores, or in a file named by a string. \
             Restoring calls the start function.",
            "(preserve)",
        )
        .open(),
        Primitive::new(
            "(restart-csl [world] argument...)",
            Many(restart),
            "Starts afresh with nil, from lisp.img with t, or from an image named by a string. A \
             function and its arguments, after the string or in its place, are called instead of \
             the start function.",
            r#"(restart!-csl "game.img")"#,
        )
        .open(),
    ],
};

fn open(lisp: &mut Lisp, name: Value, direction: Value) -> Outcome {
    let path = lisp.string(name)?;
    match direction.as_symbol().and_then(|direction| direction.name()) {
        Some("input") => lisp.open_existing(path),
        Some("output") => lisp.open_output(path, OutputMode::Replace),
        Some("append") => lisp.open_output(path, OutputMode::Append),
        Some("pipe") => lisp.open_output(path, OutputMode::Pipe),
        _ => Err(lisp.expected("input, output, append or pipe", direction)),
    }
}

fn preserve(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let (mut start, mut path) = (Value::NIL, BOOT_IMAGE);
    for argument in arguments.iter().filter(|argument| argument.is_true()) {
        match argument.as_str() {
            Some(name) => path = name,
            None => start = lisp.resolve(argument).and(Ok(argument))?,
        }
    }
    lisp.save_image(path, start)?;
    lisp.new_string(path)
}

fn restart(lisp: &mut Lisp, arguments: Window) -> Outcome {
    match arguments.optional(0).unwrap_or(Value::NIL) {
        Value::NIL => lisp.request_restart(None, Value::NIL),
        Value::T => lisp.request_restart(Some(BOOT_IMAGE), Value::NIL),
        name if name.is(Kind::String) => {
            let call = lisp.list(arguments.skip(1).iter())?;
            lisp.request_restart(name.as_str(), call)
        }
        name if name.is_symbol() => {
            let call = lisp.list(arguments.iter())?;
            lisp.request_restart(Some(BOOT_IMAGE), call)
        }
        other => {
            Err(lisp.expected("nil, t, the name of a function or the name of an image", other))
        }
    }
}
