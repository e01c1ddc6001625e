//! Wide lines, outlines, filled shapes and letters.

use super::*;

fn within(radii: std::ops::Range<f64>) -> BTreeSet<Point> {
    let is_within = |&(x, y): &Point| radii.contains(&f64::from(x).hypot(y.into()));
    block(-200..=200, -200..=200).into_iter().filter(is_within).collect()
}

#[test]
fn a_wide_line_is_as_wide_as_the_pen_and_has_round_ends() {
    let pi = &mut Pi::boot();
    for width in [2, 5, 20] {
        let line = inked(pi, &format!("(penwidth {width}) (draw 100)"));
        assert_eq!(line.iter().filter(|(x, _)| *x == 50).count(), width);
    }
    assert_eq!(inked(pi, "(penwidth 21) (draw 0)"), within(0.0..10.5));
    let slope = inked(pi, "(penwidth 10) (draw 120 160)").len();
    assert!(slope.abs_diff(200 * 10 + 78) < 30, "{slope} pixels");
}

#[test]
fn circles_and_rectangles_are_centred_on_the_pen() {
    let pi = &mut Pi::boot();
    assert_eq!(inked(pi, "(circle 100)"), within(99.5..100.5));
    assert_eq!(inked(pi, "(fillcircle 30)"), within(0.0..30.5));
    assert_eq!(inked(pi, "(rectangle 40 20)"), frame(20, 10));
    assert_eq!(inked(pi, "(move 100 50) (fillrectangle 4 3)"), block(98..=101, 49..=51));
    assert_eq!(inked(pi, "(setpixel -7 8)"), block(-7..=-7, 8..=8));
    assert_eq!(inked(pi, "(penwidth 9) (circle 50)"), within(45.5..54.5));
}

#[test]
fn huge_shapes_cover_the_screen_or_miss_it() {
    let pi = &mut Pi::boot();
    for shape in [
        "(fillcircle 1.0e300)",
        "(fillrectangle 1.0e308 1.0e308)",
        "(fillpolygon '((-1.0e308 -1.0e308) (1.0e308 -1.0e308) (0 1.0e308)))",
    ] {
        let drawing = drawn(pi, shape);
        assert!(drawing.background == WHITE && drawing.ink.is_empty(), "{shape}");
    }
    for shape in ["(circle 1.0e9)", "(move 1.0e300 -1.0e300) (showturtle) (drawtext 'far 9)"] {
        let drawing = drawn(pi, shape);
        assert!(drawing.background == BLACK && drawing.ink.is_empty(), "{shape}");
    }
}

#[test]
fn polygons_and_the_turtles_path_are_filled() {
    let pi = &mut Pi::boot();
    let notched = drawn(pi, "(fillpolygon '((0 0) (100 0) (100 100) (50 50) (0 100)))");
    assert_eq!((notched.at(10, 80), notched.at(50, 80), notched.at(90, 80)), (WHITE, BLACK, WHITE));
    assert!(notched.ink.len().abs_diff(7500) < 150);
    assert_eq!(inked(pi, "(polygon '((-5 -3) (5 -3) (5 3) (-5 3)))"), frame(5, 3));
    let square = "(beginfill) (dotimes (i 4) (draw 30) (turn 90)) (endfill)";
    assert_eq!(inked(pi, square), block(0..=30, 0..=30));
}

#[test]
fn text_is_drawn_round_the_pen() {
    let pi = &mut Pi::boot();
    // This puts the letters where the screen's own would be, so that they can be read back.
    let small = inked(pi, "(move 0 -1) (drawtext '(one \"2\" 3.5))");
    let small_word = inked(pi, "(move 0 -1) (drawtext \"Größe?\")");
    pi.wait_for_screen_text("   Größe?\n");
    assert!(small.is_subset(&block(-55..=55, -11..=9)) && small.len() > small_word.len());
    assert_eq!(inked(pi, "(drawtext \"Größe?\" 3)").len(), 9 * small_word.len());
}

#[test]
fn control_c_stops_an_outline_that_would_take_minutes() {
    let pi = &mut Pi::boot();
    pi.value("(setq path nil) (dotimes (i 50000) (setq path (list!* '(-300 0) '(300 9) path)))");
    pi.send("(progn (pencolor 'red) (penwidth 500) (polygon path))\n");
    pi.wait_for_screen(|screen| screen.pixel(400, 200) == RED);
    pi.send("\x03");
    pi.wait_for("interrupted by Ctrl-C");
}
