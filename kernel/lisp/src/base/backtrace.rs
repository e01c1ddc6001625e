//! The calls that an error abandoned. They are kept as text, so that it keeps no garbage alive.

use alloc::{collections::VecDeque, format, string::String, vec::Vec};

pub const INNERMOST: usize = 16;
const OUTERMOST: usize = 4;

#[derive(Clone, Default)]
pub struct Backtrace {
    /// The name and the arguments of each.
    pub innermost: Vec<(String, String)>,
    /// The first function that had lost an argument.
    pub forgetful: Option<String>,
    pub omitted: usize,
    pub outermost: VecDeque<String>,
}

/// A line that names the cure for a compiled function's lost variables.
pub fn hint_to_keep(name: &str) -> String {
    format!("Hint: (keepvariables '{name}) makes {name} keep its variables, from its next call\n")
}

impl Backtrace {
    pub fn describe(&self, with_arguments: bool) -> String {
        let line = |name: &str, arguments: &str| match with_arguments {
            true => format!("Calling: ({name}{arguments})\n"),
            false => format!("Calling: {name}\n"),
        };
        let mut text: String = self.innermost.iter().map(|(name, rest)| line(name, rest)).collect();
        if self.omitted > 0 {
            text += &format!("... {} more calls ...\n", self.omitted);
        }
        text.extend(self.outermost.iter().map(|name| line(name, " ...")));
        text.extend(self.forgetful.as_deref().filter(|_| with_arguments).map(hint_to_keep));
        text
    }

    pub fn add_outer(&mut self, name: &str) {
        let mut line = String::new();
        if self.outermost.len() == OUTERMOST {
            line = self.outermost.pop_front().unwrap_or_default();
            line.clear();
            self.omitted += 1;
        }
        line.push_str(name);
        self.outermost.push_back(line);
    }
}
