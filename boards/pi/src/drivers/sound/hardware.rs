//! All that the sound drivers touch. No emulator has these devices, so tests supply a model.

use scute_hal::sound::Frame;

pub trait Hardware {
    /// Offsets count from the start of the peripherals.
    fn read(&mut self, offset: usize) -> u32;

    fn write(&mut self, offset: usize, value: u32);

    /// Puts words in the memory that is set aside for sound, where the DMA controller can see them.
    fn store(&mut self, index: usize, words: &[u32]);

    /// Where the DMA controller finds that memory. It is a multiple of 32.
    fn memory_address(&self) -> u32;

    fn microseconds(&self) -> u64;

    /// Only for starting and stopping, and never in an interrupt handler.
    fn pause(&mut self, microseconds: u64);

    fn change(&mut self, offset: usize, bits: u32, are_set: bool) {
        let others = self.read(offset) & !bits;
        self.write(offset, if are_set { others | bits } else { others });
    }

    /// Says whether the bit came to be so within a tenth of a second.
    fn wait_for(&mut self, offset: usize, bit: u32, is_set: bool) -> bool {
        for _ in 0..1000 {
            if (self.read(offset) & bit != 0) == is_set {
                return true;
            }
            self.pause(100);
        }
        false
    }
}

/// A device that takes sound through a FIFO, two words to a frame.
#[derive(Clone, Copy)]
pub struct Sink {
    pub fifo: usize,
    /// The number of the DREQ line by which it asks for more.
    pub request_line: u32,
    /// It is also given the frame's place in its block.
    pub encode: fn(Frame, usize) -> [u32; 2],
}
