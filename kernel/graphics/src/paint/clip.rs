//! Shortens a line of any length until it is small enough to draw with integers.
//!
//! It only ever takes midpoints. Unlike finding where a line crosses an edge, that cannot
//! overflow, and an end that is on the screen is not lost in the rounding of one that is far away.

use crate::Position;

/// The part of the line that matters to a screen reaching `extent` from the centre each way.
/// Its ends are within a few extents of the centre.
pub fn clip(mut from: Position, mut to: Position, extent: f64) -> Option<(Position, Position)> {
    // Halving the way from outside this square to a visible point never reaches the screen.
    let is_near = |position| edges_beyond(position, 3.0 * extent) == 0;
    loop {
        if edges_beyond(from, extent) & edges_beyond(to, extent) != 0 {
            return None;
        } else if is_near(from) && is_near(to) {
            return Some((from, to));
        }
        let middle = midpoint(from, to);
        match edges_beyond(middle, extent) {
            0 => {
                let bring_near = |mut end| {
                    while !is_near(end) {
                        end = midpoint(end, middle);
                    }
                    end
                };
                return Some((bring_near(from), bring_near(to)));
            }
            // One of the halves lies wholly beyond the same edge as the middle.
            edges if edges & edges_beyond(from, extent) != 0 => from = middle,
            _ => to = middle,
        }
    }
}

fn midpoint(a: Position, b: Position) -> Position {
    Position { x: a.x.midpoint(b.x), y: a.y.midpoint(b.y) }
}

/// One bit for each edge of the square that `position` is outside.
fn edges_beyond(Position { x, y }: Position, extent: f64) -> u8 {
    u8::from(x < -extent)
        | u8::from(x > extent) << 1
        | u8::from(y < -extent) << 2
        | u8::from(y > extent) << 3
}

#[cfg(test)]
mod tests {
    use super::*;

    fn clipped(from: (f64, f64), to: (f64, f64)) -> Option<(Position, Position)> {
        let at = |(x, y)| Position { x, y };
        clip(at(from), at(to), 100.0)
    }

    #[test]
    fn a_line_to_far_away_keeps_its_start_and_its_slope() {
        let (from, to) = clipped((0.0, 0.0), (f64::MAX, f64::MAX / 2.0)).unwrap();
        assert_eq!(from, Position::default());
        assert!(to.x > 100.0 && to.x <= 300.0 && to.y == to.x / 2.0);
    }

    #[test]
    fn a_line_between_far_ends_still_crosses_the_screen() {
        let (from, to) = clipped((-f64::MAX, 7.0), (3e200, 7.0)).unwrap();
        assert!((-300.0..-100.0).contains(&from.x) && (100.0..=300.0).contains(&to.x));
        assert_eq!((from.y, to.y), (7.0, 7.0));
    }

    #[test]
    fn a_line_that_passes_a_corner_is_dropped() {
        assert_eq!(clipped((-1e300, 0.0), (0.0, 1e300)), None);
    }
}
