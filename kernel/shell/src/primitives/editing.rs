//! `edit`, which joins the full-screen editor to Lisp.

use alloc::{format, string::String};

use scute_console::{
    editor::{Document, Editor, Ending, Subject},
    text::Syntax,
};
use scute_heap::Window;
use scute_lisp::{
    Function, Library, Lisp, Outcome, Style, Value,
    primitives::{
        Code::{Many, Zero},
        Primitive, Topic,
    },
};

use super::{keys::read_key, machine};
use crate::{
    machine::Machine,
    waits::{Tenure, with_waits},
};

pub const EDITING: Topic = Topic {
    title: "Editing and keys",
    primitives: &[
        Primitive::new(
            "(edit [name] [line])",
            Many(edit),
            "Edits a file named by a string, or a function named by a symbol, in its file if it \
             has one. A line may be given. With no name, it goes to the last error in a file, or else to what you \
             edited last. F1 lists its keys.",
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
    match with_editor(lisp, |lisp, editor| visit(lisp, editor, arguments))? {
        Some(document) => run(lisp, document),
        None => Ok(Value::NIL),
    }
}

fn with_editor<T>(
    lisp: &mut Lisp,
    job: impl FnOnce(&mut Lisp, &mut Editor) -> Outcome<T>,
) -> Outcome<T> {
    let editor = machine(lisp).editor.take();
    let mut editor = editor.ok_or_else(|| lisp.refuse("another task is using the editor"))?;
    let outcome = job(lisp, &mut editor);
    machine(lisp).editor = Some(editor);
    outcome
}

/// Gives the document if the user asks to run it.
fn visit(lisp: &mut Lisp, editor: &mut Editor, arguments: Window) -> Outcome<Option<Document>> {
    if !lisp.has_console() {
        return Err(lisp.refuse("this task does not have the console"));
    }
    let asked_for = arguments.optional(0).map(|name| subject_named(lisp, name)).transpose()?;
    let (asked_for, defined_on) = asked_for.unzip();
    let line =
        arguments.optional(1).map(|line| lisp.within(line, 1..=i32::MAX.into())).transpose()?;
    let line = line.map(|line| line as usize).or(defined_on.flatten());
    let error = lisp.take_error_in_a_file();
    let last = editor.last.clone();
    let subject = asked_for
        .or_else(|| error.as_ref().map(|(place, _)| Subject::File(place.file.clone())))
        .or_else(|| last.as_ref().map(|(subject, _)| subject.clone()))
        .unwrap_or(Subject::Unnamed);

    let draft = editor.drafts.extract_if(.., |draft| draft.subject == subject).next();
    let is_draft = draft.is_some();
    // One text fits in what a program that has filled the working space leaves, but drafts pile up.
    if !is_draft && !editor.drafts.is_empty() {
        lisp.require_working_space()?;
    }
    let mut document = draft.map_or_else(|| open(lisp, &subject), Ok)?;
    let mut message = String::from(caution(machine(lisp), &mut document, is_draft));
    let error = error.filter(|(place, _)| subject == Subject::File(place.file.clone()));
    if let Some(line) = line {
        document.go_to_line(line);
    } else if let Some((place, complaint)) = error.filter(|_| !is_draft) {
        message = format!("Line {}: {complaint}", place.line);
        document.go_to_line(place.line);
    } else if let Some((_, cursor)) = last.filter(|(last, _)| *last == subject) {
        let cursor = document.buffer.whole().floor_char_boundary(cursor);
        document.jump_to(cursor);
    }

    let console = machine(lisp).console.clone();
    let files = machine(lisp).files.clone();
    let is_common = document.buffer.syntax == Syntax::Common;
    let ending = with_waits(lisp, Tenure::UntilDone, |waits| {
        editor.visit(&console, &files, &mut document, &|| waits.names(is_common), message)
    });
    match ending {
        Ok(Some(Ending::Left)) => Ok(None),
        Ok(Some(Ending::Run)) => Ok(Some(document)),
        Ok(Some(Ending::Postponed)) => {
            editor.drafts.push(document);
            lisp.tell_console("The text is not saved. (edit) has it, until the Pi stops.\n");
            Ok(None)
        }
        Ok(None) | Err(_) => {
            editor.drafts.extend((is_draft || document.is_changed()).then_some(document));
            ending.and(Ok(None))
        }
    }
}

/// What the user should know before starting work. It is usually empty.
fn caution(machine: &Machine, document: &mut Document, is_draft: bool) -> &'static str {
    match document.subject {
        _ if is_draft => "This is the text that was not saved. Ctrl-Q and N drop it",
        Subject::Unnamed if machine.files.card().is_err() => "With no card, this cannot be saved",
        _ if document.stored.would_be_converted(document.buffer.whole()) => {
            "Saving will convert this file to plain UTF-8, with LF or CRLF line ends"
        }
        _ => "",
    }
}

/// A function that came from a file that is still there stands for a line of that file.
fn subject_named(lisp: &mut Lisp, name: Value) -> Outcome<(Subject, Option<usize>)> {
    let symbol = name.as_symbol().map(|name| lisp.defining_name(name));
    let function = symbol.and_then(|name| Function::of(name.function())).map(Function::untraced);
    let path = name.as_text().map(|_| lisp.string(name)).transpose()?;
    match (path, symbol.and_then(|symbol| symbol.name())) {
        (Some(path), _) => Ok((Subject::File(path.into()), None)),
        (_, Some(name)) if function.is_some_and(Function::is_built_in) => {
            Err(lisp.refuse(format!("{name} is built in; (help '{name}) explains it")))
        }
        (_, Some(text)) => {
            let lambda = function.map(|_| lisp.lambda_behind(name)).transpose()?.flatten();
            let place = lambda.and_then(|lambda| lambda.place(0));
            Ok(match place.filter(|place| machine(lisp).files.exists(&place.file)) {
                Some(place) => (Subject::File(place.file), Some(place.line)),
                None if lisp.heap.find_symbol(text) == name.as_symbol()
                    || !lisp.speaks_common() =>
                {
                    (Subject::Definition(text.into()), None)
                }
                None => {
                    let text = call_library(lisp, "FULL-SYMBOL-NAME", [name])?;
                    (Subject::Definition(lisp.string(text)?.into()), None)
                }
            })
        }
        _ => Err(lisp.expected("a string that names a file, or the name of a function", name)),
    }
}

fn open(lisp: &mut Lisp, subject: &Subject) -> Outcome<Document> {
    match subject {
        Subject::Unnamed => Ok(Document::new(Subject::Unnamed, String::new(), Syntax::Standard)),
        Subject::File(path) => Document::open(&machine(lisp).files, path)
            .map_err(|reason| lisp.refuse(format!("{path}: {reason}"))),
        Subject::Definition(name) => open_definition(lisp, name),
    }
}

/// A function that does not exist yet gets an outline, with the cursor where its body goes.
fn open_definition(lisp: &mut Lisp, name: &str) -> Outcome<Document> {
    let subject = Subject::Definition(name.into());
    let name = match lisp.speaks_common() && name.contains("::") {
        true => {
            lisp.new_string(name).and_then(|it| call_library(lisp, "READ-FROM-STRING", [it]))?
        }
        false => lisp.intern(name)?,
    };
    let is_defined = lisp.symbol(name)?.function().is_true();
    let is_common = match is_defined {
        true => lisp.lambda_behind(name)?.is_some_and(Function::is_common),
        false => lisp.speaks_common(),
    };
    let syntax = Syntax::new(is_common);
    Ok(if is_defined {
        let writer = if is_common { "DEFINITION-TEXT" } else { "definition_text" };
        let text = call_library(lisp, writer, [name])?;
        Document::new(subject, String::from(lisp.string(text)?.trim_end()) + "\n", syntax)
    } else {
        let head = match is_common {
            true => format!("(defun {} ()\n  ", lisp.brief(name).to_lowercase()),
            false => format!("(de {} ()\n  ", lisp.text(name, Style::READABLE)?),
        };
        let mut document = Document::new(subject, format!("{head})\n"), syntax);
        document.jump_to(head.len());
        document
    })
}

fn run(lisp: &mut Lisp, mut document: Document) -> Outcome {
    match document.subject.clone() {
        Subject::Unnamed => Ok(Value::NIL),
        Subject::File(path) => {
            drop(document);
            lisp.load(&path).and(Ok(Value::T))
        }
        Subject::Definition(name) => {
            let syntax = document.buffer.syntax;
            let outcome = define(lisp, &name, document.buffer.whole(), syntax);
            if let (Err(_), Some(editor)) = (outcome, &mut machine(lisp).editor) {
                editor.drafts.push(document);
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
