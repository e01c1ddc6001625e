//! The GPIO block's edge detector (chapter 6; BCM2711 chapter 5), which is the same on both chips.
//!
//! QEMU has none, so this reaches its registers through a trait, and is tested against a model.

use scute_hal::edges::Detector;

const LEVELS: usize = 0x34;
/// Writing a one clears a flag. The block interrupts while any is set.
const FLAGS: usize = 0x40;
/// These two sample the pin, which hides glitches of a few nanoseconds.
const ON_RISING_EDGE: usize = 0x4c;
const ON_FALLING_EDGE: usize = 0x58;
/// For high and low levels, and for edges without sampling.
const OTHER_DETECTORS: [usize; 4] = [0x64, 0x70, 0x7c, 0x88];

/// Pins 0 to 27 have an interrupt to themselves. The rest of each register is the firmware's.
const HEADER: u32 = (1 << 28) - 1;

pub trait Registers {
    fn read(&mut self, offset: usize) -> u32;

    fn write(&mut self, offset: usize, value: u32);
}

pub struct EdgeDetector<R>(pub R);

impl<R: Registers> EdgeDetector<R> {
    /// Undoes whatever the firmware has left on.
    pub fn reset(&mut self) {
        OTHER_DETECTORS.into_iter().for_each(|offset| self.set_for_header(offset, 0));
        self.enable(0);
        self.clear_flags(HEADER);
    }

    fn set_for_header(&mut self, offset: usize, pins: u32) {
        let others = self.0.read(offset) & !HEADER;
        self.0.write(offset, others | pins & HEADER);
    }
}

impl<R: Registers> Detector for EdgeDetector<R> {
    fn enable(&mut self, pins: u32) {
        self.set_for_header(ON_RISING_EDGE, pins);
        self.set_for_header(ON_FALLING_EDGE, pins);
    }

    fn flags(&mut self) -> u32 {
        self.0.read(FLAGS) & HEADER
    }

    fn clear_flags(&mut self, pins: u32) {
        self.0.write(FLAGS, pins & HEADER);
    }

    fn levels(&mut self) -> u32 {
        self.0.read(LEVELS)
    }
}
