//! Printing to the selected stream, and how it is laid out.

use scute_heap::{Value, Window};

use super::Code::{Many, One, Zero};
use super::{Primitive, Topic};
use crate::Lisp;
use crate::base::error::Outcome;
use crate::text::print::Style;
use crate::text::stream::{Output, stream_of};

pub const PRINTING: Topic = Topic {
    title: "Printing",
    primitives: &[
        Primitive::new(
            "(prin x)",
            One(|lisp, x| print(lisp, x, Style::READABLE, "")),
            "Prints x so that it can be read back.",
            r#"(outputstring (prin "a")) => """a""""#,
        )
        .also("prin1"),
        Primitive::new(
            "(princ x)",
            One(|lisp, x| print(lisp, x, Style::PLAIN, "")),
            "Prints x without escapes or quotes.",
            r#"(outputstring (princ "a")) => "a""#,
        )
        .also("prin2"),
        Primitive::new(
            "(print x)",
            One(|lisp, x| print(lisp, x, Style::READABLE, "\n")),
            "Like prin, then ends the line.",
            r#"(print '(a "b")) => (a "b")"#,
        ),
        Primitive::new(
            "(printc x)",
            One(|lisp, x| print(lisp, x, Style::PLAIN, "\n")),
            "Like princ, then ends the line.",
            r#"(printc "Hello") => "Hello""#,
        )
        .also("prin2t"),
        Primitive::new(
            "(terpri)",
            Zero(|lisp| lisp.write("\n").and(Ok(Value::NIL))),
            "Ends the line.",
            "(terpri) => nil",
        ),
        Primitive::new(
            "(spaces count)",
            One(spaces),
            "Prints spaces.",
            r#"(outputstring (spaces 2)) => "  ""#,
        ),
        Primitive::new(
            "(eject)",
            Zero(|lisp| lisp.write("\x0c").and(Ok(Value::NIL))),
            "Starts a new page.",
            "(char!-code (outputstring (eject))) => 12",
        ),
        Primitive::new(
            "(posn)",
            Zero(|lisp| Ok(Value::count(lisp.task.streams.output.borrow().column))),
            "How many characters are on the present line.",
            r#"(outputstring (princ "ab") (princ (posn))) => "ab2""#,
        ),
        Primitive::new(
            "(lposn)",
            Zero(|lisp| Ok(Value::count(lisp.task.streams.output.borrow().line))),
            "How many lines are on the present page.",
            r#"(outputstring (princ (lposn))) => "0""#,
        ),
        Primitive::new(
            "(linelength [length])",
            Many(line_length),
            "Sets where the selected stream's lines wrap, and gives the old length. 0 is never; \
             nil only asks. In a file, princ wraps only once this has been set.",
            "(linelength nil) => 80",
        ),
        Primitive::new(
            "(pagelength [length])",
            Many(|lisp, arguments| layout(lisp, arguments, |output| &mut output.page_length)),
            "Sets the lines on a page, and gives the old length. 0 is no paging; nil only asks.",
            "(pagelength nil) => 0",
        ),
        Primitive::new(
            "(radix [base])",
            Many(radix),
            "Sets the base, from 2 to 36, in which integers are read and printed, and gives it.",
            r#"(prog2 (radix 16) (tostring 255) (radix 10)) => "ff""#,
        ),
        Primitive::new(
            "(print-precision [digits])",
            Many(precision),
            "Sets how many digits floats print with, and gives the old number. 17 is exact.",
            r#"(prog2 (print!-precision 3) (tostring (pi)) (print!-precision 14)) => "3.14""#,
        ),
        Primitive::new(
            "(openstring)",
            Zero(Lisp::text_output),
            "An output stream that collects a string.",
            r#"(streamstring (openstring)) => """#,
        ),
        Primitive::new(
            "(streamstring stream)",
            One(collected),
            "What has been written to a stream from openstring.",
            r#"(let ((s (openstring))) (wrs s) (prin 12) (wrs nil) (streamstring s)) => "12""#,
        ),
    ],
};

fn print(lisp: &mut Lisp, value: Value, style: Style, end: &str) -> Outcome {
    lisp.print(value, style)?;
    if end.is_empty() { Ok(value) } else { lisp.write(end).and(Ok(value)) }
}

fn spaces(lisp: &mut Lisp, count: Value) -> Outcome {
    for _ in 0..count.as_fixnum().ok_or_else(|| lisp.expected("a small integer", count))? {
        lisp.poll()?;
        lisp.write(" ")?;
    }
    Ok(Value::NIL)
}

fn layout(lisp: &mut Lisp, arguments: Window, setting: fn(&mut Output) -> &mut usize) -> Outcome {
    let new =
        arguments.optional(0).filter(|new| new.is_true()).map(|new| lisp.count(new)).transpose()?;
    let mut output = lisp.task.streams.output.borrow_mut();
    let setting = setting(&mut output);
    Ok(Value::count(core::mem::replace(setting, new.unwrap_or(*setting))))
}

fn line_length(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let old = layout(lisp, arguments, |output| &mut output.line_length)?;
    lisp.task.streams.output.borrow_mut().wraps_plain_text |=
        arguments.optional(0).is_some_and(Value::is_true);
    Ok(old)
}

fn radix(lisp: &mut Lisp, arguments: Window) -> Outcome {
    if let Some(base) = arguments.optional(0).filter(|base| base.is_true()) {
        lisp.world.settings.radix = lisp.within(base, 2..=36)? as u32;
    }
    Ok(Value::count(lisp.world.settings.radix as usize))
}

fn precision(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let old = lisp.world.settings.float_digits;
    if let Some(digits) = arguments.optional(0).filter(|digits| digits.is_true()) {
        lisp.world.settings.float_digits = lisp.within(digits, 1..=17)? as usize;
    }
    Ok(Value::count(old))
}

fn collected(lisp: &mut Lisp, stream: Value) -> Outcome {
    let output = stream_of::<Output>(stream).filter(|output| output.borrow().is_text());
    let output = output.ok_or_else(|| lisp.expected("a stream from openstring", stream))?;
    Ok(lisp.heap.string(&output.borrow().buffer)?)
}
