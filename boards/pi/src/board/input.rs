//! What the user is doing: what has been typed and not yet read, to which the serial line and the
//! keyboards both add, and the state of the keys, the pointer and the gamepads.

use core::{
    ops::Range,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

use scute_hal::{
    TypeAhead,
    input::{Gamepad, Inputs, KeyName, Layout},
};
use spin::mutex::SpinMutex;

use super::usb::with_stack;
use crate::{ATTENTION, cpu, drivers::timer};

/// Locked only with interrupts masked.
static TYPE_AHEAD: SpinMutex<TypeAhead> = SpinMutex::new(TypeAhead::empty());
static HAS_KEYBOARD_TYPED_LAST: AtomicBool = AtomicBool::new(false);

/// With interrupts masked, and a byte from a terminal.
pub fn push(byte: u8) {
    HAS_KEYBOARD_TYPED_LAST.store(false, Relaxed);
    TYPE_AHEAD.lock().push(byte, timer::microseconds(), &ATTENTION);
}

/// For interrupt handlers, with a byte from a keyboard.
pub fn push_key(byte: u8) {
    push(byte);
    HAS_KEYBOARD_TYPED_LAST.store(true, Relaxed);
}

/// For interrupt handlers.
pub fn note_lost_byte() {
    TYPE_AHEAD.lock().overflow(timer::microseconds(), &ATTENTION);
}

pub fn pop() -> Option<u8> {
    cpu::without_interrupts(|| TYPE_AHEAD.lock().pop(&ATTENTION))
}

pub struct UsbInputs;

impl Inputs for UsbInputs {
    fn keyboards(&self) -> usize {
        with_stack(|stack| stack.controls().keyboards())
    }

    fn layout(&self) -> Layout {
        with_stack(|stack| stack.controls().layout())
    }

    fn set_layout(&mut self, layout: Layout) {
        with_stack(|stack| stack.controls().set_layout(layout));
    }

    fn is_down(&mut self, key: KeyName) -> bool {
        with_stack(|stack| stack.controls().is_down(key))
    }

    fn has_typed_last(&self) -> bool {
        HAS_KEYBOARD_TYPED_LAST.load(Relaxed)
    }

    fn confine_pointer(&mut self, screen: [usize; 2], area: [Range<usize>; 2]) {
        with_stack(|stack| stack.controls().confine_pointer(screen, area));
    }

    fn position(&self) -> Option<[usize; 2]> {
        with_stack(|stack| stack.controls().position())
    }

    fn buttons(&mut self) -> u8 {
        with_stack(|stack| stack.controls().buttons())
    }

    fn take_wheel(&mut self) -> i32 {
        with_stack(|stack| stack.controls().take_wheel())
    }

    fn gamepad(&mut self, index: usize) -> Option<Gamepad> {
        with_stack(|stack| stack.controls().gamepad(index))
    }
}
