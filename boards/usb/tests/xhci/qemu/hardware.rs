//! Joins the driver on the desktop to the controller in QEMU.

use std::{cell::Cell, fmt::Write, ops::Range, rc::Rc, thread, time::Duration};

use scute_usb::{Job, Result, xhci::Hardware};

use super::virt::{RAM, Virt};
use crate::rig::World;

const MEMORY: Range<u64> = RAM..RAM + (2 << 20);

#[derive(Clone)]
pub struct Qemu {
    pub virt: Rc<Virt>,
    /// It moves only while the stack waits, so a busy desktop cannot make anything late.
    now: Rc<Cell<u64>>,
}

impl Qemu {
    pub fn start(options: &str) -> Self {
        Self { virt: Virt::start(options).into(), now: Rc::default() }
    }
}

impl World for Qemu {
    fn now(&self) -> u64 {
        self.now.get()
    }

    fn wait(&self, alarm: u64) {
        while self.now() < alarm && !self.virt.is_interrupting() {
            thread::sleep(Duration::from_millis(1));
            self.now.set(alarm.min(self.now() + 10_000));
        }
        // Even a step takes time, so an interrupt that never stops ends the test.
        self.now.set(self.now() + 100);
    }
}

impl Hardware for Qemu {
    fn connect(&self) -> Job<'_, Result<Range<u64>>> {
        self.virt.qtest.ask(format!("memset {} {} 0xa5", MEMORY.start, MEMORY.end - MEMORY.start));
        Box::pin(async { Ok(MEMORY) })
    }

    fn disconnect(&self) {
        panic!("nothing in these tests should make the controller start again");
    }

    fn read(&self, offset: usize) -> u32 {
        self.virt.read(offset as u64)
    }

    fn write(&self, offset: usize, value: u32) {
        self.virt.write(offset as u64, value);
    }

    fn load(&self, address: u64, words: &mut [u32]) {
        if !words.is_empty() {
            let digits = self.virt.qtest.ask(format!("read {address} {}", size_of_val(words)));
            for (index, word) in words.iter_mut().enumerate() {
                *word = u32::from_str_radix(&digits[8 * index..][..8], 16).unwrap().swap_bytes();
            }
        }
    }

    fn store(&self, address: u64, words: &[u32]) {
        if !words.is_empty() {
            let mut command = format!("write {address} {} 0x", size_of_val(words));
            words.iter().for_each(|word| write!(command, "{:08x}", word.swap_bytes()).unwrap());
            self.virt.qtest.ask(command);
        }
    }

    fn has_interrupt(&self) -> bool {
        true
    }
}
