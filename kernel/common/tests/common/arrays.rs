//! What SBCL cannot answer for arrays, strings and tables: Standard Lisp's view, and images.

use crate::with_common;

const COLLECTIONS: &str = r#"
    (defvar *changed* (let ((text (copy-seq "abc"))) (setf (char text 1) #\λ) text))
    (defvar *table* (make-hash-table :test 'equalp))
    (setf (gethash *changed* *table*) 'found)
    (defvar *all*
      (list *changed* "été" #*101 (make-array 2 :element-type 'double-float :initial-element 0.5)
            (make-array 1 :element-type '(unsigned-byte 64) :initial-element (expt 2 63))
            (make-array 2 :element-type 'character :displaced-to *changed*)))"#;

#[test]
fn every_kind_comes_back_from_an_image() {
    with_common(|session| {
        session.value(&format!("{COLLECTIONS} (preserve) (restart-csl t)"));
        assert_eq!(session.value(r#"(values (gethash "AΛC" *table*))"#), "FOUND");
        assert_eq!(session.value("(hash-table-test *table*)"), "EQUALP");
        assert_eq!(
            session.value("(setf (char *changed* 0) #\\z) *all*"),
            r#"("zλc" "été" #*101 #(0.5 0.5) #(9223372036854775808) "zλ")"#
        );
    });
}

#[test]
fn a_string_too_long_for_the_working_space_comes_back_from_an_image() {
    with_common(|session| {
        session.value("(progn (defvar *long* (make-string 9000000 :initial-element #\\a)) nil)");
        session.value("(preserve) (restart-csl t)");
        assert_eq!(session.value("(list (length *long*) (char *long* 8999999))"), "(9000000 #\\a)");
    });
}

#[test]
fn standard_lisp_reads_a_string_that_has_been_changed() {
    with_common(|session| {
        session.value(COLLECTIONS);
        assert_eq!(
            session.value(
                r#"(list (|equal| *changed* "aλc") (|stringp| *changed*) (substring *changed* 1)
                         (concat *changed* 1))"#
            ),
            r#"(T T "λc" "aλc1")"#
        );
    });
}

#[test]
fn a_symbol_keeps_its_name_whatever_happens_to_the_strings() {
    with_common(|session| {
        let form = r#"(let* ((name (copy-seq "NAME")) (symbol (intern name)))
                        (setf (char name 0) #\G (char (symbol-name symbol) 1) #\λ)
                        (list symbol (eq symbol 'name)))"#;
        assert_eq!(session.value(form), "(NAME T)");
    });
}

#[test]
fn an_error_names_what_was_written() {
    with_common(|session| {
        for (form, name) in [
            ("(make-array 2 :initial-contents '(1))", "MAKE-ARRAY: "),
            ("(make-string 2 :initial-element 1)", "MAKE-STRING: "),
            ("(setf (char (copy-seq \"a\") 1) #\\b)", "(SETF CHAR): "),
            ("(bit-and 1 2)", "BIT-AND: "),
        ] {
            let output = session.output(form);
            assert!(output.contains(name), "{output}");
        }
    });
}

#[test]
fn maphash_ends_even_if_it_adds_keys() {
    with_common(|session| {
        let form = "(let ((table (make-hash-table)))
                      (dotimes (n 5) (setf (gethash n table) n))
                      (maphash (lambda (key value) (setf (gethash (+ key 5) table) value)) table)
                      (hash-table-count table))";
        assert_eq!(session.value(form), "10");
    });
}

#[test]
fn an_array_whose_target_has_shrunk_keeps_only_what_is_left() {
    with_common(|session| {
        session.value(
            "(defvar *base* (make-array 4 :adjustable t))
             (defvar *view* (make-array 3 :displaced-to *base* :displaced-index-offset 1))
             (adjust-array *base* 2)",
        );
        assert_eq!(session.value("*view*"), "#(0)");
        assert!(session.output("(aref *view* 2)").contains("expected an index below 1"));
        assert!(
            session.output("(adjust-array *base* 1 :displaced-to *view*)").contains("displaced")
        );
    });
}
