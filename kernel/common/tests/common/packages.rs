//! Packages, readtables and properties, where they meet the library, images and Standard Lisp.

use crate::{with_common, with_dialects};

const GARDEN: &str = "(defpackage :garden (:use :cl) (:export :area)) (in-package :garden)
                      (defun area (side) (* side side))
                      (defun (setf area) (new side) (list new side))";

#[test]
fn packages_readtables_and_plists_come_back_from_an_image() {
    with_common(|session| {
        session.value(GARDEN);
        session.value(
            "(set-macro-character #\\! (lambda (stream mark) (list 'area (read stream))))
             (setf (symbol-plist 'rose) (list :colour 'red))
             (defvar *gone* 'weed) (unintern 'weed) (preserve)",
        );
        let image = session.get("lisp.img");
        with_dialects(move |fresh| {
            fresh.put("lisp.img", image);
            fresh.output("(restart!-csl t)");
            assert_eq!(
                fresh.value("(list !3 (setf (area 1) 2) (get 'rose :colour) *gone* t nil)"),
                "(9 (2 1) RED #:WEED T NIL)"
            );
            assert_eq!(
                fresh.value("(in-package :cl-user) '(garden:area garden::rose area)"),
                "(GARDEN:AREA GARDEN::ROSE AREA)"
            );
            let cold = "(restart-csl nil) (common!-lisp) (list (find-package :garden) '!)";
            assert_eq!(fresh.value(cold), "(NIL !)");
        });
    });
}

#[test]
fn a_saved_file_makes_its_package_again() {
    with_common(|session| {
        session.value(GARDEN);
        session.value(r#"(save "garden.lisp") (cl-user::restart-csl nil)"#);
        let again = r#"(load "garden.lisp") (common!-lisp)
                       (list (garden:area 3) (package-name *package*))"#;
        assert_eq!(session.value(again), r#"(9 "COMMON-LISP-USER")"#);
    });
}

#[test]
fn any_package_finds_standard_lisps_built_ins_and_hides_none_of_them() {
    with_common(|session| {
        session.value(GARDEN);
        assert_eq!(session.value("(list (plus 1 2) (|mapcar| '(1) #'1+))"), "(3 (2))");
        session.value("(defun mkqueue () :mine) (standard-lisp)");
        assert_eq!(session.value("(queuelength (mkqueue))"), "0");
    });
}

#[test]
fn a_hint_names_a_function_of_the_current_package() {
    with_common(|session| {
        session.value(GARDEN);
        assert!(session.output("(aera 2)").contains("did you mean AREA?"));
        session.value("(defpackage :bare) (in-package :bare)");
        assert!(session.output("(defun f ())").contains("did you mean COMMON-LISP:DEFUN?"));
    });
}

#[test]
fn the_librarys_private_names_conflict_with_nothing() {
    with_common(|session| {
        session.value(
            "(defpackage :tools (:use :cl) (:export #:live-package #:syntax-entry))
             (defun tools:live-package (x) (list :mine x)) (use-package :tools)",
        );
        let both = "(list (live-package 1) (intern \"X\" :tools))";
        assert_eq!(session.value(both), "((:MINE 1) TOOLS::X)");
    });
}

#[test]
fn the_library_is_read_in_standard_syntax() {
    with_common(|session| {
        let form = "(let ((*readtable* (copy-readtable)) (*read-base* 36) (*read-suppress* t)
                          (*package* (make-package :bare)))
                      (set-syntax-from-char #\\( #\\a)
                      (setf (readtable-case *readtable*) :preserve)
                      (format nil \"~R\" (reduce #'+ (sort (list 2 1) #'<))))";
        assert_eq!(session.value(form), "\"three\"");
    });
}

#[test]
fn both_dialects_see_the_properties_in_a_plist() {
    with_dialects(|session| {
        session.value("(put 'cat 'legs 4) (flag '(cat) 'pet) (common!-lisp)");
        assert_eq!(session.value("(symbol-plist '|cat|)"), "(|legs| 4)");
        session.value("(setf (symbol-plist '|cat|) (list '|lives| 9 '|legs| 3)) (standard-lisp)");
        assert_eq!(
            session.value("(put 'cat 'tails 1) (remprop 'cat 'legs) (plist 'cat)"),
            "(pet (tails . 1) (lives . 9))"
        );
        assert_eq!(session.value("(list (get 'cat 'lives) (flagp 'cat 'pet))"), "(9 t)");
    });
}

#[test]
fn a_circular_plist_has_an_end() {
    with_common(|session| {
        let form =
            "(setf (symbol-plist 'ring) '#1=(a 1 . #1#)) (list (get 'ring 'b) (get 'ring 'a))";
        assert_eq!(session.value(form), "(NIL 1)");
    });
}
