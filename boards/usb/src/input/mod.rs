//! What the user is doing with keyboards, pointers and gamepads, all taken together.
//!
//! Drivers tell of [`Event`]s. Keys that go down are typed, as the bytes that a terminal would
//! send. A program can also ask for the present state of anything.

mod event;
mod latch;
mod layouts;
mod position;
mod typist;
mod xterm;

use alloc::{rc::Rc, vec::Vec};
use core::{cell::RefCell, mem, ops::Range};

use scute_hal::input::{Gamepad, Inputs, KeyName, Layout};

use crate::Timer;
pub use event::{Event, Role};
use latch::Latch;
pub use position::FULL_SCALE;
use position::Position;
use typist::Typist;
pub use typist::{Lamps, MODIFIERS};

/// What is known of one [`Source`].
struct Member {
    id: u64,
    /// Interfaces of one device have the same number here.
    device: usize,
    roles: Vec<Role>,
    keys: Vec<u8>,
    buttons: u8,
    gamepads: Vec<(u8, Gamepad, Latch)>,
}

pub struct Controls {
    timer: Timer,
    /// In the order in which they were plugged in.
    members: Vec<Member>,
    next_id: u64,
    typist: Typist,
    position: Position,
    wheel: i32,
    clicks: Latch,
    has_moved: bool,
}

/// One interface's place among the controls. Dropping it lets go of all that it was holding down.
pub struct Source {
    controls: Rc<RefCell<Controls>>,
    id: u64,
}

impl Source {
    pub fn new(shared: Rc<RefCell<Controls>>, device: usize, roles: &[Role]) -> Self {
        let mut controls = shared.borrow_mut();
        controls.next_id += 1;
        let id = controls.next_id;
        let gamepads = roles.iter().filter_map(|role| match *role {
            Role::Gamepad(player) => Some((player, Gamepad::default(), Latch::default())),
            _ => None,
        });
        let gamepads = gamepads.collect();
        let roles = roles.into();
        controls.members.push(Member { id, device, roles, keys: Vec::new(), buttons: 0, gamepads });
        drop(controls);
        Self { controls: shared, id }
    }

    pub fn tell(&self, event: Event) {
        self.controls.borrow_mut().obey(self.id, event);
    }

    pub fn lamps(&self) -> Lamps {
        self.controls.borrow().typist.lamps()
    }

    pub fn stop_repeating(&self) {
        let Controls { members, typist, .. } = &mut *self.controls.borrow_mut();
        let keys = members.iter().filter(|it| it.id == self.id).flat_map(|it| &it.keys);
        keys.for_each(|&code| typist.stop_repeating(code));
    }
}

impl Drop for Source {
    fn drop(&mut self) {
        let Controls { members, typist, .. } = &mut *self.controls.borrow_mut();
        let keys = members.extract_if(.., |it| it.id == self.id).flat_map(|it| it.keys);
        keys.for_each(|code| typist.release(code));
    }
}

impl Controls {
    pub fn new(timer: Timer) -> Self {
        Self {
            timer,
            members: Vec::new(),
            next_id: 0,
            typist: Typist::default(),
            position: Position::default(),
            wheel: 0,
            clicks: Latch::default(),
            has_moved: false,
        }
    }

    fn obey(&mut self, id: u64, event: Event) {
        let Some(member) = self.members.iter_mut().find(|it| it.id == id) else { return };
        let now = self.timer.now();
        let old_position = self.position.get();
        match event {
            Event::KeyDown(code) => {
                member.keys.push(code);
                let lamps = self.typist.lamps();
                self.typist.press(code, now);
                if self.typist.lamps() != lamps {
                    // Other keyboards have lamps too.
                    self.timer.wake_now();
                }
            }
            Event::KeyUp(code) => {
                if let Some(index) = member.keys.iter().position(|&other| other == code) {
                    self.typist.release(member.keys.remove(index));
                }
            }
            Event::Move(steps) => self.position.move_by(steps),
            Event::PointAt(place) => self.position.point_at(place),
            Event::Wheel(notches) => self.wheel = self.wheel.saturating_add(notches),
            Event::Buttons(buttons) => {
                let old = mem::replace(&mut member.buttons, buttons);
                self.clicks.note((buttons & !old).into(), now);
            }
            Event::Gamepad(player, new) => {
                for (_, old, presses) in member.gamepads.iter_mut().filter(|it| it.0 == player) {
                    presses.note(new.buttons & !old.buttons, now);
                    *old = new;
                }
            }
        }
        self.has_moved |= self.position.get() != old_position;
    }

    /// Comes in every step.
    pub fn repeat_keys(&mut self) {
        self.typist.repeat(&self.timer);
    }

    /// What has been typed since the last call.
    pub fn take_typed(&mut self) -> Vec<u8> {
        self.typist.take_typed()
    }

    /// Whether the pointer has moved since the last call.
    pub fn take_movement(&mut self) -> bool {
        mem::take(&mut self.has_moved)
    }
}

impl Inputs for Controls {
    fn keyboards(&self) -> usize {
        let keyboards = self.members.iter().filter(|it| it.roles.contains(&Role::Keyboard));
        let mut devices: Vec<_> = keyboards.map(|it| it.device).collect();
        devices.sort_unstable();
        devices.dedup();
        devices.len()
    }

    fn layout(&self) -> Layout {
        self.typist.layout
    }

    fn set_layout(&mut self, layout: Layout) {
        self.typist.layout = layout;
    }

    fn is_down(&mut self, key: KeyName) -> bool {
        self.typist.is_down(key, self.timer.now())
    }

    fn confine_pointer(&mut self, screen: [usize; 2], area: [Range<usize>; 2]) {
        self.position.confine(screen, area);
    }

    fn position(&self) -> Option<[usize; 2]> {
        let has_pointer = self.members.iter().flat_map(|it| &it.roles).any(|role| role.points());
        has_pointer.then(|| self.position.get())
    }

    fn buttons(&mut self) -> u8 {
        let held = self.members.iter().fold(0, |all, member| all | member.buttons);
        held | self.clicks.take(self.timer.now()) as u8
    }

    fn take_wheel(&mut self) -> i32 {
        mem::take(&mut self.wheel)
    }

    fn gamepad(&mut self, index: usize) -> Option<Gamepad> {
        let (_, gamepad, presses) =
            self.members.iter_mut().flat_map(|it| &mut it.gamepads).nth(index)?;
        Some(Gamepad { buttons: gamepad.buttons | presses.take(self.timer.now()), ..*gamepad })
    }
}
