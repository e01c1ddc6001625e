//! What happens when a turtle comes to the edge of the picture.

use crate::Position;

/// In units. A turtle that is this close to the edge has not passed it, whatever rounding says.
const SLACK: f64 = 1e-9;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Edges {
    /// It walks on, out of sight.
    #[default]
    Window,
    /// It comes back at the opposite edge.
    Wrap,
    /// It stops there.
    Fence,
}

/// The part of the picture that is in view.
#[derive(Clone, Copy)]
pub struct Field {
    pub centre: Position,
    pub size: [f64; 2],
}

/// The part of a walk that is inside the field.
pub struct Leg {
    pub end: Position,
    /// If the walk goes on: the same place at the opposite edge, and the goal as seen from there.
    pub rest: Option<[Position; 2]>,
}

impl Field {
    fn offset(&self, position: Position) -> [f64; 2] {
        let Position { x, y } = position.minus(self.centre);
        [x, y]
    }

    pub fn contains(&self, position: Position) -> bool {
        let offset = self.offset(position);
        (0..2).all(|axis| offset[axis].abs() <= self.size[axis] / 2.0 + SLACK)
    }

    /// Where `position` is, if the field repeats in all directions.
    pub fn wrapped(&self, position: Position) -> Position {
        let offset = self.offset(position);
        let [x, y] = [0, 1].map(|axis| libm::remainder(offset[axis], self.size[axis]));
        if self.contains(position) { position } else { self.centre.shifted(x, y) }
    }

    /// `start` is in the field.
    pub fn first_leg(&self, start: Position, goal: Position) -> Leg {
        let from = self.offset(start);
        let to = self.offset(goal);
        let edge = |axis: usize| (self.size[axis] / 2.0).copysign(to[axis]);
        let share_inside = |axis: usize| (edge(axis) - from[axis]) / (to[axis] - from[axis]);
        let crossed = (0..2).filter(|&axis| to[axis].abs() > self.size[axis] / 2.0 + SLACK);
        let Some(axis) = crossed.min_by(|&a, &b| share_inside(a).total_cmp(&share_inside(b)))
        else {
            return Leg { end: goal, rest: None };
        };
        let mut exit = self.offset(start.part_way_to(goal, share_inside(axis).clamp(0.0, 1.0)));
        exit[axis] = edge(axis);
        let mut back = [0.0; 2];
        back[axis] = -2.0 * edge(axis);
        let end = self.centre.shifted(exit[0], exit[1]);
        Leg { end, rest: Some([end, goal].map(|it| it.shifted(back[0], back[1]))) }
    }
}
