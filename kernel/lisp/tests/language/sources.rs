//! Source files as people really save them.

use crate::encodings::as_people_save_it;
use crate::session::{Session, with_session};

const CLEAN: &str = "% A café's menu\n(de price (item)\n  (cond ((eq item 'café) 2.5e0)\n        \
                     (t 0x10)))\n\n(setq bill (list (price 'café) (price 'tea) \"£2\n€\")) % end\n";

fn load(session: &mut Session, bytes: Vec<u8>) -> String {
    session.put("menu.lsp", bytes);
    session.output(r#"(restart!-csl nil) (progn (load "menu.lsp") bill)"#)
}

#[test]
fn however_it_was_saved_it_means_the_same() {
    with_session(|session| {
        // The padding moves each character in turn across the end of the first chunk.
        for padding in [0].into_iter().chain(3940..4096) {
            for (how, bytes) in as_people_save_it(&(" ".repeat(padding) + CLEAN)) {
                assert_eq!(load(session, bytes), "Value: (2.5 16 \"£2\n€\")\n", "{how} {padding}");
            }
        }
    });
}

#[test]
fn a_mistake_is_named_with_the_file_and_the_line_where_its_form_began() {
    with_session(|session| {
        for (right, wrong, cause, line) in [
            ("0x10)))", "0x10))", "a ) is missing", 2),
            ("0x10)))", "0x10))))", "a ) too many: that on line 4", 2),
            ("€\"", "€", "a string has no closing \": the last one opens on line 6", 6),
            ("'tea", "(car 1)", "car: expected a pair", 6),
        ] {
            for (how, bytes) in as_people_save_it(&CLEAN.replace(right, wrong)) {
                let output = load(session, bytes);
                let place = format!("\nIn menu.lsp, line {line}\n");
                assert!(output.contains(cause) && output.contains(&place), "{how}: {output}");
            }
        }
        for curly in [CLEAN.replace("'tea", "’tea").into(), b"\n\n\n\n\n(print \x93a\x94)".into()]
        {
            let output = load(session, curly);
            assert!(output.contains("curly quote") && output.contains("line 6\n"), "{output}");
        }
    });
}
