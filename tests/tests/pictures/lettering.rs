//! Text of any size, and letters with accents.

use super::*;

/// The width and height of the ink.
fn extent(ink: &BTreeSet<Point>) -> [i32; 2] {
    let span = |of: fn(&Point) -> i32| {
        ink.iter().map(of).max().unwrap() - ink.iter().map(of).min().unwrap() + 1
    };
    [span(|point| point.0), span(|point| point.1)]
}

#[test]
fn text_may_be_of_a_size_between_whole_numbers() {
    let pi = &mut Pi::boot();
    let unit = extent(&inked(pi, "(drawtext \"Hello, you\")"));
    for size in [1.5, 2.25, 4.0] {
        let drawn = extent(&inked(pi, &format!("(drawtext \"Hello, you\" {size:?})")));
        for (drawn, unit) in drawn.into_iter().zip(unit) {
            assert!((f64::from(drawn) - f64::from(unit) * size).abs() <= 1.5, "{size}: {drawn}");
        }
    }
    assert!(pi.error("(drawtext 'a 0.5)").contains("from 1 to 50"));
}

#[test]
fn a_combining_accent_is_drawn_on_its_letter() {
    let pi = &mut Pi::boot();
    assert_eq!(inked(pi, "(drawtext \"Gro\u{308}ße\")"), inked(pi, "(drawtext \"Größe\")"));
    pi.send("(princ \"Gro\u{308}ße!\")\n");
    pi.wait_for_screen_text("> (princ \"Größe!\")\nGröße!\n");
}
