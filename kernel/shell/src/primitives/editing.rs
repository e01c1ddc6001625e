//! `edit`, which joins the full-screen editor to Lisp, and `readkey`.

use alloc::{format, string::String};

use scute_heap::Window;
use scute_lisp::{
    Function, Library, Lisp, Outcome, Style, Value, known_names,
    primitives::{
        Code::{Many, Zero},
        Primitive, Topic,
    },
};

use super::machine;
use crate::{
    editor::{Document, Ending, Subject},
    terminal::keys::{Key, Motion},
    text::{Syntax, start_of_line},
};

pub const EDITING: Topic = Topic {
    title: "Editing and keys",
    primitives: &[
        Primitive::new(
            "(edit [name])",
            Many(edit),
            "Edits a file named by a string, or a function named by a symbol. With no name, it \
             goes to the last error in a file, or else to what you edited last. F1 lists its keys.",
            r#"(edit "game.lsp")"#,
        )
        .open(),
        Primitive::new(
            "(readkey)",
            Zero(read_key),
            "The next key that has been pressed, or nil at once. It is a character, or one of up, \
             down, left, right, space, enter, tab, escape, backspace, delete, home, end, pageup, \
             pagedown and f1 to f12.",
            "(readkey)",
        ),
    ],
};

pub const LIBRARY: Library =
    Library { title: EDITING.title, text: include_str!("../../library/editing.lsp") };

fn edit(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let asked_for = arguments.optional(0).map(|name| subject_named(lisp, name)).transpose()?;
    let (error, last) = (lisp.take_error_in_a_file(), machine(lisp).editor.last.clone());
    let subject = asked_for
        .or_else(|| error.as_ref().map(|(place, _)| Subject::File(place.file.clone())))
        .or_else(|| last.as_ref().map(|(subject, _)| subject.clone()))
        .unwrap_or(Subject::Unnamed);

    let mut document = open(lisp, &subject)?;
    let (text, mut message) = (document.buffer.text(), String::new());
    if let Some((place, complaint)) = error.filter(|(place, _)| subject.is_file(&place.file)) {
        message = format!("Line {}: {complaint}", place.line);
        document.jump_to(start_of_line(text, place.line.saturating_sub(1)));
    } else if let Some((_, cursor)) = last.filter(|(last, _)| *last == subject) {
        document.jump_to(text.floor_char_boundary(cursor));
    }

    let (names, machine) =
        (known_names(&lisp.heap, document.buffer.syntax == Syntax::Common), machine(lisp));
    match machine.editor.visit(&mut machine.console, &mut document, &|| names.clone(), message) {
        Ending::Left => Ok(Value::NIL),
        Ending::Run => run(lisp, document),
    }
}

fn subject_named(lisp: &mut Lisp, name: Value) -> Outcome<Subject> {
    let symbol = name.as_symbol().map(|name| lisp.defining_name(name));
    let function = symbol.and_then(|name| Function::of(name.function())).map(Function::untraced);
    match (name.as_str(), symbol.and_then(|symbol| symbol.name())) {
        (Some(path), _) => Ok(Subject::File(path.into())),
        (_, Some(name)) if function.is_some_and(Function::is_built_in) => {
            Err(lisp.refuse(format!("{name} is built in; (help '{name}) explains it")))
        }
        (_, Some(name)) => Ok(Subject::Definition(name.into())),
        _ => Err(lisp.expected("a string that names a file, or the name of a function", name)),
    }
}

fn open(lisp: &mut Lisp, subject: &Subject) -> Outcome<Document> {
    let machine = machine(lisp);
    if let Some(draft) = machine.editor.refused.take_if(|draft| draft.subject == *subject) {
        return Ok(draft);
    }
    match subject {
        Subject::Unnamed => Ok(Document::new(Subject::Unnamed, String::new())),
        Subject::File(path) => Document::open(&machine.files, path)
            .map_err(|reason| lisp.refuse(format!("{path}: {reason}"))),
        Subject::Definition(name) => open_definition(lisp, name),
    }
}

/// A function that does not exist yet gets an outline, with the cursor where its body goes.
fn open_definition(lisp: &mut Lisp, name: &str) -> Outcome<Document> {
    let (subject, name) = (Subject::Definition(name.into()), lisp.intern(name)?);
    let is_defined = lisp.symbol(name)?.function().is_true();
    let is_common = match is_defined {
        true => lisp.lambda_behind(name)?.is_some_and(Function::is_common),
        false => lisp.speaks_common(),
    };
    let mut document = if is_defined {
        let writer = if is_common { "DEFINITION-TEXT" } else { "definition_text" };
        let text = call_library(lisp, writer, [name])?;
        Document::new(subject, String::from(lisp.string(text)?.trim_end()) + "\n")
    } else {
        let head = match is_common {
            true => format!("(defun {} ()\n  ", lisp.brief(name).to_lowercase()),
            false => format!("(de {} ()\n  ", lisp.text(name, Style::READABLE)?),
        };
        let mut document = Document::new(subject, format!("{head})\n"));
        document.jump_to(head.len());
        document
    };
    document.buffer.syntax = Syntax::new(is_common);
    Ok(document)
}

fn run(lisp: &mut Lisp, document: Document) -> Outcome {
    match document.subject.clone() {
        Subject::Unnamed => Ok(Value::NIL),
        Subject::File(path) => {
            drop(document);
            lisp.load(&path).and(Ok(Value::T))
        }
        Subject::Definition(name) => {
            let outcome = define(lisp, &name, document.buffer.text(), document.buffer.syntax);
            if outcome.is_err() {
                machine(lisp).editor.refused = Some(document);
            }
            outcome
        }
    }
}

fn define(lisp: &mut Lisp, name: &str, text: &str, syntax: Syntax) -> Outcome {
    if syntax == Syntax::Common {
        let text = lisp.new_string(text)?;
        return call_library(lisp, "DEFINE-FROM-TEXT", [text]);
    }
    let arguments = [lisp.intern(name)?, lisp.read_standard(&format!("(progn {text}\n)"))?];
    call_library(lisp, "define_again", arguments)
}

fn call_library<const N: usize>(lisp: &mut Lisp, name: &str, arguments: [Value; N]) -> Outcome {
    let function = lisp.heap.intern(name)?.built_in();
    lisp.call(function, arguments)
}

fn read_key(lisp: &mut Lisp) -> Outcome {
    while let Some(key) = machine(lisp).console.poll_key().map_err(|why| lisp.interrupted(why))? {
        if let Some(name) = name_of(key) {
            return lisp.intern(&name);
        }
    }
    Ok(Value::NIL)
}

fn name_of(key: Key) -> Option<String> {
    Some(String::from(match key {
        Key::Character(' ') => "space",
        Key::Character(character) => return Some(character.into()),
        Key::Function(number) => return Some(format!("f{number}")),
        Key::Enter => "enter",
        Key::Tab => "tab",
        Key::Escape => "escape",
        Key::Backspace => "backspace",
        Key::Delete => "delete",
        Key::Move(motion) | Key::ShiftMove(motion) => match motion {
            Motion::Up => "up",
            Motion::Down => "down",
            Motion::Left | Motion::WordLeft => "left",
            Motion::Right | Motion::WordRight => "right",
            Motion::LineStart | Motion::Start => "home",
            Motion::LineEnd | Motion::End => "end",
            Motion::PageUp => "pageup",
            Motion::PageDown => "pagedown",
        },
        _ => return None,
    }))
}
