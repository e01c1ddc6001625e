//! Logo: places, edges, speed, and many turtles.

use scute_tests::Setup;

use super::*;

fn start_afresh(pi: &mut Pi) {
    pi.value("(resetturtles) (hideturtle)");
}

#[test]
fn the_turtle_knows_its_way_about_and_heeds_the_edges() {
    let pi = &mut Pi::boot();
    start_afresh(pi);
    let square = "(pu) (setpos '(-20 -10)) (pd) (setx 20) (sety 10) (bk 40) (rt 90) (fd 20)";
    assert_eq!(inked(pi, square), frame(20, 10));
    assert_eq!(
        pi.value("(list (pos) (towards -20 9) (towards '(-30 -20 (left))) (distance -17 -6))"),
        "((-20.0 -10.0) 90.0 225.0 5.0)"
    );
    assert_eq!(inked(pi, "(fd 30) (pe) (bk 9) (ppt)"), block(0..=20, 0..=0));
    assert_eq!(
        pi.value("(cs 'navy) (fd 9) (clean) (list (xcor) (getpixel 5 0))"),
        "(9.0 (0 0 128))"
    );

    let wrapped = &block(350..=399, 0..=0) | &block(-400..=-370, 0..=0);
    assert_eq!(inked(pi, "(wrap) (move 350 0) (fd 80)"), wrapped);
    assert_eq!(pi.value("(pos)"), "(-370.0 0.0)");
    // The picture is 800 by 418, so this goes through a corner, twice.
    assert_eq!(pi.value("(home) (setpos 1603 -840) (mapcar (pos) 'round)"), "(3 -4)");
    assert!(pi.error("(fd 1.0e300)").contains("too far"));
    assert_eq!(pi.value("(screenmode 100 60) (fd 260) (prog1 (pos) (screenmode))"), "(-40.0 0.0)");

    assert!(pi.error("(fence) (lt 90) (fd 1.0e300)").contains("fence"));
    assert_eq!(pi.drawing().points_of(WHITE), block(0..=0, 0..=209));
    assert_eq!(pi.value("(bk 9) (window) (fd 300) (pos)"), "(0.0 500.0)");
    assert_eq!(
        pi.value(
            "(common!-lisp) (home) (repeat 7 (fd 9) (lt (/ 360 7))) (values (round (distance 0 0)))"
        ),
        "0"
    );
}

#[test]
fn a_slow_turtle_is_seen_on_its_way_and_draws_the_same() {
    let pi = &mut Setup::new().counting_instructions().boot();
    start_afresh(pi);
    let star = "(repeat 5 (fd 150) (rt 144))";
    let quick = inked(pi, star);
    assert_eq!(inked(pi, &format!("(setspeed 2000) {star}")), quick);
    // 360 units and 360 degrees take as long as 540 units, however small the steps.
    let circle = "(let ((start (time))) (repeat 360 (fd 1) (lt 1)) (- (time) start))";
    let time: u32 = pi.value(&format!("(setspeed 1000) {circle}")).parse().unwrap();
    assert!((520..580).contains(&time), "{time} ms");

    pi.value("(cs) (setspeed 100) (setq walker (spawn 'fd 300))");
    pi.value("(progn (while (< (xcor) 100) (sleep 5)) (kill walker) (sleep 50))");
    let reached = pi.value("(round (xcor))").parse().unwrap();
    assert!((100..110).contains(&reached), "{reached}");
    assert_eq!(pi.drawing().points_of(WHITE), block(0..=reached, 0..=0));
}

#[test]
fn each_task_drives_a_turtle_of_its_own() {
    let pi = &mut Pi::boot();
    start_afresh(pi);
    pi.value("(de spoke (colour) (setpc colour) (repeat 50 (fd 1) (yield)) (thisturtle))");
    let spokes = "(mapcar (list (hatch 'spoke 'red) (progn (lt 90) (hatch 'spoke 'blue))) 'await)";
    assert_eq!(pi.value(&format!("(list {spokes} (turtles) (pos))")), "((1 2) (0) (0.0 0.0))");
    let drawing = pi.drawing();
    assert!(drawing.points_of(RED).is_superset(&block(1..=50, 0..=0)));
    assert!(drawing.points_of(BLUE).is_superset(&block(0..=0, 1..=50)));
    assert_eq!(drawing.ink.len(), 101);

    pi.value("(cs) (setq other (mkturtle)) (withturtle other (setpc 'red) (st) (move 0 -80))");
    assert_eq!(pi.value("(list (thisturtle) (towards other) (distance other))"), "(0 270.0 80.0)");
    assert_eq!(pi.drawing().at(5, -80), RED);
    // Its line is on the screen before it is in the picture.
    pi.value("(setq walker (hatch (lambda () (setspeed 'slow) (fd 1.0e5))))");
    pi.wait_for_screen(|screen| Drawing::on(screen).at(10, 0) == WHITE);
    assert_eq!(pi.value("(getpixel 10 0)"), "(0 0 0)");
    assert_eq!(pi.value("(kill walker) (while (cddr (turtles)) (yield)) (turtles)"), "(0 3)");

    pi.value("(setturtle other) (await (spawn 'removeturtle other))");
    assert!(pi.error("(fd 1)").contains("turtle 3 has been removed"));
    assert!(pi.error("(setturtle other)").contains("(turtles)"));
    assert!(pi.error("(setturtle 0) (forever (mkturtle))").contains("500 turtles"));
    assert!(pi.error("(removeturtle 0)").contains("cannot go"));
}
