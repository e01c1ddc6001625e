//! What the declarations say, for `help`, `apropos` and the reference page.

use alloc::{format, string::String, vec::Vec};

use scute_heap::{Heap, Symbol, Value};

use crate::built_ins::Definition;
use crate::names::VARIABLES;
use crate::print::escaped;
use crate::{Declaration, Function, FunctionKind, Lisp, Outcome, Style};

const WIDTH: usize = 76;

impl Declaration {
    fn comment_lines(comment: &'static str) -> impl DoubleEndedIterator<Item = &'static str> {
        comment.lines().map(|line| line.trim_start_matches('%').trim())
    }

    /// How it is called, as in `(cons first rest)`.
    pub fn usage(&self) -> String {
        match self.definition {
            Definition::Primitive(primitive) => {
                format!(
                    "({}{}",
                    escaped(primitive.name()),
                    &primitive.usage[1 + primitive.name().len()..]
                )
            }
            Definition::Library(entry) if entry.is_macro => {
                Self::comment_lines(entry.comment).next().unwrap_or_default().into()
            }
            Definition::Library(entry) => {
                let parameters = entry.text.split(['(', ')']).nth(2).unwrap_or_default();
                format!("({} {parameters})", entry.name).replace(" )", ")")
            }
        }
    }

    pub fn help(&self) -> String {
        match self.definition {
            Definition::Primitive(primitive) => primitive.help.into(),
            Definition::Library(entry) => {
                let mut lines = Self::comment_lines(entry.comment)
                    .skip(entry.is_macro.into())
                    .collect::<Vec<_>>();
                lines.pop();
                lines.join(" ")
            }
        }
    }

    /// A form, followed by ` => ` and its value if that is always the same.
    pub fn example(&self) -> &'static str {
        match self.definition {
            Definition::Primitive(primitive) => primitive.example,
            Definition::Library(entry) => {
                Self::comment_lines(entry.comment).next_back().unwrap_or_default()
            }
        }
    }

    /// Its help, then its other names.
    fn description(&self) -> String {
        let synonyms: Vec<String> = self.synonyms().map(escaped).collect();
        match synonyms.is_empty() {
            true => self.help(),
            false => format!("{} Also called {}.", self.help(), synonyms.join(", ")),
        }
    }
}

/// See [`crate::host::Names`].
pub fn known_names(heap: &Heap) -> Vec<String> {
    let is_known = |name: &Symbol| name.function().is_true() || name.value() != Value::UNBOUND;
    heap.symbols().filter(is_known).filter_map(|name| name.name().map(escaped)).collect()
}

/// Fills indented lines with the words of `text`.
fn paragraph(text: &str) -> String {
    let (mut lines, mut column) = (String::from(" "), 1);
    for word in text.split_whitespace() {
        if column + 1 + word.len() > WIDTH {
            lines += "\n ";
            column = 1;
        }
        lines += &format!(" {word}");
        column += 1 + word.len();
    }
    lines + "\n"
}

impl Lisp {
    fn public_declarations(&self) -> impl Iterator<Item = &Declaration> {
        self.declarations().iter().filter(|declaration| declaration.is_public())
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
        let topics: Vec<String> =
            self.topics().iter().map(|topic| format!("\"{topic}\"")).collect();
        format!(
            "Type a form in brackets, such as (plus 2 3), and Lisp gives its value.\n\
             (de double (n) (times 2 n)) defines a function. Ctrl-C stops whatever is running.\n\n  \
             (help 'name)      explains a name, with an example\n  \
             (apropos \"word\")  lists the names that have to do with a word\n  \
             (backtrace)       shows what was going on at the last error\n  \
             (help \"topic\")    lists the names of a topic:\n\n{}",
            paragraph(&topics.join(", "))
        )
    }

    pub(crate) fn topic_help(&self, wanted: &str) -> Option<String> {
        let is_wanted = |declaration: &&Declaration| {
            declaration.topic.to_lowercase().contains(&wanted.to_lowercase())
        };
        let names: Vec<String> = self
            .public_declarations()
            .filter(is_wanted)
            .map(|declaration| escaped(&declaration.name().replace('!', "")))
            .collect();
        (!names.is_empty()).then(|| paragraph(&names.join(" ")))
    }

    pub(crate) fn name_help(&mut self, name: Symbol) -> Outcome<Option<String>> {
        let mut text = String::new();
        if let Some(variable) = VARIABLES.iter().find(|variable| Some(variable.name) == name.name())
        {
            text += &format!("{}\n{}", escaped(variable.name), paragraph(variable.help));
        }
        match Function::of(name.function()).map(Function::untraced) {
            Some(function) if function.is_built_in() => {
                let declaration = self.declaration(function);
                let (usage, example) = (declaration.usage(), declaration.example());
                text += &format!(
                    "{usage}\n{}  Example: {example}\n",
                    paragraph(&declaration.description())
                );
            }
            Some(function) => {
                let definition = self.definition_as_data(name.into())?;
                let parameters =
                    crate::list::pairs(definition).nth(2).map_or(Value::NIL, |pair| pair.car());
                let usage = self.cons(name.into(), parameters)?;
                let kind =
                    if function.kind() == FunctionKind::Macro { "macro" } else { "function" };
                let (usage, name) = (self.text(usage, Style::PROMPT)?, self.brief(name.into()));
                text += &format!(
                    "{usage}\n  A {kind} of yours. (prettyprint (getd '{name})) shows it.\n"
                );
            }
            None => {}
        }
        Ok(Some(text).filter(|text| !text.is_empty()))
    }

    /// Whether a defined name, or its help, has `word` in it.
    pub(crate) fn is_about(&self, name: Symbol, word: &str) -> bool {
        let function = Function::of(name.function()).map(Function::untraced);
        let help = function
            .filter(|function| function.is_built_in())
            .map(|function| self.declaration(function).help());
        (function.is_some() || name.value() != Value::UNBOUND)
            && (name.name().is_some_and(|name| name.contains(word))
                || help.is_some_and(|help| {
                    help.to_lowercase()
                        .split(|c: char| !c.is_alphanumeric())
                        .any(|other| other.starts_with(word))
                }))
    }

    /// Every built-in and variable, by topic, in Markdown.
    pub fn reference(&self) -> String {
        let mut page = String::new();
        let code = |text: &str| {
            if text.contains('`') { format!("`` {text} ``") } else { format!("`{text}`") }
        };
        for topic in self.topics() {
            page += &format!("\n## {topic}\n\n");
            for declaration in
                self.public_declarations().filter(|declaration| declaration.topic == topic)
            {
                let description = declaration.description().replace('*', "\\*").replace('<', "\\<");
                page += &format!(
                    "- {} {description} {}\n",
                    code(&declaration.usage()),
                    code(declaration.example())
                );
            }
        }
        page += "\n## Variables\n\n";
        page.extend(VARIABLES.iter().map(|variable| {
            format!("- `{}` {}\n", escaped(variable.name), variable.help.replace('*', "\\*"))
        }));
        page
    }
}
