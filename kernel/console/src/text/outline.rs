//! The shape of a whole text: its top-level forms, its definitions and its packages.
//!
//! It is found from the tokens alone, so it holds for text that Lisp has never seen.

use core::ops::Range;

use super::tokens::{Kind, Syntax, Token, tokens};

const STANDARD_DEFINERS: [&str; 3] = ["de", "dm", "df"];
/// Inside another form only these count. At the top, so does any operator that starts with `def`.
const COMMON_DEFINERS: [&str; 7] =
    ["defun", "defmacro", "defgeneric", "defmethod", "defvar", "defparameter", "defconstant"];

/// The tokens but for comments, each with the number of brackets that are open round it.
fn code(text: &str, syntax: Syntax) -> impl Iterator<Item = (Token, usize)> {
    let mut depth = 0_usize;
    tokens(text, 0, syntax).filter(|token| token.kind != Kind::Comment).map(move |token| {
        depth = depth.saturating_sub(usize::from(token.kind == Kind::Close));
        let outside = depth;
        depth += usize::from(token.kind == Kind::Open);
        (token, outside)
    })
}

/// The last one runs to the end of the text if it is never closed.
fn top_level_forms(text: &str, syntax: Syntax) -> impl Iterator<Item = Range<usize>> {
    let mut code = code(text, syntax).peekable();
    core::iter::from_fn(move || {
        let start = code.peek()?.0.range.start;
        let last = code
            .find(|(token, depth)| *depth == 0 && !matches!(token.kind, Kind::Open | Kind::Prefix));
        Some(start..last.map_or(text.len(), |(token, _)| token.range.end))
    })
}

/// The top-level form that `place` is in, or else the one before it, or else the first.
pub fn form_at(text: &str, syntax: Syntax, place: usize) -> Option<Range<usize>> {
    let mut forms = top_level_forms(text, syntax);
    let first = forms.next()?;
    forms.take_while(|form| form.start <= place).last().or(Some(first))
}

/// The `in-package` form that governs `place`, or the empty string.
pub fn package_at(text: &str, syntax: Syntax, place: usize) -> &str {
    let is_switch = |form: &&str| {
        let operator = tokens(form, 0, syntax).nth(1).map(|token| &form[token.range]);
        syntax == Syntax::Common
            && operator.is_some_and(|it| bare(it, syntax).eq_ignore_ascii_case("in-package"))
    };
    let earlier = top_level_forms(text, syntax).take_while(|form| form.end <= place);
    earlier.map(|form| &text[form]).filter(is_switch).last().unwrap_or_default()
}

/// The word that `place` is in or just after, or the operator of a bracket that is there.
pub fn name_at(text: &str, syntax: Syntax, place: usize) -> Option<Range<usize>> {
    let near = tokens(text, 0, syntax).skip_while(|token| {
        token.range.end < place || token.range.end == place && token.kind != Kind::Word
    });
    let mut reach = place;
    for token in near {
        match token.kind {
            _ if token.range.start > reach => break,
            Kind::Word => return Some(token.range),
            Kind::Open | Kind::Prefix => reach = token.range.end,
            _ => break,
        }
    }
    None
}

/// A name without its package.
pub fn bare(name: &str, syntax: Syntax) -> &str {
    match name.rsplit_once(':') {
        Some((_, bare)) if syntax == Syntax::Common && !name.contains('|') => bare,
        _ => name,
    }
}

/// The places where `name` is written just after a definer, in any package. A `setq` at the top of
/// Standard Lisp counts too.
pub fn definitions(text: &str, syntax: Syntax, name: &str) -> impl Iterator<Item = usize> {
    let name = bare(name, syntax);
    let mut is_operator = false;
    let mut awaits_name = false;
    code(text, syntax).filter_map(move |(token, depth)| {
        let word = bare(&text[token.range.clone()], syntax);
        let is_wanted = awaits_name && token.kind == Kind::Word && word.eq_ignore_ascii_case(name);
        awaits_name = match token.kind {
            // As in `(defstruct (point ...` and `(defun (setf x) ...`.
            Kind::Open => awaits_name && syntax == Syntax::Common,
            Kind::Word if awaits_name => is_operator && word.eq_ignore_ascii_case("setf"),
            Kind::Word => is_operator && is_definer(word, syntax, depth == 1),
            _ => false,
        };
        is_operator = token.kind == Kind::Open;
        is_wanted.then_some(token.range.start)
    })
}

fn is_definer(word: &str, syntax: Syntax, is_at_top: bool) -> bool {
    let is = |other: &&str| other.eq_ignore_ascii_case(word);
    match syntax {
        Syntax::Standard => STANDARD_DEFINERS.iter().any(is) || is_at_top && is(&"setq"),
        Syntax::Common => {
            let starts_so = word.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("def"));
            COMMON_DEFINERS.iter().any(is) || is_at_top && starts_so
        }
    }
}
