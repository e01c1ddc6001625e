//! A model of a Pi 4's PCIe bridge, its VL805 and the firmware that loads that. It panics at any
//! access that would be a bus error. The numbers are written out afresh, so that they check the
//! driver's.

use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
};

const RGR1_SW_INIT_1: usize = 0x9210;
const HARD_DEBUG: usize = 0x4204;
const MISC_CTRL: usize = 0x4008;
const PCIE_STATUS: usize = 0x4068;
const EXT_CFG_INDEX: usize = 0x9000;
const PERST: u32 = 1;
const BRIDGE_RESET: u32 = 2;
const SERDES_IDDQ: u32 = 1 << 27;
const MEMORY_AND_MASTER: u32 = 6;
pub const FIRMWARE_VERSION: u32 = 0x0001_38c0;

#[derive(Default)]
pub struct Board {
    /// Where the firmware takes RAM to be on the bus. `None` if the VL805 has an EEPROM.
    pub firmware_expects: Option<u64>,
    /// How long the link takes to train, in microseconds. `None` if it never does.
    pub training: Option<u64>,
    pub class: u32,
    pub loses_link_on_loading: bool,
    pub now: Cell<u64>,
    pub resets: Cell<u32>,
    bridge: RefCell<HashMap<usize, u32>>,
    device: RefCell<HashMap<usize, u32>>,
    /// When each of these last changed.
    reset_at: Cell<u64>,
    serdes_at: Cell<u64>,
    loaded_at: Cell<Option<u64>>,
    has_been_notified: Cell<bool>,
}

impl Board {
    /// As the firmware leaves it, with all in reset.
    pub fn new(firmware_expects: Option<u64>) -> Self {
        let bridge = RefCell::new([(RGR1_SW_INIT_1, PERST | BRIDGE_RESET)].into());
        Self {
            firmware_expects,
            training: Some(30_000),
            class: 0x0c03_3001,
            bridge,
            ..Self::default()
        }
    }

    fn register(&self, offset: usize) -> u32 {
        self.bridge.borrow().get(&offset).copied().unwrap_or(0)
    }

    fn configuration(&self, offset: usize) -> u32 {
        self.device.borrow().get(&offset).copied().unwrap_or(0)
    }

    pub fn has_link(&self) -> bool {
        let has_trained =
            self.training.is_some_and(|it| self.now.get() >= self.reset_at.get() + it);
        let is_lost = self.loses_link_on_loading && self.has_been_notified.get();
        self.register(RGR1_SW_INIT_1) == 0 && has_trained && !is_lost
    }

    pub fn has_firmware(&self) -> bool {
        let is_loaded = self.loaded_at.get().is_some_and(|time| self.now.get() >= time + 50_000);
        self.firmware_expects.is_none() || is_loaded
    }

    /// The physical address that the VL805 reaches by this bus address.
    pub fn inward(&self, address: u64) -> Option<u64> {
        let low = self.register(0x4034);
        let start = u64::from(self.register(0x4038)) << 32 | u64::from(low & !0xfff);
        let size = 1 << ((low & 0x1f) + 15);
        let control = self.register(MISC_CTRL);
        assert_eq!(start % size, 0, "the window is not aligned");
        assert_eq!(control >> 27, low & 0x1f, "the two sizes differ");
        assert_eq!(control >> 20 & 3, 0, "the BCM2711 manages only bursts of 128 bytes");
        assert_eq!(self.register(0x188) & 0xc, 0, "bytes are swapped");
        assert_eq!((self.register(0x402c) | self.register(0x403c)) & 0x1f, 0, "another is open");
        let is_open = control & 1 << 12 != 0 && self.register(4) & 4 != 0;
        address.checked_sub(start).filter(|&offset| is_open && offset < size)
    }

    pub fn is_bus_master(&self) -> bool {
        self.configuration(4) & 4 != 0
    }

    pub fn may_use_interrupt_pin(&self) -> bool {
        self.configuration(4) & 1 << 10 == 0
    }

    /// The offset of the VL805's register that the CPU reaches by this address.
    pub fn outward(&self, address: u64) -> Option<u64> {
        let megabytes = self.register(0x4070);
        let first = u64::from(self.register(0x4080) << 12 | megabytes >> 4 & 0xfff) << 20;
        let last = u64::from(self.register(0x4084) << 12 | megabytes >> 20) << 20 | 0xf_ffff;
        let target = u64::from(self.register(0x4010)) << 32 | u64::from(self.register(0x400c));
        let on_bus = (first..=last).contains(&address).then(|| address - first + target)?;

        let range = u64::from(self.register(0x20));
        let passes = ((range & 0xfff0) << 16..=range & 0xfff0_0000 | 0xf_ffff).contains(&on_bus);
        let is_on = self.register(4) & self.configuration(4) & MEMORY_AND_MASTER == 6;
        let bar = u64::from(self.configuration(0x14)) << 32
            | u64::from(self.configuration(0x10) & !0xfff);
        on_bus.checked_sub(bar).filter(|&offset| passes && is_on && offset < 0x1000)
    }

    fn check_access(&self, offset: usize) {
        if offset == RGR1_SW_INIT_1 {
            return;
        }
        assert_eq!(self.register(RGR1_SW_INIT_1) & BRIDGE_RESET, 0, "the bridge is in reset");
        if offset != HARD_DEBUG {
            assert_eq!(self.register(HARD_DEBUG) & SERDES_IDDQ, 0, "the SerDes is off");
            assert!(self.now.get() >= self.serdes_at.get() + 100, "the SerDes has not settled");
        }
        if (0x8000..0x9000).contains(&offset) {
            assert!(self.has_link(), "there is no link");
            assert!(self.now.get() >= self.reset_at.get() + 100_000, "the device is not ready");
            assert_eq!(self.register(EXT_CFG_INDEX), 1 << 20, "no such device");
            assert_eq!(
                self.register(0x18) & 0xff_ffff,
                0x01_0100,
                "bus 1 is not behind the bridge"
            );
        }
    }

    fn set_resets(&self, value: u32) {
        let old = self.register(RGR1_SW_INIT_1);
        if old & !value != 0 {
            assert!(self.now.get() >= self.reset_at.get() + 100, "the reset is too short");
        }
        if value & BRIDGE_RESET != 0 {
            // Everything that the driver must change starts out wrong.
            self.bridge.replace(HashMap::from([
                (HARD_DEBUG, SERDES_IDDQ),
                (MISC_CTRL, 0x7830_0000),
                (0x188, 0xc),
                (0x402c, 0x11),
                (0x403c, 0x11),
                (0x4070, 0xfff0),
            ]));
        }
        if value & PERST != 0 {
            self.device.take();
            self.loaded_at.set(None);
            self.has_been_notified.set(false);
        } else if old & PERST != 0 {
            self.resets.set(self.resets.get() + 1);
        }
        self.reset_at.set(self.now.get());
    }

    pub fn read(&self, offset: usize) -> u32 {
        self.check_access(offset);
        match offset {
            PCIE_STATUS => 0x80 | if self.has_link() { 0x30 } else { 0 },
            0x8000 => 0x3483_1106,
            0x8008 => self.class,
            0x8050 => FIRMWARE_VERSION * u32::from(self.has_firmware()),
            0x8004..0x9000 => self.configuration(offset - 0x8000),
            _ => self.register(offset),
        }
    }

    pub fn write(&self, offset: usize, value: u32) {
        self.check_access(offset);
        match offset {
            RGR1_SW_INIT_1 => self.set_resets(value),
            HARD_DEBUG => self.serdes_at.set(self.now.get()),
            0x8000..0x9000 => drop(self.device.borrow_mut().insert(offset - 0x8000, value)),
            _ => {}
        }
        self.bridge.borrow_mut().insert(offset, value);
    }

    pub fn pass(&self, microseconds: u64) {
        self.now.set(self.now.get() + microseconds);
    }

    pub fn load_firmware(&self, place: u32) {
        const WHERE_THE_PROGRAM_IS: u64 = 0x3eff_0000;
        assert_eq!(place, 0x10_0000);
        self.write(EXT_CFG_INDEX, place);
        self.check_access(0x8000);
        assert!(!self.has_been_notified.replace(true), "a second loading breaks the VL805");
        if let Some(start) = self.firmware_expects
            && self.inward(start + WHERE_THE_PROGRAM_IS) == Some(WHERE_THE_PROGRAM_IS)
        {
            self.loaded_at.set(Some(self.now.get()));
        }
        // Nothing promises that these are left as they were.
        self.device.take();
        self.write(EXT_CFG_INDEX, 0);
    }
}
