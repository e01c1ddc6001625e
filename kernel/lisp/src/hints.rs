//! Guesses at what was meant by a name that has no definition or no value.

use alloc::{format, string::String, vec::Vec};

use scute_heap::{Symbol, Value};

use crate::error::Origin;
use crate::{Lisp, Unwind};

/// Longer names are not worth comparing.
const LONGEST: usize = 40;

#[derive(Clone)]
pub struct Unknown {
    name: String,
    is_function: bool,
}

/// Habits from other Lisps.
const HABITS: &[(&[&str], &str)] = &[
    (&["-"], "a hyphen ends a name: write draw_square or draw!-square, not draw-square"),
    (&[";"], "a comment starts with %, not with a semicolon"),
    (&["#"], "write (function car) or 'car for a function, and t and nil for true and false"),
    (&["?", "*", ":"], "punctuation ends a name unless it follows !, as in let!* or done!?"),
    (&["defun", "define", "def", "defn"], "define a function with de: (de double (n) (times 2 n))"),
    (&["defmacro"], "define a macro with dm, whose one argument is the whole form"),
    (&["defvar", "defparameter", "setf"], "set a variable with setq: (setq size 10)"),
    (&["else", "true"], "write t for true, and for the last clause of a cond"),
    (&["false"], "write nil for false"),
    (&["display", "write"], "print with print, prin or princ"),
    (&["exit"], "leave with (stop 0)"),
];

/// The single letters that must be added, dropped, changed or swapped to make one from the other.
fn edit_distance(a: &[u8], b: &[u8]) -> usize {
    let mut rows: [Vec<usize>; 3] = core::array::from_fn(|_| (0..=b.len()).collect());
    for i in 1..=a.len() {
        rows.rotate_left(1);
        let [before, above, row] = &mut rows;
        row[0] = i;
        for j in 1..=b.len() {
            let changed = above[j - 1] + usize::from(a[i - 1] != b[j - 1]);
            row[j] = changed.min(above[j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                row[j] = row[j].min(before[j - 2] + 1);
            }
        }
    }
    rows[2][b.len()]
}

impl Lisp {
    #[cold]
    #[inline(never)]
    pub fn unbound_variable(&mut self, symbol: Symbol) -> Unwind {
        self.unknown_name(symbol, false)
    }

    #[cold]
    #[inline(never)]
    pub fn undefined_function(&mut self, symbol: Symbol) -> Unwind {
        self.unknown_name(symbol, true)
    }

    fn unknown_name(&mut self, symbol: Symbol, is_function: bool) -> Unwind {
        let shown = self.brief(symbol.into());
        let problem = if is_function { "undefined function" } else { "unset variable" };
        let unwind = self.raise(Origin::Kernel, format!("{problem}: {shown}"));
        let name = symbol.name().filter(|name| name.len() <= LONGEST);
        self.errors.current.unknown = name.map(|name| Unknown { name: name.into(), is_function });
        unwind
    }

    pub(crate) fn hint(&mut self, Unknown { name, is_function }: &Unknown) -> Option<String> {
        if let Some((_, hint)) = HABITS.iter().find(|(names, _)| names.contains(&name.as_str())) {
            return Some((*hint).into());
        }
        let has = |symbol: Symbol, function: bool| match function {
            true => symbol.function().is_true(),
            false => symbol.value() != Value::UNBOUND,
        };
        if self.heap.find_symbol(name).is_some_and(|symbol| has(symbol, !is_function)) {
            return Some(match is_function {
                true => {
                    format!("{name} is a variable; to call its value, write (funcall {name} ...)")
                }
                false => format!("{name} is a function; to call it, write ({name} ...)"),
            });
        }
        let allowed = (name.len() / 3).min(2);
        let (_, _, nearest) = (self.heap.symbols().filter(|&symbol| has(symbol, *is_function)))
            .filter_map(|symbol| Some((symbol.name()?, symbol)))
            .filter(|(other, _)| other.len().abs_diff(name.len()) <= allowed)
            .map(|(other, symbol)| {
                (edit_distance(name.as_bytes(), other.as_bytes()), other, symbol)
            })
            .min()
            .filter(|&(distance, ..)| (1..=allowed).contains(&distance))?;
        Some(format!("did you mean {}?", self.brief(nearest.canonical())))
    }
}
