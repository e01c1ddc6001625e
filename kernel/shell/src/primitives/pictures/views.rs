//! What the screen shows, and when.

use alloc::format;

use scute_console::{
    screen::{Display, View},
    terminal::CLEAR,
};
use scute_lisp::{
    Lisp, Outcome, Style, Value,
    primitives::{
        Code::{Many, Zero},
        Primitive, Topic,
    },
};

use super::{
    arguments::{colour, length},
    machine, with_display,
};

pub const VIEWS: Topic = Topic {
    title: "The screen",
    primitives: &[
        Primitive::new(
            "(textscreen)",
            Zero(|lisp| select(lisp, View::Text)),
            "Shows only text, until the picture next changes.",
            "(textscreen) => nil",
        ),
        Primitive::new(
            "(splitscreen)",
            Zero(|lisp| select(lisp, View::Split)),
            "Shows the picture with text below it.",
            "(splitscreen) => nil",
        ),
        Primitive::new(
            "(fullscreen)",
            Zero(|lisp| select(lisp, View::Picture)),
            "Shows only the picture. An error, or a key at the prompt, brings the text back.",
            "(progn (fullscreen) (sleep 1000) (splitscreen)) => nil",
        ),
        Primitive::new(
            "(screensize)",
            Zero(size),
            "The width and height of the part of the picture that is in view.",
            "(length (screensize)) => 2",
        ),
        Primitive::new(
            "(nextframe [milliseconds])",
            Many(|lisp, given| next_frame(lisp, given.optional(0))),
            "For animation: shows what has been drawn, that long after the previous frame, and \
             keeps what is drawn next out of sight until the following one.",
            "(dotimes (i 9) (clearscreen) (circle (* 9 i)) (nextframe 40)) => nil",
        ),
        Primitive::new(
            "(cleartext)",
            Zero(clear_text),
            "Clears the text, but not the picture.",
            "(cleartext) => nil",
        ),
        Primitive::new(
            "(princolor value colour more...)",
            Many(|lisp, given| print_in_colour(lisp, given.get(0), given.skip(1).iter())),
            "Prints on the console as princ does, but in a colour.",
            r#"(princolor "Well done" 'green) => "Well done""#,
        )
        .also("princolour"),
    ],
};

fn select(lisp: &mut Lisp, view: View) -> Outcome {
    with_display(lisp, |display| display.select(view)).and(Ok(Value::NIL))
}

fn size(lisp: &mut Lisp) -> Outcome {
    let (width, height) = with_display(lisp, |display| display.picture_size())?;
    lisp.list([width, height].map(Value::count))
}

fn next_frame(lisp: &mut Lisp, milliseconds: Option<Value>) -> Outcome {
    let milliseconds = milliseconds.map_or(Ok(0.0), |given| length(lisp, given))?;
    let due = with_display(lisp, |display| display.frame_due((milliseconds * 1000.0) as u64))?;
    lisp.sleep_until(due)?;
    machine(lisp).animator = lisp.task_number();
    with_display(lisp, Display::next_frame).and(Ok(Value::NIL))
}

fn clear_text(lisp: &mut Lisp) -> Outcome {
    lisp.tell_console("");
    send_escape(lisp, CLEAR);
    Ok(Value::NIL)
}

fn print_in_colour(lisp: &mut Lisp, value: Value, levels: impl Iterator<Item = Value>) -> Outcome {
    let [red, green, blue] = colour(lisp, levels)?.levels();
    send_escape(lisp, &format!("\x1b[38;2;{red};{green};{blue}m"));
    let printed = lisp.on_console(|lisp| lisp.print(value, Style::PLAIN));
    send_escape(lisp, "\x1b[39m");
    printed.and(Ok(value))
}

fn send_escape(lisp: &mut Lisp, sequence: &str) {
    machine(lisp).console.write_escape(sequence);
}
