//! `save`, and the layout that it gets from `prettyprint`.

use crate::session::with_session;

#[test]
fn a_file_that_was_never_loaded_is_kept_when_it_is_saved_over() {
    with_session(|session| {
        session.value(r#"(de monday () 1) (save "week.lsp") (save "week.lsp")"#);
        let monday = session.get("week.lsp");
        session.value(r#"(restart!-csl nil) (load "week.lsp") (save "week.lsp")"#);
        assert!(!session.files.borrow().contains_key("week.lsp.old"));

        let output = session.output(r#"(restart!-csl nil) (de tuesday () 2) (save "week.lsp")"#);
        assert!(output.contains("had not been loaded is kept as week.lsp.old"), "{output}");
        assert_eq!(session.get("week.lsp.old"), monday);
    });
}

#[test]
fn what_cannot_be_saved_is_named_and_its_file_is_kept() {
    with_session(|session| {
        let original = "(setq size 1 table (mkhash))";
        session.put("a.lsp", original);
        assert_eq!(
            session.output(r#"(progn (load "a.lsp") (save "a.lsp"))"#),
            "The a.lsp that has what cannot be saved is kept as a.lsp.old.\n\
             Not everything was saved. Only preserve can keep these: table\n\
             Value: (size)\n"
        );
        assert_eq!(session.get("a.lsp.old"), original.as_bytes());
        let again = r#"(setq size 2 table 'untouched) (load "a.lsp") (list size table)"#;
        assert_eq!(session.value(again), "(1 untouched)");
    });
}

#[test]
fn all_of_the_library_is_laid_out_within_the_margin_and_reads_back() {
    with_session(|session| {
        for declaration in session.lisp.declarations().to_vec() {
            let name = declaration.name().replace('!', "");
            let body = format!("(cdr (or (getd (intern \"{name}\")) '(none)))");
            if session.value(&format!("(pairp (setq body {body}))")) == "t" {
                let text = session.output("(prettyprint body)");
                assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
                let again = "(equal (readstring (outputstring (prettyprint body))) body)";
                assert_eq!(session.value(again), "t", "{text}");
            }
        }
    });
}
