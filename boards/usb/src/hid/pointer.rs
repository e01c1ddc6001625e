//! Mice, which say how far they have moved, and tablets and touch screens, which say where.

use super::{format::Value, usage};
use crate::input::{Event, FULL_SCALE, Role};

const LEFT: u8 = 1;
const RIGHT: u8 = 2;

/// What a report says of one mouse, pen or finger.
#[derive(Default)]
struct Contact {
    id: i64,
    motion: [i32; 2],
    place: [Option<u16>; 2],
    wheel: i32,
    /// `None` if the report has no buttons.
    buttons: Option<u8>,
    is_out_of_range: bool,
}

#[derive(Default)]
pub struct Pointer {
    /// The finger that is being followed: the first to touch, until it is lifted.
    finger: Option<i64>,
    /// When the fingers do not fit in one report, only the first of several says how many there are.
    fingers_to_come: i64,
}

impl Pointer {
    pub fn read(&mut self, values: &[Value], tell: &mut impl FnMut(Event)) {
        let contact = match values.iter().map(|it| it.field.role).find(|role| role.points()) {
            Some(Role::TouchScreen) => self.follow_finger(values),
            Some(_) => Some(Contact::of(values)),
            None => None,
        };
        let Some(contact) = contact else { return };
        if let [Some(x), Some(y)] = contact.place
            && !contact.is_out_of_range
        {
            tell(Event::PointAt([x, y]));
        }
        if contact.motion != [0, 0] {
            tell(Event::Move(contact.motion));
        }
        if contact.wheel != 0 {
            tell(Event::Wheel(contact.wheel));
        }
        if let Some(buttons) = contact.buttons {
            tell(Event::Buttons(buttons));
        }
    }

    fn follow_finger(&mut self, values: &[Value]) -> Option<Contact> {
        match values.iter().find(|it| it.usage == usage::CONTACT_COUNT) {
            Some(count) if count.number > 0 => self.fingers_to_come = count.number,
            Some(_) if self.fingers_to_come > 0 => {}
            // Some screens count no fingers in the report that lifts the last.
            Some(_) => self.fingers_to_come = 1,
            None => self.fingers_to_come = i64::MAX,
        }
        let slots = values.chunk_by(|a, b| a.field.collection == b.field.collection);
        let mut followed = None;
        for mut finger in slots.map(Contact::of).filter(|it| it.place[0].is_some()) {
            if self.fingers_to_come == 0 {
                break;
            }
            self.fingers_to_come -= 1;
            let is_touching = finger.buttons.is_some_and(|buttons| buttons & LEFT != 0);
            if followed.is_none() && self.finger.map_or(is_touching, |id| id == finger.id) {
                self.finger = is_touching.then_some(finger.id);
                finger.is_out_of_range = !is_touching;
                followed = Some(finger);
            }
        }
        followed
    }
}

impl Contact {
    fn of(values: &[Value]) -> Self {
        let mut contact = Self::default();
        for value in values.iter().filter(|it| it.field.role.points()) {
            let is_on = value.number != 0;
            let mut press = |button: u8| {
                *contact.buttons.get_or_insert(0) |= if is_on { button } else { 0 };
            };
            let steps = value.number.clamp(i16::MIN.into(), i16::MAX.into()) as i32;
            match value.usage {
                usage::X | usage::Y => {
                    let axis = usize::from(value.usage == usage::Y);
                    if value.field.is_relative {
                        contact.motion[axis] = steps;
                    } else {
                        contact.place[axis].get_or_insert(value.scaled(FULL_SCALE.into()) as u16);
                    }
                }
                usage::WHEEL if value.field.is_relative => contact.wheel = steps,
                (usage::BUTTONS, number @ 1..=3) => press(1 << (number - 1)),
                usage::TIP_SWITCH => press(LEFT),
                usage::BARREL_SWITCH => press(RIGHT),
                usage::IN_RANGE => contact.is_out_of_range = !is_on,
                usage::CONTACT_ID => contact.id = value.number,
                _ => {}
            }
        }
        contact
    }
}
