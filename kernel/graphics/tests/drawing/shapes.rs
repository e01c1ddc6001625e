//! Colours, flood fill, ellipses, curves, smooth edges and aligned text.

use std::f64::consts::PI;

use scute_graphics::{Align, Font, Lettering, Paint, Picture, Position, colours, curves};
use scute_hal::Colour;

use super::{CENTRE, RED, at, drawn, ink};

/// In pixels, each of which counts for as much as it is white.
fn area(picture: &Picture) -> f64 {
    picture.bitmap.pixels().iter().map(|pixel| f64::from(pixel.levels()[0]) / 255.0).sum()
}

#[test]
fn colours_come_from_digits_and_from_hues() {
    assert_eq!(colours::named("#Ff8001"), Some(Colour::new(255, 128, 1)));
    assert_eq!(colours::named("#f81"), Some(Colour::new(255, 136, 17)));
    for wrong in ["#", "#ff80", "#+f8", "#ggg", "#é1", "ff8001"] {
        assert_eq!(colours::named(wrong), None, "{wrong}");
    }
    let wheel = ["red", "yellow", "green", "cyan", "blue", "magenta"];
    for (name, degrees) in wheel.into_iter().cycle().zip((-360..720).step_by(60)) {
        assert_eq!(Some(colours::from_hue(degrees.into(), 1.0, 1.0)), colours::named(name));
    }
    assert_eq!(colours::from_hue(210.0, 0.5, 0.8), Colour::new(102, 153, 204));
}

#[test]
fn a_flood_stops_where_a_pixel_by_pixel_search_does() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        let mut picture = drawn(|picture| {
            (0..7000).for_each(|_| picture.dot(at(random.i32(-100..100), random.i32(-50..=50))));
        });
        let mut expected = picture.bitmap.pixels().to_vec();
        let old = picture.colour_at(CENTRE).unwrap();
        let mut places = vec![(100, 50)];
        while let Some((x, y)) = places.pop() {
            if picture.bitmap.pixel(x, y).is_some() && expected[(200 * y + x) as usize] == old {
                expected[(200 * y + x) as usize] = RED;
                places.extend([(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)]);
            }
        }
        picture.turtle.colour = RED;
        picture.flood().unwrap();
        picture.flood().unwrap();
        assert!(picture.bitmap.pixels() == expected);
    }
}

#[test]
fn the_outline_of_an_ellipse_holds_a_flood_and_is_the_edge_of_the_filled_one() {
    for width in (4..190).step_by(13).map(f64::from) {
        for height in (4..95).step_by(7).map(f64::from) {
            let flooded = drawn(|picture| {
                picture.ellipse(width, height, Paint::Outline);
                assert_eq!(picture.colour_at(CENTRE), Some(Picture::BACKGROUND));
                picture.flood().unwrap();
            });
            let filled = drawn(|picture| picture.ellipse(width, height, Paint::Filled));
            assert!(flooded.bitmap.pixels() == filled.bitmap.pixels(), "{width} by {height}");
        }
    }
}

#[test]
fn a_smooth_shape_has_its_true_area_in_many_shades() {
    let check = |expected: f64, shape: &dyn Fn(&mut Picture)| {
        let picture = drawn(|picture| {
            picture.bitmap.is_smooth = true;
            shape(picture);
        });
        assert!((area(&picture) / expected - 1.0).abs() < 0.01, "{} {expected}", area(&picture));
        assert!(ink(picture.bitmap.pixels()) as f64 > area(&picture) + 20.0);
    };
    check(130.0 + PI / 4.0, &|picture| picture.line(at(-60, -25), at(60, 25)));
    check(PI * 30.5 * 30.5, &|picture| picture.circle(30.0, Paint::Filled));
    check(PI * 60.0, &|picture| picture.circle(30.0, Paint::Outline));
    check(PI * 70.5 * 20.5, &|picture| picture.ellipse(140.0, 40.0, Paint::Filled));
    check(1400.0, &|picture| picture.fill_polygon(vec![CENTRE, at(70, 0), at(9, 40)]));
}

#[test]
fn curves_go_where_they_should() {
    let is_near = |a: Position, b: Position| (a.x - b.x).hypot(a.y - b.y) < 1e-9;
    let arc = curves::arc(at(5, 0), 100.0, [90.0, -180.0], 1.0);
    assert!(is_near(arc[0], at(5, 100)) && is_near(arc[arc.len() - 1], at(-95, 0)));
    assert!(arc[1].x > 5.0, "it goes clockwise");
    for [a, b] in arc.array_windows() {
        let middle = (a.x.midpoint(b.x) - 5.0).hypot(a.y.midpoint(b.y));
        assert!((99.85..100.0).contains(&middle), "{middle}");
    }

    let parabola = curves::bezier(&[at(-100, 100), at(0, -100), at(100, 100)], 1.0);
    assert!(parabola.len() > 20);
    assert!(parabola.iter().all(|point| (point.y - point.x * point.x / 100.0).abs() < 1e-9));

    let points = [at(0, 0), at(60, 10), at(30, 90), at(0, 0)];
    let pieces: Vec<_> = curves::pieces_through(&points).collect();
    assert_eq!(pieces.len(), 3);
    for (index, [.., arriving, end]) in pieces.iter().enumerate() {
        let [start, leaving, ..] = pieces[(index + 1) % 3];
        let between =
            Position { x: arriving.x.midpoint(leaving.x), y: arriving.y.midpoint(leaving.y) };
        assert!(*end == start && start == points[index + 1] && is_near(between, start));
    }
}

#[test]
fn aligned_text_has_its_edge_at_the_pen() {
    let centred = Lettering { font: Font::SMALL, size: 2.0, ..Lettering::default() };
    assert_eq!(centred.width_and_height("four\nab"), [48.0, 40.0]);
    let written = |position, lettering| {
        let picture = drawn(|picture| {
            picture.move_to(position);
            picture.text("four", lettering);
        });
        picture.bitmap.pixels().to_vec()
    };
    let expected = written(CENTRE, centred);
    assert!(ink(&expected) > 100);
    for (align, corner) in [(Align::Start, at(-24, 10)), (Align::End, at(24, -10))] {
        assert!(written(corner, Lettering { across: align, down: align, ..centred }) == expected);
    }
}
