//! Files of Common Lisp as people really save them, for the desktop and for the real kernel.

use super::encodings::as_people_save_it;

const CLEAN: &str = r#"; A café's menu
(defun price (item) #| in
  pounds |# (case item (café 5/2)
                       (t #x10)))

(defparameter *bill* (list (price 'café) (price 'tea) #\€ "£2
€")) ; end
"#;
const VALUE: &str = "Value: (5/2 16 #\\€ \"£2\n€\")\n";

/// What is replaced, by what, the cause that must be given, and the line of its form.
const MISTAKES: [(&str, &str, &str, usize); 10] = [
    ("#x10)))", "#x10))", "a ) is missing", 2),
    ("#x10)))", "#x10))))", "a ) too many: that on line 4", 2),
    ("€\"", "€", "a string has no closing \": the last one opens on line 6", 6),
    ("pounds |#", "pounds", "a comment has no closing |#: the last one opens on line 2", 2),
    ("; end", "#| end", "a comment has no closing |#: the last one opens on line 7", 7),
    ("'tea", "'|tea", "a name has no closing |", 6),
    ("'tea", "’tea", "’ is a curly quote", 6),
    ("'tea", "#’car", "’ is a curly quote", 6),
    ("'tea", "“green tea”", "“ is a curly quote", 6),
    ("'tea", "#s(tea)", "expected the name of a structure", 6),
];

pub struct Case {
    pub file: String,
    pub bytes: Vec<u8>,
    how: &'static str,
    wanted: Vec<String>,
}

pub fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    let mut add = |text: &str, mistake: Option<(&str, usize)>| {
        for (how, bytes) in as_people_save_it(text) {
            let file = format!("{}.lisp", cases.len());
            let wanted = mistake.map_or(vec![VALUE.into()], |(cause, line)| {
                vec![cause.into(), format!("\nIn {file}, line {line}\n")]
            });
            cases.push(Case { file, bytes, how, wanted });
        }
    };
    add(CLEAN, None);
    add(&CLEAN.replace(" (price", "\u{200b}(price\u{2060}"), None);
    for (right, wrong, cause, line) in MISTAKES {
        add(&CLEAN.replace(right, wrong), Some((cause, line)));
    }
    cases
}

impl Case {
    /// `run` types at a prompt that speaks Standard Lisp, and gives the output.
    pub fn check(&self, mut run: impl FnMut(&str) -> String) {
        let output = run(&format!(
            "(common!-lisp) (makunbound '*bill*) (progn (load {:?}) *bill*) (standard-lisp)",
            self.file
        ));
        assert!(self.wanted.iter().all(|text| output.contains(text)), "{}: {output}", self.how);
    }
}
