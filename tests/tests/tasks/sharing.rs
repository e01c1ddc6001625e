//! Queues, locks and the picture.

use scute_tests::Pi;

use crate::with_steady_clock;

#[test]
fn a_queue_gives_each_item_once_and_in_order() {
    let mut pi = Pi::boot();
    pi.value(
        "(de produce (queue) (dotimes (i 500) (send queue i)))
         (de consume (queue)
           (let ((items nil) (item nil))
             (while (setq item (receive queue)) (setq items (cons item items)))
             (reverse items)))
         (switchstress 3)
         (setq queue (mkqueue) readers (list (spawn 'consume queue) (spawn 'consume queue)))
         (await (spawn 'produce queue)) (send queue nil) (send queue nil) (switchstress 0)",
    );
    let shares = ["car", "cadr"].map(|which| {
        let list = pi.value(&format!("(await ({which} readers))"));
        let items = list.trim_matches(['(', ')']).split(' ');
        items.map(|item| item.parse().unwrap()).collect::<Vec<u32>>()
    });
    assert!(shares.iter().all(|share| share.is_sorted()));
    let mut all = shares.concat();
    all.sort_unstable();
    assert_eq!(all, Vec::from_iter(0..500));
}

#[test]
fn a_wait_with_a_limit_ends_then() {
    let mut pi = with_steady_clock();
    pi.value("(setq queue (mkqueue) task (spawn 'receive queue))");
    for wait in ["(receive (mkqueue) 40)", "(await task 40)"] {
        assert_eq!(pi.value(wait), "nil");
        assert_eq!(pi.count(wait) / 1_000_000, 40);
    }
    assert_eq!(pi.value("(send queue 'late) (await task 40)"), "late");
}

#[test]
fn a_lock_keeps_others_out() {
    let mut pi = Pi::boot();
    pi.value(
        "(fluid '(total)) (setq lock (mklock))
         (de bump () (let ((old total)) (yield) (setq total (add1 old))))
         (de careless () (dotimes (i 100) (bump)))
         (de careful () (dotimes (i 100) (withlock lock (withlock lock nil) (bump))))
         (de three (work)
           (setq total 0)
           (mapc (list (spawn work) (spawn work) (spawn work)) 'await)
           total)",
    );
    assert_eq!(pi.value("(list (lessp (three 'careless) 300) (three 'careful))"), "(t 300)");
    pi.error("(withlock lock (car 1))");
    assert_eq!(pi.value("(catch 'out (withlock lock (throw 'out lock)))"), "#<lock>");
}

#[test]
fn a_lock_keeps_others_out_in_common_lisp_and_passes_on_values() {
    let mut pi = Pi::boot();
    pi.value("(common!-lisp)\n(defvar *lock* (mklock))");
    let total = "(let ((total 0))
        (flet ((work ()
                 (dotimes (i 100)
                   (withlock *lock* (let ((old total)) (yield) (setf total (1+ old)))))))
          (mapc #'await (loop repeat 3 collect (spawn #'work))))
        total)";
    assert_eq!(pi.value(total), "300");
    assert_eq!(pi.value("(multiple-value-list (withlock *lock* (floor 7 2)))"), "(3 1)");
    assert_eq!(pi.value("(block out (withlock *lock* (return-from out *lock*)))"), "#<lock>");
}

#[test]
fn tasks_share_the_pen_under_a_lock() {
    let mut pi = Pi::boot();
    pi.value(
        "(setq pen (mklock))
         (de dots (colour y)
           (dotimes (i 10)
             (withlock pen (pencolor colour) (move (times i 20) y) (yield) (fillcircle 5))))
         (mapc (list (spawn 'dots 'red 50) (spawn 'dots 'blue -50)) 'await)",
    );
    let drawing = pi.drawing();
    for x in (0..200).step_by(20) {
        assert_eq!([drawing.at(x, 50), drawing.at(x, -50)], [[255, 0, 0], [0, 0, 255]]);
    }
}

#[test]
fn drawing_shows_again_after_an_animation_though_other_tasks_remain() {
    let mut pi = Pi::boot();
    pi.value("(spawn 'receive (mkqueue))");
    for (animation, colour, expected) in
        [("(nextframe)", "red", [255, 0, 0]), ("(await (spawn 'nextframe))", "blue", [0, 0, 255])]
    {
        pi.value(&format!("(clearscreen) {animation}\n(pencolor '{colour}) (fillcircle 50)"));
        assert_eq!(pi.drawing().at(20, 20), expected);
    }
}
