//! The inward window: the addresses on the PCIe bus at which a device finds RAM.
//!
//! It cannot be chosen freely. Most boards' VL805 has no program of its own, and fetches one from
//! RAM, at a bus address that the firmware works out from the window that it expects. The firmware
//! says which that is in the device tree.

const GIGABYTE: u64 = 1 << 30;
/// Where the firmware puts RAM on later boards of 4 GB and more.
const HIGH_START: u64 = 16 * GIGABYTE;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    /// The bus address of the first byte of RAM, which is a multiple of `size`.
    pub start: u64,
    /// A power of two.
    pub size: u64,
}

impl Window {
    /// Reads the bridge's `dma-ranges`: flags, a bus address, a physical address and a size.
    pub fn from_ranges(ranges: &[u8]) -> Option<Self> {
        let ([start, physical, size], []) = ranges.get(4..)?.as_chunks() else { return None };
        let start = u64::from_be_bytes(*start);
        // The first chips reach 3 GB. Linux and u-boot round that up, and Circle down.
        let size = u64::from_be_bytes(*size).checked_next_power_of_two()?;
        let covers_our_ram = *physical == [0; 8] && (GIGABYTE..=HIGH_START).contains(&size);
        (covers_our_ram && start.is_multiple_of(size)).then_some(Self { start, size })
    }

    /// What the firmware is known to choose, from the board's revision code.
    pub fn usual_for(revision: u32) -> Self {
        const PI_4B: u32 = 0x11;
        let ram = (GIGABYTE / 4) << (revision >> 20 & 7);
        let has_first_chip = revision >> 4 & 0xff == PI_4B && revision & 0xf < 5;
        let size = ram.clamp(GIGABYTE, if has_first_chip { 4 * GIGABYTE } else { HIGH_START });
        let is_high = !has_first_chip && ram >= 4 * GIGABYTE;
        Self { start: if is_high { HIGH_START } else { 0 }, size }
    }

    /// The only other place that today's firmware uses.
    pub fn alternative(self) -> Self {
        Self { start: if self.start == 0 { HIGH_START } else { 0 }, ..self }
    }

    /// How the bridge's registers hold the size.
    pub fn size_code(self) -> u32 {
        self.size.ilog2() - 15
    }
}
