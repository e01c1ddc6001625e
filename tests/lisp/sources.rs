//! Source files as people really save them, for any prompt: `kernel/lisp` tries them on the
//! desktop, and `tests/tests/robustness` in the real kernel.
//!
//! Each check's `load` makes `menu.lsp` of some bytes, types [`LOAD`], and returns what it prints.

#[path = "encodings.rs"]
mod encodings;

use encodings::as_people_save_it;

pub const LOAD: &str = r#"(restart!-csl nil) (progn (load "menu.lsp") bill)"#;

const CLEAN: &str = "% A café's menu\n(de price (item)\n  (cond ((eq item 'café) 2.5e0)\n        \
                     (t 0x10)))\n\n(setq bill (list (price 'café) (price 'tea) \"£2\n€\")) % end\n";

/// `padding` spaces come first.
pub fn check_meaning(padding: usize, mut load: impl FnMut(Vec<u8>) -> String) {
    for (how, bytes) in as_people_save_it(&(" ".repeat(padding) + CLEAN)) {
        assert_eq!(load(bytes), "Value: (2.5 16 \"£2\n€\")\n", "{how} {padding}");
    }
}

/// Each must be named, with the file and the line where its form began.
pub fn check_mistakes(mut load: impl FnMut(Vec<u8>) -> String) {
    for (right, wrong, cause, line) in [
        ("0x10)))", "0x10))", "a ) is missing", 2),
        ("0x10)))", "0x10))))", "a ) too many: that on line 4", 2),
        ("€\"", "€", "a string has no closing \": the last one opens on line 6", 6),
        ("'tea", "(car 1)", "car: expected a pair", 6),
    ] {
        for (how, bytes) in as_people_save_it(&CLEAN.replace(right, wrong)) {
            let output = load(bytes);
            let place = format!("\nIn menu.lsp, line {line}\n");
            assert!(output.contains(cause) && output.contains(&place), "{how}: {output}");
        }
    }
    for curly in [CLEAN.replace("'tea", "’tea").into(), b"\n\n\n\n\n(print \x93a\x94)".into()] {
        let output = load(curly);
        assert!(output.contains("curly quote") && output.contains("line 6\n"), "{output}");
    }
}
