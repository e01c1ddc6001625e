//! Seeded random programs that use every form and always end.
//!
//! A program is made from templates. In one, each capital stands for a random part: see
//! [`Generator::part`]. A variable's name says what it usually holds, so most programs run for a
//! while before any error.

type Templates = &'static [&'static str];

/// The templates of one dialect. `%` is the name of a function.
pub struct Grammar {
    pub extension: &'static str,
    /// What all the programs share. It is no template.
    pub prelude: &'static str,
    pub openings: Templates,
    pub helpers: &'static str,
    /// Of a function that takes a count and two numbers. `?` is its body.
    pub definitions: Templates,
    /// How deeply templates are nested in a body. It may be up to two more.
    pub least_depth: usize,
    pub recursion: &'static str,
    pub tries: &'static str,
    pub number_variables: Templates,
    pub float_variables: Templates,
    pub list_variables: Templates,
    pub simple_tests: Templates,
    pub simple_statements: Templates,
    pub atoms: Templates,
    pub numbers: Templates,
    /// These keep whatever reaches them from being closed.
    pub open_numbers: Templates,
    pub floats: Templates,
    pub lists: Templates,
    pub tests: Templates,
    pub statements: Templates,
    /// `?` is the kind of the whole.
    pub any_kind: Templates,
    pub mistakes: Templates,
}

/// Programs in different lanes define different names, so they can run at the same time.
pub const LANES: u64 = 4;

const EDGES: &[&str] = &[
    "1152921504606846975",
    "-1152921504606846976",
    "1152921504606846976",
    "1073741824",
    "4096",
    "-513",
    "1000003",
    "-1",
    "7",
    "100000000000000000000000",
];

pub struct Generator {
    grammar: &'static Grammar,
    lane: u64,
    state: u64,
    is_open: bool,
    /// How many functions may be called so far.
    functions: usize,
    may_recur: bool,
}

impl Generator {
    pub fn new(grammar: &'static Grammar, seed: u64) -> Self {
        let lane = seed % LANES;
        Generator { grammar, lane, state: seed, is_open: false, functions: 0, may_recur: false }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % bound
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.below(choices.len())]
    }

    fn fill(&mut self, template: &str, depth: usize) -> String {
        template.chars().map(|letter| self.part(letter, depth)).collect()
    }

    fn compound(&mut self, kind: char, templates: Templates, depth: usize) -> String {
        let template = match self.below(150) {
            0 => self.pick(self.grammar.mistakes),
            1..30 => self.pick(self.grammar.any_kind),
            30..45 if self.is_open && kind == 'N' => self.pick(self.grammar.open_numbers),
            _ => self.pick(templates),
        };
        self.fill(&template.replace('?', &kind.to_string()), depth.saturating_sub(1))
    }

    fn part(&mut self, letter: char, depth: usize) -> String {
        let grammar = self.grammar;
        let is_leaf = letter.is_ascii_uppercase() && (depth == 0 || self.below(4) == 0);
        match letter {
            '$' => format!("_{}", self.lane),
            'I' => self.pick(grammar.number_variables).into(),
            'U' => self.pick(grammar.float_variables).into(),
            'M' => self.pick(grammar.list_variables).into(),
            'S' => self.pick(&["1", "2", "3", "-2", "10", "600"]).into(),
            'E' => self.pick(EDGES).into(),
            'C' => self.call(depth),
            'Z' => {
                let mistake = self.pick(grammar.mistakes);
                self.fill(mistake, 0)
            }
            'A' => match self.pick(&["N", "F", "L", "T", ""]) {
                "" => self.pick(grammar.atoms).into(),
                kind => self.fill(kind, depth),
            },
            'N' | 'F' | 'L' | 'T' | 'X' if is_leaf => {
                let leaf = self.pick(match letter {
                    'N' => &["I", "I", "I", "S", "E", "0"],
                    'F' => &["U", "U", "2.5", "-0.125"],
                    'L' => &["M", "M", "nil", "'(5 6)"],
                    'T' => grammar.simple_tests,
                    _ => grammar.simple_statements,
                });
                self.fill(leaf, 0)
            }
            'N' => self.compound(letter, grammar.numbers, depth),
            'F' => self.compound(letter, grammar.floats, depth),
            'L' => self.compound(letter, grammar.lists, depth),
            'T' => self.compound(letter, grammar.tests, depth),
            'X' => self.compound(letter, grammar.statements, depth),
            other => other.into(),
        }
    }

    fn call(&mut self, depth: usize) -> String {
        let number = self.below(self.functions + 1);
        let template = if number < self.functions {
            "(% 1 N N)"
        } else if self.may_recur {
            self.grammar.recursion
        } else {
            "(leaf$ N)"
        };
        self.line_about(number, template, depth).trim_end().into()
    }

    fn line_about(&mut self, function: usize, template: &str, depth: usize) -> String {
        self.fill(&template.replace('%', &format!("f{function}$")), depth) + "\n"
    }

    /// Some definitions, and then two tries of them.
    pub fn program(mut self) -> String {
        let grammar = self.grammar;
        self.is_open = self.below(3) == 0;
        let opening = self.pick(grammar.openings);
        let mut text = self.fill(&format!("{opening} {}\n", grammar.helpers), 0);
        self.may_recur = true;
        for number in 0..1 + self.below(3) {
            self.functions = number;
            let body = self.pick(&["N", "X\nN", "C", "(if T\nC\nN)", "(let ((I N))\nC)"]);
            let definition = self.pick(grammar.definitions).replace('?', body);
            let depth = grammar.least_depth + self.below(3);
            text += &self.line_about(number, &definition, depth);
        }
        let last = self.functions;
        self.functions += 1;
        self.may_recur = false;
        text + &self.line_about(last, grammar.tries, 1)
    }
}
