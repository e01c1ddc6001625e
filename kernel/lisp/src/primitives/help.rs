//! Asking what there is.

use alloc::{format, vec::Vec};

use scute_heap::{Value, Window};

use super::Code::{Many, One};
use super::{Primitive, Topic};
use crate::Lisp;
use crate::base::error::{Outcome, Unwind};
use crate::help::Page;

pub const HELP: Topic = Topic {
    title: "The system",
    primitives: &[
        Primitive::new(
            "(help [subject])",
            Many(help),
            "Explains a name, lists a topic given as a string, or says where to start. The topic \
             \"everything\" prints the whole reference.",
            "(help 'cons) => nil",
        )
        .open(),
        Primitive::new(
            "(apropos words)",
            One(apropos),
            "The names that have the words in them or in their help.",
            r#"(apropos "cube") => (cbrt)"#,
        )
        .open(),
    ],
};

fn help(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let page = match arguments.optional(0) {
        None => lisp.general_help(),
        Some(subject) if subject.as_str() == Some("everything") => Page::plain(lisp.reference()),
        Some(subject) => help_on(lisp, subject)?,
    };
    page.show(lisp).and(Ok(Value::NIL))
}

/// A symbol is taken first as a name, and a string as a topic.
fn help_on(lisp: &mut Lisp, subject: Value) -> Outcome<Page> {
    let word = lisp.string(subject).map_err(|_| lisp.expected("a name or a topic", subject))?;
    let of_name = lisp.heap.find_symbol(word).map_or(Ok(None), |name| lisp.name_help(name))?;
    let of_topic = lisp.topic_help(word);
    let found = if subject.is_symbol() { of_name.or(of_topic) } else { of_topic.or(of_name) };
    Ok(found.unwrap_or_else(|| {
        let hint = lisp.hint_for_name(word, true);
        let hint = hint.unwrap_or_else(|| format!("try (apropos \"{word:.40}\")"));
        Page::plain(format!("There is no help for {word:.40}.\nHint: {hint}\n"))
    }))
}

fn apropos(lisp: &mut Lisp, words: Value) -> Outcome {
    let words = lisp.string(words)?.to_lowercase();
    let mut names = Vec::new();
    // These have definitions or values, so they stay alive, and symbols never move.
    for name in lisp.heap.symbols().filter(|&name| lisp.is_about(name, &words)) {
        names.try_reserve(1).map_err(|_| Unwind::HeapFull)?;
        names.push(name);
    }
    names.sort_unstable_by_key(|name| name.name());
    lisp.list(names.into_iter().map(|name| name.canonical()))
}
