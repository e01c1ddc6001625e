//! The list of every name that a released program or image can hold.

pub const FILE: &str = "names.tsv";
pub const HEADING: &str = "scope\tkind\tname\targuments";

pub struct Name {
    /// `standard` or `common`, for the dialect whose programs have it, or `private` if only an
    /// image can.
    pub scope: String,
    /// `function`, `macro`, `special` or `variable`.
    pub kind: String,
    /// As an image spells it.
    pub name: String,
    /// For a function, a count such as `2`, `1-3` or `1+`, and any keywords. Otherwise, its usage.
    pub arguments: String,
}

impl Name {
    pub fn parse(line: &str) -> Name {
        let mut columns = line.split('\t');
        let [scope, kind, name, arguments] = [(); 4].map(|()| columns.next().unwrap_or("").into());
        Name { scope, kind, name, arguments }
    }

    pub fn line(&self) -> String {
        [&*self.scope, &self.kind, &self.name, &self.arguments].join("\t").trim_end().into()
    }

    /// As a program of its dialect spells it.
    pub fn spelling(&self) -> String {
        if self.scope == "common" {
            return self.name.trim_start_matches("cl:").to_lowercase();
        }
        let escape =
            |letter: char| if letter.is_alphanumeric() || letter == '_' { "" } else { "!" };
        self.name.chars().map(|letter| format!("{}{letter}", escape(letter))).collect()
    }

    /// The numbers of arguments to try, before any keywords.
    pub fn counts(&self) -> Vec<usize> {
        let range = self.arguments.split(' ').next().unwrap();
        let mut bounds = range.split(['-', '+']).filter_map(|bound| bound.parse().ok());
        let least: usize = bounds.next().expect("a function has a count");
        let most = if range.ends_with('+') { least + 3 } else { bounds.next().unwrap_or(least) };
        (least..=most).collect()
    }

    pub fn keywords(&self) -> Vec<&str> {
        self.arguments.split(' ').skip(1).collect()
    }
}
