//! The pen, the Logo turtle and the wxplot pipe.

use super::*;

const TURTLE: Colour = [60, 220, 90];

#[test]
fn the_pen_draws_exactly_where_it_is_told() {
    let pi = &mut Pi::boot();
    assert_eq!(inked(pi, "(move 10 20) (draw 30.2 19.9)"), block(10..=30, 20..=20));
    assert_eq!(inked(pi, "(turn 90) (move 5) (draw 10)"), block(0..=0, 5..=15));
    assert_eq!(inked(pi, "(move 9 9) (turn -33) (home) (draw -4)"), block(-4..=0, 0..=0));
    let corners = "(move -240 -200) (dotimes (i 2) (draw 480) (turn 90) (draw 400) (turn 90))";
    assert_eq!(inked(pi, corners), frame(240, 200));
}

#[test]
fn lines_are_clipped_however_far_they_go() {
    let pi = &mut Pi::boot();
    assert_eq!(inked(pi, "(move -1.0e300 7) (draw (expt 10 200) 7)"), block(-400..=399, 7..=7));
    assert_eq!(inked(pi, "(turn 90) (draw 1.0e18)"), block(0..=0, 0..=209));
    assert!(inked(pi, "(move 5000 0) (draw 0 5000)").is_empty());
    assert_eq!(
        inked(pi, "(penwidth 3) (move -1.0e300 7) (draw 1.0e300 7)"),
        block(-400..=399, 6..=8)
    );
}

#[test]
fn colours_are_levels_names_or_lists() {
    let pi = &mut Pi::boot();
    for (colour, wanted) in
        [("1 2 3", [1, 2, 3]), ("'red", RED), ("\"Blue\"", BLUE), ("'(9 8 7.4)", [9, 8, 7])]
    {
        assert_eq!(drawn(pi, &format!("(pencolor {colour}) (draw 9)")).at(5, 0), wanted);
    }
    assert_eq!(
        pi.value("(list (getpixel 5 0) (getpixel 5 1) (getpixel 9999 0))"),
        "((9 8 7) (0 0 0) nil)"
    );
    assert_eq!(drawn(pi, "(clearscreen 'navy)").background, [0, 0, 128]);
}

#[test]
fn bad_arguments_are_refused_and_change_nothing() {
    let pi = &mut Pi::boot();
    let before = drawn(pi, "(draw 10)");
    for (form, words) in [
        ("(draw 'far)", "a number"),
        ("(move 1 (expt 10 400))", "a number"),
        ("(pencolor 0 0 256)", "255"),
        ("(pencolor 'mauve)", "mauve"),
        ("(pencolor 1 2)", "colour"),
        ("(penwidth 0)", "width"),
        ("(circle -1)", "negative"),
        ("(fillpolygon '((0 0) (9 9) 5))", "(x y)"),
        ("(drawtext 'a 1000)", "from 1 to 50"),
        ("(endfill)", "beginfill"),
    ] {
        let error = pi.error(form);
        assert!(error.contains(words), "{form}: {error}");
    }
    assert_eq!(pi.value("(list (xcor) (ycor))"), "(10.0 0.0)");
    assert!(pi.drawing() == before);
    assert!(pi.error("(dotimes (i 3) (move 1.0e308))").contains("too far"));
}

#[test]
fn a_logo_command_shows_the_turtle_and_it_leaves_no_mark() {
    let pi = &mut Pi::boot();
    assert!(drawn(pi, "(draw 50) (turn 90)").points_of(TURTLE).is_empty());
    let drawing = drawn(pi, "(forward 50) (left 90) (penup) (forward 40) (pendown) (back 10)");
    let turtle = drawing.points_of(TURTLE);
    assert!(turtle.contains(&(50, 42)) && turtle.is_subset(&block(43..=57, 25..=43)), "{turtle:?}");
    assert_eq!(pi.value("(getpixel 50 35)"), "(255 255 255)");

    pi.value("(hideturtle) (right 45) (setheading -90) (forward 5)");
    let lines = &block(0..=50, 0..=0) | &block(50..=50, 25..=40);
    assert_eq!(pi.drawing().ink.into_keys().collect::<BTreeSet<_>>(), lines);
    assert_eq!(pi.value("(heading)"), "270.0");
    pi.value("(showturtle) (fillcircle 30)");
    assert_eq!(pi.drawing().at(50, 15), TURTLE);
}

#[test]
fn an_animation_shows_only_whole_frames() {
    let pi = &mut Pi::boot();
    // Waiting for a key, unlike reading a line, leaves the animation running.
    pi.send("(de pause (n) (print (list 'paused n)) (while (null (readkey)) (sleep 5)))\n");
    pi.send(
        "(progn (draw 9) (nextframe) (clearscreen) (draw -9) (pause 1)
                (nextframe) (pause 2) (clearscreen) (draw 0 9))\n",
    );
    for (pause, shown) in [(1, block(0..=9, 0..=0)), (2, block(-9..=0, 0..=0))] {
        pi.wait_for(&format!("(paused {pause})"));
        assert_eq!(pi.drawing().points_of(WHITE), shown);
        pi.send("x");
    }
    pi.wait_for_prompt();
    assert_eq!(pi.drawing().points_of(WHITE), block(0..=0, 0..=9));
    let three_frames = "(let ((start (time))) (dotimes (i 4) (nextframe 50)) (- (time) start))";
    assert!(pi.value(three_frames).parse::<u32>().unwrap() >= 150);
}

#[test]
fn wxplot_obeys_its_commands() {
    let pi = &mut Pi::boot();
    pi.value(
        r#"(de plot (lines)
             (wrs (open "./wxplot" 'pipe)) (mapcar lines 'printc) (close (wrs nil)))"#,
    );
    let plain = drawn(pi, r#"(plot '("D 0 9"))"#);
    assert_eq!((plain.background, plain.points_of(BLACK)), ([192; 3], block(0..=0, 0..=9)));

    let commands = r#""x 0 0 255" "c 255 0 0" "V -5 3" "hello" "D 99999999 3" "Q" "D 0 0""#;
    let coloured = drawn(pi, &format!("(plot '({commands}))"));
    assert_eq!((coloured.background, coloured.points_of(RED)), (BLUE, block(-5..=399, 3..=3)));
    assert!(pi.error(r#"(plot '("D 5"))"#).contains("D 5"));
    assert!(pi.error(r#"(open "gnuplot" 'pipe)"#).contains("wxplot"));
}

#[test]
fn turns_that_make_a_whole_one_leave_a_heading_of_nought() {
    let pi = &mut Pi::boot();
    assert_eq!(pi.value("(dotimes (i 7) (right (quotient 360.0 7))) (heading)"), "0.0");
    assert_eq!(pi.value("(setheading -1.0e-13) (heading)"), "0.0");
    assert_eq!(pi.value("(setheading -1.0e-6) (heading)"), "359.999999");
}
