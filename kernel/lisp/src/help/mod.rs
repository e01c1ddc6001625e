//! What `help` and `apropos` say, all of which comes from the declarations.

mod common;
mod declaration;
mod reference;

use alloc::{format, string::String, vec::Vec};

use scute_heap::{Flag, Symbol, Value};

use crate::Lisp;
use crate::base::error::Outcome;
use crate::code::function::{Function, FunctionKind};
use crate::data::list::pairs;
use crate::text::print::{Style, escaped};
use crate::world::built_ins::Declaration;
use crate::world::names::VARIABLES;

const WIDTH: usize = 76;

const WHERE_TO_START: &str = "\
Type a form in brackets, such as (plus 2 3), and Lisp gives its value.
(de double (n) (times 2 n)) defines a function. Ctrl-C stops a program.

  (help 'name)      explains a name, with an example
  (apropos \"word\")  lists the names that have to do with a word
  (backtrace)       shows what was going on at the last error
  (help \"topic\")    lists the names of a topic:
";

/// A name as people type it: the printer escapes `+` and its like, but the reader does not need that.
fn spelling(name: &str) -> String {
    match name {
        "+" | "-" | "*" | "/" | "<" | ">" | "=" | "<=" | ">=" | "`" => name.into(),
        _ => escaped(name),
    }
}

/// Fills indented lines, and breaks none of the words.
fn paragraph(words: impl IntoIterator<Item: AsRef<str>>) -> String {
    let (mut lines, mut column) = (String::from(" "), 1);
    for word in words {
        let width = 1 + word.as_ref().chars().count();
        if column + width > WIDTH {
            lines += "\n ";
            column = 1;
        }
        lines += &format!(" {}", word.as_ref());
        column += width;
    }
    lines + "\n"
}

/// Whether each word of `query` starts a word of `text`.
fn mentions(text: &str, query: &str) -> bool {
    let text = text.to_lowercase();
    let starts_a_word = |wanted: &str| {
        let is_start = |(at, _): (usize, _)| !text[..at].ends_with(char::is_alphanumeric);
        text.match_indices(wanted).any(is_start)
    };
    query.to_lowercase().split_whitespace().all(starts_a_word)
}

impl Lisp {
    fn public_declarations(&self) -> impl Iterator<Item = &Declaration> {
        self.declarations().iter().filter(|declaration| {
            declaration.is_public() && (self.task.speaks_common || !declaration.is_common())
        })
    }

    fn declarations_of(&self, topic: &str) -> impl Iterator<Item = &Declaration> {
        self.public_declarations().filter(move |declaration| declaration.topic == topic)
    }

    fn topics(&self) -> Vec<&'static str> {
        let mut topics = Vec::new();
        for declaration in self.public_declarations() {
            if !topics.contains(&declaration.topic) {
                topics.push(declaration.topic);
            }
        }
        topics
    }

    pub(crate) fn general_help(&self) -> String {
        let topics = self.topics().into_iter().chain(["Variables"]);
        let start = match self.task.speaks_common {
            true => &WHERE_TO_START
                .replace("plus", "+")
                .replace("(de ", "(defun ")
                .replace("times", "*"),
            false => WHERE_TO_START,
        };
        format!("{start}\n{}", paragraph(topics.map(|topic| format!("\"{topic}\""))))
    }

    pub(crate) fn topic_help(&self, wanted: &str) -> Option<String> {
        let mut text = String::new();
        for topic in self.topics().into_iter().filter(|topic| mentions(topic, wanted)) {
            let name = |declaration: &Declaration| match declaration.is_common() {
                true => declaration.name().to_lowercase(),
                false => spelling(&declaration.name().replace('!', "")),
            };
            text += &format!("{topic}\n{}", paragraph(self.declarations_of(topic).map(name)));
        }
        if mentions("Variables", wanted) {
            let names = VARIABLES.iter().map(|variable| spelling(variable.name));
            text += &format!("Variables\n{}", paragraph(names));
        }
        Some(text).filter(|text| !text.is_empty())
    }

    pub(crate) fn name_help(&mut self, name: Symbol) -> Outcome<Option<String>> {
        let mut text = self.variable_help(name).unwrap_or_default();
        let name = self.defining_name(name);
        match Function::of(name.function()).map(Function::untraced) {
            Some(function) if function.is_built_in() => {
                let declaration = self.declaration(function);
                let description = paragraph(declaration.description().split_whitespace());
                let (usage, example) = (declaration.usage(), declaration.example());
                text += &format!("{usage}\n{description}");
                if !example.is_empty() {
                    text += &format!("  Example: {example}\n");
                }
            }
            Some(_) if self.common_form(name).is_true() => text += &self.common_help(name)?,
            Some(function) => text += &self.users_definition_help(name, function)?,
            None => {}
        }
        Ok(Some(text).filter(|text| !text.is_empty()))
    }

    fn variable_help(&mut self, name: Symbol) -> Option<String> {
        let help = match (name.canonical(), name.value()) {
            (Value::NIL, _) => "False, and also the empty list.".into(),
            (Value::T, _) => "True, as is anything but nil.".into(),
            (_, Value::UNBOUND) => return None,
            (_, value) => {
                let variable = VARIABLES.iter().find(|variable| Some(variable.name) == name.name());
                let help = variable.map_or(
                    if name.has(Flag::System) {
                        "A variable of Common Lisp's."
                    } else {
                        "A variable of yours."
                    },
                    |variable| variable.help,
                );
                format!("{help} Its value is {}.", self.brief(value))
            }
        };
        let name = if self.task.speaks_common {
            self.brief(name.canonical())
        } else {
            spelling(name.name()?)
        };
        Some(format!("{name}\n{}", paragraph(help.split_whitespace())))
    }

    /// A string that starts a body of several forms describes it.
    fn users_definition_help(&mut self, name: Symbol, function: Function) -> Outcome<String> {
        let definition = self.definition_as_data(name.into())?;
        let [parameters, first, second] =
            [2, 3, 4].map(|index| pairs(definition).nth(index).map(|pair| pair.car()));
        let usage = self.cons(name.into(), parameters.unwrap_or(Value::NIL))?;
        let (usage, name) = (self.text(usage, Style::PROMPT)?, self.brief(name.into()));
        let description = second.and(first).and_then(Value::as_str).unwrap_or_default();
        let kind = if function.kind() == FunctionKind::Macro { "macro" } else { "function" };
        let help =
            format!("{description} A {kind} of yours. (prettyprint (getd '{name})) shows it.");
        Ok(format!("{usage}\n{}", paragraph(help.split_whitespace())))
    }

    /// Whether a name that means something has `query` in it, or in its help.
    pub(crate) fn is_about(&self, name: Symbol, query: &str) -> bool {
        let function = Function::of(name.function()).map(Function::untraced);
        let is_mentioned = |function: Function| {
            function.is_built_in() && mentions(&self.declaration(function).help(), query)
        };
        (function.is_some() || name.value() != Value::UNBOUND)
            && (name.name().is_some_and(|name| name.to_lowercase().contains(query))
                || function.is_some_and(is_mentioned))
    }
}
