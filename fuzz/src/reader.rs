//! Any bytes as a source file. Whatever reads as a form must print as text that reads the same.

use scute_lisp::{Lisp, Outcome, Style, Value};

use crate::{
    Target,
    machine::{evaluate, put_file, with_lisp},
};

pub const TARGET: Target = Target { name: "reader", run: |input| with_lisp(input, read), seeds };

fn read(lisp: &mut Lisp, input: &[u8]) {
    read_all(lisp, input, |lisp| lisp.read().inspect(|&form| check_printing(lisp, form)));
}

/// Makes a file of `input`, and calls `next_form` on it until that gives its end.
pub fn read_all(lisp: &mut Lisp, input: &[u8], next_form: fn(&mut Lisp) -> Outcome) {
    put_file(lisp, "input", input);
    let file = evaluate(lisp, r#"(open "input" 'input)"#).expect("the file is there");
    // Each read takes at least a byte, even if it fails.
    let has_ended = (0..input.len() + 2).any(|_| {
        lisp.select_input(file).expect("the file is open");
        next_form(lisp) == Ok(Value::EOF)
    });
    assert!(has_ended, "the reader makes no progress");
    evaluate(lisp, "(close (rds nil))").expect("a file can be closed");
}

fn check_printing(lisp: &mut Lisp, form: Value) {
    if form == Value::EOF {
        return;
    }
    let Ok(text) = lisp.text(form, Style::READABLE) else { return };
    let again = lisp.read_standard(&text).and_then(|form| lisp.text(form, Style::READABLE));
    assert_eq!(again.as_ref(), Ok(&text), "printing and reading disagree");
}

fn seeds() -> Vec<Vec<u8>> {
    let text =
        "(de f (x) `(a ,x ,@y . [1 -2.5e3 \"a\"\"b\" !( 'É])) % note\r\n123456789012345678901";
    let utf16 = [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes);
    vec![text.into(), utf16.collect(), b"\xef\xbb\xbf(A\t.5 \xa0\x93b\x94 . c)\r\x1a".into()]
}
