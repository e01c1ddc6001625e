//! Makes events of the reports of one interface.

use alloc::vec::Vec;

use super::{format::Format, gamepad::Gamepads, keys::Keys, parse::Parser, pointer::Pointer};
use crate::{
    Timer,
    input::{Event, Lamps, Role},
};

#[derive(Default)]
pub struct Reader {
    format: Format,
    keys: Keys,
    pointer: Pointer,
    gamepads: Gamepads,
}

impl Reader {
    pub fn new(mut report_descriptor: &[u8]) -> Self {
        let mut parser = Parser::default();
        while parser.take_some(&mut report_descriptor) {}
        Self { format: parser.finish(), ..Self::default() }
    }

    /// The same, but spread over as many steps as a long descriptor needs.
    pub async fn in_steps(mut report_descriptor: &[u8], timer: &Timer) -> Self {
        let mut parser = Parser::default();
        timer.await_room().await;
        while parser.take_some(&mut report_descriptor) {
            timer.await_room().await;
        }
        Self { format: parser.finish(), ..Self::default() }
    }

    /// What it is. A gamepad is named once for each player.
    pub fn roles(&self) -> Vec<Role> {
        self.format.roles()
    }

    pub fn longest_report(&self) -> usize {
        self.format.longest_report()
    }

    /// The number of the report that lights these lamps, and the whole of it.
    pub fn lamp_report(&self, lamps: Lamps) -> Option<(u8, Vec<u8>)> {
        self.format.lamp_report(lamps)
    }

    pub fn read(&mut self, report: &[u8], tell: &mut impl FnMut(Event)) {
        let (id, values) = self.format.read(report);
        self.keys.read(id, &values, tell);
        self.pointer.read(&values, tell);
        self.gamepads.read(&values, tell);
    }
}
