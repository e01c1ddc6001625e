//! Gamepads and joysticks.

use scute_hal::input::Gamepad;

use super::{format::Value, usage};
use crate::input::{Event, Role};

/// A stick at rest is seldom quite in the middle.
const DEAD_ZONE: i8 = 10;
const FULL: i8 = Gamepad::FULL_TILT;
/// Clockwise from up.
const COMPASS: [[i8; 2]; 8] =
    [[0, 1], [1, 1], [1, 0], [1, -1], [0, -1], [-1, -1], [-1, 0], [-1, 1]];

/// An adapter can have several. Each is remembered, since a report need not cover all of it.
#[derive(Default)]
pub struct Gamepads([Gamepad; 4]);

impl Gamepads {
    pub fn read(&mut self, values: &[Value], tell: &mut impl FnMut(Event)) {
        for values in values.chunk_by(|a, b| a.field.role == b.field.role) {
            if let Role::Gamepad(player) = values[0].field.role {
                let gamepad = &mut self.0[usize::from(player)];
                update(gamepad, values);
                tell(Event::Gamepad(player, *gamepad));
            }
        }
    }
}

fn update(gamepad: &mut Gamepad, values: &[Value]) {
    let mut buttons = None;
    let mut cross = None;
    for value in values {
        let mut push = |[x, y]: [i8; 2]| {
            let [old_x, old_y] = cross.unwrap_or([0i8; 2]);
            cross = Some([(old_x + x).signum(), (old_y + y).signum()]);
        };
        let on = i8::from(value.number != 0);
        match value.usage {
            usage::HAT => push(direction_of_hat(value)),
            usage::PAD_UP => push([0, on]),
            usage::PAD_DOWN => push([0, -on]),
            usage::PAD_RIGHT => push([on, 0]),
            usage::PAD_LEFT => push([-on, 0]),
            // Cheap pads repeat an axis's usage over unused bytes, and the last is the real one.
            axis if (usage::X..=usage::WHEEL).contains(&axis) => {
                let tilt = (value.scaled(2 * i64::from(FULL)) - i64::from(FULL)) as i8;
                let tilt = if tilt.abs() < DEAD_ZONE { 0 } else { tilt };
                // Reports count downwards, and pictures upwards.
                let tilt = if axis == usage::Y { -tilt } else { tilt };
                gamepad.axes[usize::from(axis.1 - usage::X.1)] = Some(tilt);
            }
            (usage::BUTTONS, number @ 0..=32) => {
                let bit = number.checked_sub(1).map_or(0, |bit| (on as u32) << bit);
                *buttons.get_or_insert(0) |= bit;
            }
            _ => {}
        }
    }
    gamepad.buttons = buttons.unwrap_or(gamepad.buttons);
    gamepad.cross = cross.unwrap_or(gamepad.cross);
}

/// A hat has four positions or eight, and at rest gives a number that is none of them.
fn direction_of_hat(value: &Value) -> [i8; 2] {
    let positions = (value.field.maximum - value.field.minimum + 1).clamp(1, 8);
    let position = value.number - value.field.minimum;
    if (0..positions).contains(&position) {
        COMPASS[(position * 8 / positions) as usize]
    } else {
        [0, 0]
    }
}
