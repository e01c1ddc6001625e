//! A model of the VL805: here, its registers, its memory and its events. It panics at whatever the
//! specification forbids. The numbers are written out afresh, so that they check the driver's.

use std::{
    cell::RefCell,
    collections::{BTreeMap, HashMap},
    ops::Range,
    rc::Rc,
};

use scute_usb::{Job, Result, xhci::Hardware};

use super::{
    commands::Slot,
    device::{Device, HIGH, Port},
};
use crate::rig::World;

/// As on a Pi 400. It is small, so that a leak soon shows.
const MEMORY: Range<u64> = 0x4_00e0_0000..0x4_00e0_0000 + 96 * 4096;
const SCRATCHPAD_PAGES: u64 = 31;

const USBCMD: usize = 0x20;
const USBSTS: usize = 0x24;
const CRCR: usize = 0x38;
pub const DCBAAP: usize = 0x50;
const CONFIG: usize = 0x58;
const DOORBELLS: usize = 0x100;
const MFINDEX: usize = 0x200;
const IMAN: usize = 0x220;
const ERSTSZ: usize = 0x228;
const ERSTBA: usize = 0x230;
const ERDP: usize = 0x238;
const PORTSC: usize = 0x420;

/// A place in a ring.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    pub address: u64,
    pub cycle: bool,
}

#[derive(Default)]
pub struct Faults {
    pub has_long_contexts: bool,
    pub has_no_interrupt: bool,
    pub is_never_ready: bool,
    /// These end at the next start.
    pub has_lost_link: bool,
    pub ignores_commands: bool,
    /// So many isochronous packets are passed over, with one event that names none of them.
    pub packets_to_miss: usize,
}

/// What a reset clears.
#[derive(Default)]
pub struct State {
    registers: HashMap<usize, u32>,
    ready_at: u64,
    scratchpad: Vec<u64>,
    events: Cursor,
    event_ring: Range<u64>,
    unread_events: bool,
    has_event_interrupt: bool,
    is_pending: bool,
    is_handler_busy: bool,
    port_changes: u32,
    port_reset_ends: Option<u64>,
    has_port_power: bool,
    pub commands: Cursor,
    pub are_commands_running: bool,
    pub slots: BTreeMap<u32, Slot>,
}

#[derive(Default)]
pub struct Chip {
    pub now: u64,
    pub faults: Faults,
    pub state: State,
    /// Port 1, which has the built-in hub. The four for USB 3 stay empty.
    pub root: Port,
    pub starts: usize,
    memory: Vec<u32>,
}

impl Chip {
    pub fn words(&mut self, address: u64, count: usize) -> &mut [u32] {
        assert!(MEMORY.contains(&address) && address.is_multiple_of(4), "no RAM at {address:#x}");
        &mut self.memory[(address - MEMORY.start) as usize / 4..][..count]
    }

    pub fn address_at(&mut self, address: u64) -> u64 {
        join(self.words(address, 2))
    }

    pub fn long_register(&self, offset: usize) -> u64 {
        join(&[self.register(offset), self.register(offset + 4)])
    }

    fn register(&self, offset: usize) -> u32 {
        self.state.registers.get(&offset).copied().unwrap_or(0)
    }

    fn is_running(&self) -> bool {
        self.register(USBCMD) & 1 == 1 && !self.faults.has_lost_link
    }

    pub fn microframe(&self) -> u64 {
        self.now / 125
    }

    fn is_interrupting(&self) -> bool {
        let is_enabled = self.register(USBCMD) & 4 != 0 && self.register(IMAN) & 2 != 0;
        self.state.is_pending && is_enabled && self.is_running() && !self.faults.has_no_interrupt
    }

    pub fn post(&mut self, kind: u32, address: u64, code: u32, left: usize, names: u32) {
        let Cursor { address: place, cycle } = self.state.events;
        let control = names | kind << 10 | u32::from(cycle);
        let event = [address as u32, (address >> 32) as u32, code << 24 | left as u32, control];
        self.words(place, 4).copy_from_slice(&event);
        self.state.events.address += 16;
        if self.state.events.address == self.state.event_ring.end {
            self.state.events = Cursor { address: self.state.event_ring.start, cycle: !cycle };
        }
        assert_ne!(self.state.events.address, self.long_register(ERDP) & !15, "no room for events");
        self.state.unread_events = true;
    }

    fn change_port(&mut self, change: u32) {
        if self.state.port_changes == 0 {
            self.post(34, 1 << 24, 1, 0, 0);
        }
        self.state.port_changes |= change;
    }

    /// One microframe.
    fn tick(&mut self) {
        if !self.is_running() {
            return;
        }
        if self.state.port_reset_ends.take_if(|end| self.now >= *end).is_some() {
            self.root.reset();
            self.change_port(1 << 21);
        }
        self.run_command();
        self.run_transfers();
        if self.state.unread_events && !self.state.is_handler_busy {
            self.state.is_handler_busy = true;
            self.state.is_pending = true;
            self.state.has_event_interrupt = true;
        }
    }

    fn run(&mut self) {
        assert!((1..=32).contains(&self.register(CONFIG)));
        assert!(self.state.commands.address != 0 && !self.state.event_ring.is_empty());
        let table = self.address_at(self.long_register(DCBAAP));
        for index in 0..SCRATCHPAD_PAGES {
            let page = self.address_at(table + 8 * index);
            assert!(page.is_multiple_of(4096) && self.words(page, 1024).iter().all(|&it| it == 0));
            self.words(page, 1024).fill(0x5c5c_5c5d);
            self.state.scratchpad.push(page);
        }
    }

    fn read(&mut self, offset: usize) -> u32 {
        let state = &self.state;
        let is_ready = self.now >= state.ready_at && !self.faults.is_never_ready;
        match offset {
            _ if self.faults.has_lost_link => u32::MAX,
            0x00 => 0x0100_0020,
            0x04 => 0x0500_0420,
            0x08 => 0xfc00_0031,
            0x10 => 0x0028_41eb | u32::from(self.faults.has_long_contexts) << 2,
            0x14 => DOORBELLS as u32,
            0x18 => MFINDEX as u32,
            0x28 => 1,
            USBSTS => {
                u32::from(!self.is_running())
                    | u32::from(state.has_event_interrupt) << 3
                    | u32::from(!is_ready) << 11
            }
            CRCR => u32::from(state.are_commands_running) << 3,
            MFINDEX => self.microframe() as u32 & 0x3fff,
            IMAN => self.register(IMAN) & 2 | u32::from(state.is_pending),
            PORTSC if state.has_port_power => {
                let is_resetting = u32::from(state.port_reset_ends.is_some());
                let is_enabled = u32::from(self.root.is_enabled);
                1 | is_enabled << 1 | is_resetting << 4 | 1 << 9 | HIGH << 10 | state.port_changes
            }
            0x430..0x470 => 0x2a0,
            _ => self.register(offset),
        }
    }

    fn write(&mut self, offset: usize, value: u32) {
        if self.faults.has_lost_link {
            return;
        }
        assert!(self.read(USBSTS) & 1 << 11 == 0, "it is not ready for a write");
        let was_running = self.is_running();
        self.state.registers.insert(offset, value);
        match offset {
            USBCMD if value & 2 != 0 => {
                assert!(!was_running);
                self.state = State { ready_at: self.now + 30_000, ..State::default() };
                self.root.is_enabled = false;
            }
            USBCMD if value & 1 != 0 && !was_running => self.run(),
            USBSTS => self.state.has_event_interrupt &= value & 8 == 0,
            IMAN => self.state.is_pending &= value & 1 == 0,
            PORTSC => self.write_port(value),
            DOORBELLS => self.state.are_commands_running = true,
            0x104..0x184 => self.ring_doorbell((offset - DOORBELLS) as u32 / 4, value),
            // A long register takes effect when its high half is written.
            _ if offset > 0 => self.write_long(offset - 4, self.long_register(offset - 4)),
            _ => {}
        }
    }

    fn write_long(&mut self, offset: usize, value: u64) {
        match offset {
            CRCR if self.state.are_commands_running && value & 4 != 0 => self.abort_command(),
            CRCR => self.state.commands = Cursor { address: value & !63, cycle: value & 1 == 1 },
            ERSTBA => {
                assert_eq!(self.register(ERSTSZ), 1);
                let start = self.address_at(value);
                self.state.event_ring = start..start + 16 * u64::from(self.words(value + 8, 1)[0]);
                self.state.events = Cursor { address: start, cycle: true };
            }
            ERDP => {
                self.state.is_handler_busy &= value & 8 == 0;
                self.state.unread_events &= value & !15 != self.state.events.address;
            }
            _ => {}
        }
    }

    fn write_port(&mut self, value: u32) {
        assert!(value & 1 << 9 != 0, "that would cut the power");
        self.state.port_changes &= !value;
        if !std::mem::replace(&mut self.state.has_port_power, true) {
            self.change_port(1 << 17);
        }
        self.root.is_enabled &= value & (1 << 1 | 1 << 4) == 0;
        if value & 1 << 4 != 0 {
            self.state.port_reset_ends = Some(self.now + 50_000);
        }
    }
}

pub fn join(halves: &[u32]) -> u64 {
    u64::from(halves[1]) << 32 | u64::from(halves[0])
}

#[derive(Clone)]
pub struct Vl805(pub Rc<RefCell<Chip>>);

impl Vl805 {
    pub fn new(hub: Device, faults: Faults) -> Self {
        let mut chip = Chip { faults, ..Chip::default() };
        chip.root.plug(Some(hub));
        Self(Rc::new(chip.into()))
    }
}

impl World for Vl805 {
    fn now(&self) -> u64 {
        self.0.borrow().now
    }

    fn wait(&self, alarm: u64) {
        let mut chip = self.0.borrow_mut();
        assert!(!chip.is_interrupting(), "the last step did not quieten the interrupt");
        // Even a step takes time.
        let alarm = alarm.max(chip.now + 10);
        while chip.now < alarm && !chip.is_interrupting() {
            chip.now = alarm.min(125 * (chip.microframe() + 1));
            if chip.now.is_multiple_of(125) {
                chip.tick();
            }
        }
    }
}

impl Hardware for Vl805 {
    fn connect(&self) -> Job<'_, Result<Range<u64>>> {
        let mut chip = self.0.borrow_mut();
        chip.starts += 1;
        chip.faults.has_lost_link = false;
        chip.faults.ignores_commands = false;
        chip.state = State { ready_at: chip.now + 20_000, ..State::default() };
        chip.memory = vec![0xa5a5_a5a5; (MEMORY.end - MEMORY.start) as usize / 4];
        Box::pin(async { Ok(MEMORY) })
    }

    fn disconnect(&self) {
        self.0.borrow_mut().faults.has_lost_link = true;
    }

    fn read(&self, offset: usize) -> u32 {
        self.0.borrow_mut().read(offset)
    }

    fn write(&self, offset: usize, value: u32) {
        self.0.borrow_mut().write(offset, value);
    }

    fn load(&self, address: u64, words: &mut [u32]) {
        words.copy_from_slice(self.0.borrow_mut().words(address, words.len()));
    }

    fn store(&self, address: u64, words: &[u32]) {
        let mut chip = self.0.borrow_mut();
        let page = address & !4095;
        let is_output = chip.state.slots.values().any(|slot| slot.output == page);
        assert!(!is_output && !chip.state.scratchpad.contains(&page), "that page is the chip's");
        chip.words(address, words.len()).copy_from_slice(words);
    }

    fn has_interrupt(&self) -> bool {
        !self.0.borrow().faults.has_no_interrupt
    }
}
