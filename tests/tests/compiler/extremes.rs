//! Code that is too big for the compiler's quickest forms, and too much of it.

use scute_tests::Pi;

/// Defines `(each n template)`: a list of the template, with each number below n for `@`.
const EACH: &str = "(de numbers (n) (let ((l nil)) (dotimes (i n) (setq l (cons i l))) (reverse l)))
    (de each (n template) (mapcar (numbers n) (lambda (i) (sublis (list (cons '@ i) (cons '$ (intern (concat 'v i)))) template))))";

/// Builds a definition of `big` from a template, and checks that a call of it means the same both ways.
#[track_caller]
fn agree(pi: &mut Pi, definition: &str, call: &str) -> String {
    let [evaluated, compiled] = ["nil", "t"]
        .map(|switch| pi.value(&format!("(setq !*comp {switch}) (eval `{definition}) {call}")));
    assert_eq!(evaluated, compiled);
    compiled
}

#[test]
fn big_functions_mean_what_they_did() {
    let mut pi = Pi::boot();
    pi.value(EACH);
    let long = "(de big (n x) (dotimes (i 2) ,@(each 1000 '(when (lessp @ n) (setq x (plus x @ 0.5))))) x)";
    assert_eq!(agree(&mut pi, long, "(big 900 0)"), "810000.0");
    let many_variables = "(de big (n) (let ,(each 300 '($ (plus n @))) (reclaim) (apply 'plus (list ,@(each 300 '$)))))";
    assert_eq!(agree(&mut pi, many_variables, "(big (expt 2 60))"), "345876451382054137650");
    let many_floats = "(de big (n) (let ,(each 40 '($ (plus n @ 0.5))) (dotimes (i 3) ,@(each 40 '(setq $ (times $ 2)))) (plus ,@(each 40 '$))))";
    assert_eq!(agree(&mut pi, many_floats, "(big 1)"), "6720.0");
    let many_arguments = "(de big (n ,@(each 60 '$)) (if (zerop n) (list v0 v8 v59) (funcall next (sub1 n) ,@(reverse (each 60 '$)))))";
    assert_eq!(
        agree(&mut pi, many_arguments, "(setq next 'big) (apply 'big (cons 1001 (numbers 60)))"),
        "(59 51 0)"
    );
    let many_captured =
        "(de big (n) (let ,(each 50 '($ (plus n @))) (lambda () (plus ,@(each 50 '$)))))";
    assert_eq!(agree(&mut pi, many_captured, "(funcall (big 1))"), "1275");
    let many_clauses = "(de big (n) (cond ,@(each 1500 '((eq n @) (list @ 'found)))))";
    assert_eq!(agree(&mut pi, many_clauses, "(big 1499)"), "(1499 found)");
}

#[test]
fn a_function_past_the_limit_is_refused_by_name() {
    let mut pi = Pi::boot();
    pi.value(&format!("{EACH} (eval `(de big (n) ,@(each 9000 '(setq n (plus n @))) n))"));
    assert!(pi.error("(big 0)").contains("too big to compile"));
    assert_eq!(pi.value("(setq !*comp nil) (big 0)"), "40495500");
}

#[test]
#[ignore = "takes half a minute"]
fn dead_code_is_reclaimed() {
    let mut pi = Pi::boot();
    pi.value("(de churn (count) (dotimes (i count) (putd 'changing 'expr (list 'lambda nil i)) (changing)) (reclaim))");
    let before: usize = pi.value("(churn 1000)").parse().unwrap();
    let after: usize = (0..10).map(|_| pi.value("(churn 10000)").parse().unwrap()).max().unwrap();
    assert!(after < before + 20_000, "from {before} to {after}");
}

#[test]
#[ignore = "takes half a minute"]
fn every_cleanup_of_a_runaway_recursion_runs_at_a_modest_cost() {
    let mut pi = scute_tests::Setup::new()
        .board(scute_tests::Board::Pi3APlus)
        .counting_instructions()
        .boot();
    pi.value("(setq open 0 most 0) (de down () (setq open (add1 open) most open) (unwind!-protect (down) (setq open (sub1 open))))");
    let (value, cost) = pi.cost("(list (errorset '(down) nil nil) emsg!* (lessp open 2))");
    assert_eq!(value, "(nil \"stack overflow\" t)");
    let depth: u64 = pi.value("most").parse().unwrap();
    assert!(cost < 2000 * depth, "{cost} for {depth} calls");
}
