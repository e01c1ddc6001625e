//! Reading from the selected stream. At the end of a file, the console is selected again.

use alloc::string::String;

use scute_heap::Value;

use super::Code::{One, Two, Zero};
use super::{Primitive, Topic};
use crate::Lisp;
use crate::base::error::Outcome;
use crate::text::read::{folded, is_name_character, is_space};

pub const READING: Topic = Topic {
    title: "Reading",
    primitives: &[
        Primitive::new(
            "(read)",
            Zero(|lisp| lisp.read().and_then(|form| unless_ended(lisp, form))),
            "Reads a form, or gives !$eof!$.",
            r#"(progn (rds (stringstream "(a b)")) (prog1 (read) (rds nil))) => (a b)"#,
        )
        .open(),
        Primitive::new(
            "(readch)",
            Zero(read_character),
            "Reads a character, or gives !$eof!$.",
            r#"(progn (rds (stringstream "Xy")) (prog1 (readch) (rds nil))) => x"#,
        ),
        Primitive::new(
            "(readline)",
            Zero(read_line),
            "Reads a line, as a symbol, or gives !$eof!$.",
            r#"(progn (rds (stringstream "go on")) (prog1 (readline) (rds nil))) => go! on"#,
        ),
        Primitive::new(
            "(stringstream string)",
            One(|lisp, string| lisp.string(string).and_then(|text| lisp.text_input(text))),
            "An input stream that reads a string.",
            r#"(progn (rds (stringstream "12")) (prog1 (read) (rds nil))) => 12"#,
        ),
        Primitive::new(
            "(setpchar prompt)",
            One(set_prompt),
            "Sets the prompt for a program's own reading from the console, and gives the old one.",
            r#"(progn (setpchar "? ") (setpchar "")) => "? ""#,
        ),
        Primitive::new(
            "(charmacro character function)",
            Two(set_character_macro),
            "Makes the reader call a function, for the form to give, on meeting a punctuation \
             mark. nil undoes that.",
            "(charmacro '!^ (lambda () (eval (read)))) => !^",
        ),
    ],
};

fn unless_ended(lisp: &mut Lisp, value: Value) -> Outcome {
    if value == Value::EOF {
        lisp.select_input(Value::NIL)?;
    }
    Ok(value)
}

fn read_character(lisp: &mut Lisp) -> Outcome {
    match lisp.next_char()? {
        Some(character) if lisp.folds_case() => lisp.character(folded(character)),
        Some(character) => lisp.character(character),
        None => unless_ended(lisp, Value::EOF),
    }
}

/// A line end directly after a form belongs to the form, or an answer would always be empty.
fn read_line(lisp: &mut Lisp) -> Outcome {
    if lisp.task.streams.input.borrow().follows_form {
        lisp.next_if(|c| c == '\n')?;
    }
    if lisp.peek()?.is_none() {
        return unless_ended(lisp, Value::EOF);
    }
    let mut line = String::new();
    while let Some(character) = lisp.next_char()?.filter(|&c| c != '\n') {
        line.push(character);
        lisp.check_text_length(line.len())?;
    }
    lisp.intern(&line)
}

fn set_prompt(lisp: &mut Lisp, prompt: Value) -> Outcome {
    let old = lisp.heap.string(&lisp.task.streams.program_prompt)?;
    lisp.task.streams.program_prompt = lisp.string(prompt)?.into();
    lisp.task.streams.prompt = lisp.task.streams.program_prompt.clone();
    Ok(old)
}

fn set_character_macro(lisp: &mut Lisp, character: Value, function: Value) -> Outcome {
    let mut characters = lisp.string(character)?.chars();
    let is_free = |c: &char| !is_name_character(*c) && !is_space(*c) && !"()!%".contains(*c);
    let mark = characters.next().filter(is_free).filter(|_| characters.next().is_none());
    let mark =
        mark.ok_or_else(|| lisp.expected("one punctuation mark other than ( ) ! or %", character))?;
    let symbol = lisp.character(mark)?;
    super::properties::put(lisp, symbol, lisp.world.names.charmacro.into(), function)
        .and(Ok(symbol))
}
