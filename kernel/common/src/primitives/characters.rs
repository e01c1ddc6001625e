//! Characters, which are those of Unicode.

use alloc::{format, string::String};

use scute_lisp::dialect::{lower_case, upper_case};
use scute_lisp::primitives::Code::One;
use scute_lisp::primitives::{Primitive, Shortcut, Topic};
use scute_lisp::{Lisp, Outcome, Value};

/// A character prints with the first of its names.
const NAMES: [(&str, char); 12] = [
    ("Space", ' '),
    ("Newline", '\n'),
    ("Linefeed", '\n'),
    ("Tab", '\t'),
    ("Return", '\r'),
    ("Backspace", '\x08'),
    ("Page", '\x0c'),
    ("Rubout", '\x7f'),
    ("Nul", '\0'),
    ("Null", '\0'),
    ("Esc", '\x1b'),
    ("Escape", '\x1b'),
];

/// These are read, but never printed.
const OTHER_NAMES: [(&str, char); 6] = [
    ("No-break_space", '\u{a0}'),
    ("Soft_hyphen", '\u{ad}'),
    ("Line_separator", '\u{2028}'),
    ("Paragraph_separator", '\u{2029}'),
    ("Zero_width_no-break_space", '\u{feff}'),
    ("Replacement_character", '\u{fffd}'),
];

pub const CHARACTERS: Topic = Topic {
    title: "Common Lisp text",
    primitives: &[
        Primitive::new(
            "(CHARACTERP x)",
            One(|_, x| Ok(x.as_character().is_some().into())),
            "Whether x is a character.",
            "",
        )
        .taking(Shortcut::IsCharacter),
        Primitive::new(
            "(CHAR-CODE character)",
            One(|lisp, x| character(lisp, x).map(|c| Value::count(c as usize))),
            "The Unicode number of a character.",
            "",
        )
        .taking(Shortcut::CharacterCode),
        Primitive::new("(CODE-CHAR code)", One(of_code), "The character with that number.", "")
            .taking(Shortcut::CodeCharacter),
        Primitive::new(
            "(CHAR-UPCASE character)",
            One(|lisp, x| character(lisp, x).map(upper_case).map(Value::character)),
            "The character in upper case.",
            "",
        )
        .taking(Shortcut::UpperCase),
        Primitive::new(
            "(CHAR-DOWNCASE character)",
            One(|lisp, x| character(lisp, x).map(lower_case).map(Value::character)),
            "The character in lower case.",
            "",
        )
        .taking(Shortcut::LowerCase),
        Primitive::new(
            "(ALPHA-CHAR-P character)",
            One(|lisp, x| character(lisp, x).map(|c| c.is_alphabetic().into())),
            "Whether a character is a letter.",
            "",
        )
        .taking(Shortcut::IsLetter),
        Primitive::new("(CHAR-NAME character)", One(name), "A character's name, or nil.", ""),
        Primitive::new(
            "(NAME-CHAR name)",
            One(|lisp, name| {
                let name = super::strings::string(lisp, name)?;
                Ok(character_named(lisp.string(name)?).map_or(Value::NIL, Value::character))
            }),
            "The character that has a name, or nil.",
            "",
        ),
    ],
};

/// ASCII's own names for the first 32 characters, which can be read but are not printed.
const CONTROL_NAMES: &str = "Nul Soh Stx Etx Eot Enq Ack Bel Bs Ht Lf Vt Ff Cr So Si \
                             Dle Dc1 Dc2 Dc3 Dc4 Nak Syn Etb Can Em Sub Esc Fs Gs Rs Us";

pub fn character_name(character: char) -> Option<String> {
    let name = NAMES.iter().find(|(_, named)| *named == character).map(|(name, _)| (*name).into());
    name.or_else(|| character.is_control().then(|| format!("U+{:04X}", character as u32)))
}

pub fn character_named(name: &str) -> Option<char> {
    let named =
        NAMES.iter().chain(&OTHER_NAMES).find(|(other, _)| other.eq_ignore_ascii_case(name));
    let control = || {
        let mut names = CONTROL_NAMES.split(' ').zip('\0'..);
        names.find(|(other, _)| other.eq_ignore_ascii_case(name)).map(|(_, character)| character)
    };
    named.map(|&(_, character)| character).or_else(control).or_else(|| {
        // The plus sign of U+00E9 may be left out. If it is there, it reads as the number's.
        let digits = name.strip_prefix(['U', 'u'])?;
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)
    })
}

pub fn character(lisp: &mut Lisp, value: Value) -> Outcome<char> {
    value.as_character().ok_or_else(|| lisp.expected("a character", value))
}

fn of_code(lisp: &mut Lisp, code: Value) -> Outcome {
    let code = lisp.within(code, 0..=char::MAX as i64)?;
    Ok(char::from_u32(code as u32).map_or(Value::NIL, Value::character))
}

fn name(lisp: &mut Lisp, value: Value) -> Outcome {
    character_name(character(lisp, value)?).map_or(Ok(Value::NIL), |name| lisp.new_string(&name))
}
