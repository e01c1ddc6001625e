//! Which chip this is, and where its devices are.

use aarch64_cpu::registers::{CNTFRQ_EL0, MIDR_EL1, Readable};
use scute_hal::{Bus, Width};

use crate::memory::probe::Probe;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Chip {
    /// The Pi 3 family and the Zero 2 W.
    Bcm2837,
    /// The Pi 4 and 400.
    Bcm2711,
}

/// Offsets from [`Chip::peripherals`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Device {
    SystemTimer = 0x00_3000,
    Interrupts = 0x00_b200,
    Mailbox = 0x00_b880,
    Power = 0x10_0000,
    PwmClock = 0x10_10a0,
    Rng = 0x10_4000,
    Gpio = 0x20_0000,
    Uart = 0x20_1000,
    Uart2 = 0x20_1400,
    Uart3 = 0x20_1600,
    Uart4 = 0x20_1800,
    Uart5 = 0x20_1a00,
    Spi = 0x20_4000,
    Pwm = 0x20_c000,
    /// The mini UART.
    Auxiliary = 0x21_5000,
    Emmc = 0x30_0000,
    Emmc2 = 0x34_0000,
    I2c = 0x80_4000,
    Usb = 0x98_0000,
}

/// The BCM2837's per-core interrupt routing.
pub const LOCAL_CONTROLLER: usize = 0x4000_0000;
/// The BCM2711's interrupt controller.
pub const GIC_DISTRIBUTOR: usize = 0xff84_1000;
pub const GIC_CPU_INTERFACE: usize = 0xff84_2000;
/// The BCM2711's PCIe bridge.
pub const PCIE_BRIDGE: usize = 0xfd50_0000;

/// No board's counter runs at the rate of QEMU's.
pub fn is_emulated() -> bool {
    CNTFRQ_EL0.get() == 62_500_000
}

impl Chip {
    /// The kind of core gives the chip away before any device has been found.
    pub fn current() -> Self {
        const CORTEX_A72: u64 = 0xd08;
        if MIDR_EL1.read(MIDR_EL1::PartNum) == CORTEX_A72 { Self::Bcm2711 } else { Self::Bcm2837 }
    }

    pub fn peripherals(self) -> usize {
        match self {
            Self::Bcm2837 => 0x3f00_0000,
            Self::Bcm2711 => 0xfe00_0000,
        }
    }

    pub fn crystal_hertz(self) -> u32 {
        match self {
            Self::Bcm2837 => 19_200_000,
            Self::Bcm2711 => 54_000_000,
        }
    }

    /// Every address that belongs to a device.
    pub fn device_addresses(self) -> core::ops::Range<usize> {
        match self {
            Self::Bcm2837 => 0x3f00_0000..0x4020_0000,
            Self::Bcm2711 => 0xfc00_0000..0x1_0000_0000,
        }
    }
}

impl Device {
    pub fn address(self) -> usize {
        Chip::current().peripherals() + self as usize
    }

    /// An emulator leaves some devices out, and touching the place of one is a fault.
    pub fn is_present(self) -> bool {
        Probe.read(self.address() as u64, Width::Bits32).is_ok()
    }

    /// # Safety
    ///
    /// `T` must be the layout of this device's registers.
    pub unsafe fn registers<T>(self) -> &'static T {
        // SAFETY: devices are always mapped, and the caller vouches for the layout.
        unsafe { &*(self.address() as *const T) }
    }
}
