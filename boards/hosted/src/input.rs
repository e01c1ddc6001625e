//! Nothing is plugged in. All typing comes through the terminal, which has a layout of its own.

use std::ops::Range;

use scute_hal::{
    Attached, Driver, Drivers,
    input::{Gamepad, Inputs, KeyName, Layout},
};

#[derive(Default)]
pub struct Unplugged(Layout);

impl Inputs for Unplugged {
    fn keyboards(&self) -> usize {
        0
    }

    fn layout(&self) -> Layout {
        self.0
    }

    fn set_layout(&mut self, layout: Layout) {
        self.0 = layout;
    }

    fn is_down(&mut self, _: KeyName) -> bool {
        false
    }

    fn confine_pointer(&mut self, _: [usize; 2], _: [Range<usize>; 2]) {}

    fn position(&self) -> Option<[usize; 2]> {
        None
    }

    fn buttons(&mut self) -> u8 {
        0
    }

    fn take_wheel(&mut self) -> i32 {
        0
    }

    fn gamepad(&mut self, _: usize) -> Option<Gamepad> {
        None
    }
}

impl Drivers for Unplugged {
    fn start(&mut self, _: &[Driver]) {}

    fn attached(&self) -> Vec<Attached> {
        Vec::new()
    }

    fn is_searching(&self) -> bool {
        false
    }
}
