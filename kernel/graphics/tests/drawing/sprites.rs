//! Sprites and tile maps.

use std::cell::Cell;

use scute_graphics::{Grid, Paint, Pose, Posed, Position, Sprite};
use scute_hal::Colour;

use super::{CENTRE, RED, at, drawn, ink};

/// Each letter is a shade of blue, and a dot is clear.
fn sprite(rows: &str) -> Sprite<'static> {
    let colour =
        |letter| if letter == b'.' { Colour::TRANSPARENT } else { Colour::new(0, 0, letter) };
    let letters = rows.bytes().filter(|&letter| letter != b' ');
    let pixels: Vec<_> = letters.map(|letter| Cell::new(colour(letter).packed())).collect();
    let height = rows.split(' ').count();
    Sprite::new(pixels.len() / height, height, pixels.leak()).unwrap()
}

fn solid(width: usize, height: usize) -> Sprite<'static> {
    Sprite::new(width, height, vec![Cell::new(Colour::WHITE.packed()); width * height].leak())
        .unwrap()
}

fn rows_of(posed: Posed) -> String {
    let [width, height] = posed.size().map(|side| side as i32);
    let letter = |colour: Colour| if colour.alpha() == 0 { '.' } else { colour.levels()[2].into() };
    let row = |y| (0..width).map(|x| letter(posed.pixel(x, y))).collect();
    (0..height).map(row).collect::<Vec<String>>().join(" ")
}

#[test]
fn flips_whole_scales_and_right_angles_move_pixels_exactly() {
    for (scale, degrees, expected) in [
        ([1.0, 1.0], 360.0, "abc d.f"),
        ([-1.0, 1.0], 0.0, "cba f.d"),
        ([1.0, -1.0], 0.0, "d.f abc"),
        ([1.0, 1.0], 90.0, "cf b. ad"),
        ([1.0, 1.0], -90.0, "da .b fc"),
        ([1.0, 1.0], 180.0, "f.d cba"),
        ([2.0, 1.0], 0.0, "aabbcc dd..ff"),
        ([-1.0, 2.0], 90.0, "aadd bb.. ccff"),
    ] {
        let posed = Posed::new(sprite("abc d.f"), &Pose { scale, degrees, ..Pose::PLAIN });
        assert_eq!(rows_of(posed), expected, "{scale:?} {degrees}");
    }
}

#[test]
fn a_turned_sprite_keeps_its_area() {
    for degrees in (0..360).step_by(7).map(f64::from) {
        let pose = Pose { scale: [1.5; 2], degrees, ..Pose::PLAIN };
        let picture = drawn(|picture| picture.sprite(solid(40, 14), CENTRE, pose));
        let area = ink(picture.bitmap.pixels());
        assert!(area.abs_diff(60 * 21) < 25, "{area} at {degrees} degrees");
    }
}

#[test]
fn a_sprite_covers_what_a_rectangle_does_even_at_the_edges() {
    let places = |edge: i32| [-edge - 9, -edge, 0, edge, edge + 9];
    for (width, height) in [(8, 6), (7, 5)] {
        for centre in places(100).into_iter().flat_map(|x| places(50).map(|y| at(x, y))) {
            let rectangle = drawn(|picture| {
                picture.move_to(centre);
                picture.rectangle(width as f64, height as f64, Paint::Filled);
            });
            for pose in [Pose::PLAIN, Pose { scale: [-1.0; 2], ..Pose::PLAIN }] {
                let picture = drawn(|picture| picture.sprite(solid(width, height), centre, pose));
                assert!(picture.bitmap.pixels() == rectangle.bitmap.pixels(), "{centre:?}");
            }
        }
    }
}

#[test]
fn the_picture_shows_through_what_is_clear_or_faded_and_can_be_grabbed() {
    let pose = Pose { tint: Some(Colour::WHITE), opacity: 51, ..Pose::PLAIN };
    let picture = drawn(|picture| {
        picture.clear(RED);
        picture.sprite(sprite("a.a"), CENTRE, pose);
    });
    let grabbed = solid(3, 1);
    picture.grab(grabbed);
    let pale = Colour::new(255, 51, 51);
    assert_eq!([0, 1, 2].map(|x| grabbed.pixel(x, 0)), [pale, RED, pale]);
}

#[test]
fn sprites_collide_just_when_one_would_hide_some_of_the_other() {
    let (ring, hook) = (sprite("aaaaa a...a a...a a...a aaaaa"), sprite("b. bb"));
    let mut collisions = 0;
    for step in 0..400 {
        let place =
            Position { x: f64::from(step % 20) / 2.0 - 5.0, y: f64::from(step / 20) / 2.0 - 5.0 };
        let picture = drawn(|picture| {
            picture.sprite(ring, CENTRE, Pose::PLAIN);
            picture.sprite(hook, place, Pose::PLAIN);
        });
        let is_hidden = ink(picture.bitmap.pixels()) < 16 + 3;
        assert_eq!(ring.touches(CENTRE, hook, place), is_hidden, "{place:?}");
        assert_eq!(hook.touches(place, ring, CENTRE), is_hidden, "{place:?}");
        collisions += usize::from(is_hidden);
    }
    assert!((100..300).contains(&collisions));
}

#[test]
fn a_scrolled_map_draws_only_what_is_in_view_and_all_of_that() {
    let grid = Grid { columns: 300, rows: 90, tile_width: 3, tile_height: 2 };
    let sprites = [sprite("abc def"), sprite("ghi j.l")];
    let sprite_of = |tile: usize| sprites.get(tile % 7).copied();
    for camera in [at(0, 0), at(401, 77), at(905, 190), at(-500, 0)] {
        let asked = Cell::new(0);
        let picture = drawn(|picture| {
            picture.lens.aim_at(camera);
            picture.tiles(grid, at(-4, 3), |tile| {
                asked.set(asked.get() + 1);
                sprite_of(tile)
            });
        });
        let one_by_one = drawn(|picture| {
            for tile in 0..300 * 90 {
                let [x, y] = grid.centre_of(tile).map(|it| it as i32);
                assert_eq!(grid.tile_at(at(x, y)), Some(tile));
                let centre = at(x - 4 - camera.x as i32, y + 3 - camera.y as i32);
                sprite_of(tile).inspect(|&sprite| picture.sprite(sprite, centre, Pose::PLAIN));
            }
        });
        assert!(picture.bitmap.pixels() == one_by_one.bitmap.pixels(), "{camera:?}");
        assert!(asked.get() < 4000);
    }
}
