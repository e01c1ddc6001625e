//! The collector on the real kernel: its pauses, its free space, and the barrier in compiled code.

use scute_tests::{Board, Figures, Pi, Setup};

/// A ring of 64,000 lists of 100 pairs, which is 100 MB. A round replaces one, swaps two others,
/// and makes as much garbage again that dies at once.
const RING: &str = "
(de numbers (n) (let (all) (dotimes (i n all) (setq all (cons i all)))))
(de fill_ring () (setq ring (mkvect 63999)) (dotimes (i 64000) (putv ring i (numbers 100))))
(de churn (rounds)
  (dotimes (i rounds)
    (let!* ((a (random 64000)) (b (random 64000)) (held (getv ring a)))
      (putv ring a (getv ring b))
      (putv ring b held)
      (putv ring (random 64000) (numbers 100))
      (setq dropped (numbers (if (lessp i 100000) 400 1))))))
(de ring_total () (let ((sum 0)) (dotimes (i 64000 sum) (setq sum (plus sum (length (getv ring i)))))))";

#[test]
fn the_figures_for_the_longest_pause_with_100_mb_live() {
    let mut pi = Setup::new().board(Board::Pi3APlus).counting_instructions().boot();
    pi.output.time_limit *= 4;
    pi.value(RING);
    // More is replaced than the heap has room for, so the old space must have been collected.
    let pause = pi.value("(randomseed 1) (fill_ring) (churn 170000) (gcpause)");
    let pause = 1000 * pause.parse::<u64>().unwrap();
    assert_eq!(pi.value("(ring_total)"), "6400000");
    assert!(pause <= 5_000_000, "{pause}");
    let mut page = Figures::of("docs/performance.md");
    page.cell("The longest pause", "Instructions", pause);
    page.cell("`(reclaim)`", "Instructions", pi.count("(reclaim)"));
}

#[test]
fn free_space_is_usable_wherever_it_lies() {
    let mut pi = Setup::new().board(Board::Pi3APlus).boot();
    pi.value(
        "(setq small nil large nil)
         (dotimes (i 400)
           (setq small (cons (mkvect 3000) small) large (cons (mkvect 57000) large))
           (putv (car small) 3000 i))
         (setq large nil)",
    );
    assert_eq!(pi.value("(upbv (mkvect 5000000))"), "5000000");
    let total = "(let ((sum 0)) (dolist (v small sum) (setq sum (plus sum (getv v 3000)))))";
    assert_eq!(pi.value(total), "79800");
}

/// Each kind of store puts a new list in an old object. Stress mode verifies the barrier.
const STORES: &str = "
(defstruct crate item)
(defclass box () ((item :accessor item :initform nil)))
(defvar *last* nil)
(defun stores (rounds)
  (let* ((pair (list nil)) (vector (vector nil)) (crate (make-crate)) (box (make-instance 'box))
         (growing (make-array 1 :fill-pointer 1)) (grid (make-array '(1 1)))
         (table (make-hash-table)) (keys (make-hash-table :test 'eq)) (all nil)
         (shared nil) (reader (lambda () shared)))
    (dotimes (i rounds (every (lambda (key) (eql (gethash key keys) (car key))) all))
      (setf (car pair) (list i) (svref vector 0) (list i) (crate-item crate) (list i)
            (item box) (list i) (aref grid 0 0) (list i) (gethash 1 table) (list i)
            shared (list i) *last* (list i) (aref growing 0) (list i))
      (vector-push-extend (list i) growing)
      (setf (gethash (car (push (list i) all)) keys) i)
      (make-list 20)
      (setf (slot-value box 'item) (copy-list (item box)))
      (dolist (held (list (car pair) (svref vector 0) (crate-item crate) (item box) (aref grid 0 0)
                          (gethash 1 table) (funcall reader) (aref growing 0) (aref growing (1+ i))))
        (assert (equal held (list i)))))))";

#[test]
fn the_barrier_sees_every_kind_of_store_in_several_tasks() {
    let mut pi = Pi::boot();
    pi.value("(common!-lisp)");
    pi.value(STORES);
    let in_tasks = |rounds| {
        format!("(mapcar #'await (list (spawn 'stores {rounds}) (spawn 'stores {rounds})))")
    };
    assert_eq!(pi.value(&in_tasks(30_000)), "(T T)");
    pi.value("(gcstress 43) (switchstress 97)");
    assert_eq!(pi.value(&in_tasks(40)), "(T T)");
}

#[test]
fn compiled_code_may_fill_the_log_without_allocating() {
    let mut pi = Pi::boot();
    pi.value(
        "(de spread (n)
           (let ((all (mkvect n)) (items (list (list 1) (list 2))))
             (dotimes (i n all) (putv all i (if (evenp i) (car items) (cadr items))))))
         (de total (all n) (let ((sum 0)) (dotimes (i n sum) (setq sum (plus sum (car (getv all i)))))))
         (null (setq all (spread 100000)))
         (dotimes (i 100000) (setq dropped (list i i)))",
    );
    assert_eq!(pi.value("(total all 100000)"), "150000");
}
