//! Keeps a FIFO full, by the DMA controller (chapter 4).
//!
//! The controller goes round a ring of blocks for ever, as fast as the device asks, and interrupts
//! after each. The handler refills those that it has left behind. Once the ring holds nothing but
//! silence the stream *rests*: the interrupts stop, and the silence goes round by itself. A
//! television that was sent nothing would miss the start of the next sound.

use scute_hal::sound::Source;

use super::hardware::{Hardware, Sink};

/// The firmware leaves this one to the Arm on every board.
pub const CHANNEL: usize = 5;
/// 4 ms, and just one of the blocks in which HDMI counts frames.
pub const BLOCK_FRAMES: usize = 192;
const BLOCKS: usize = 6;
const BLOCK_WORDS: usize = 2 * BLOCK_FRAMES;
/// A *control block* tells the controller of one block. They come first in memory.
const CONTROL_WORDS: usize = 8;
pub const MEMORY_WORDS: usize = BLOCKS * (CONTROL_WORDS + BLOCK_WORDS);
const PATIENCE_MICROSECONDS: u64 = 200_000;

const STATUS: usize = 0x7000 + 0x100 * CHANNEL;
const CONTROL_BLOCK: usize = STATUS + 4;
const CHANNEL_ENABLES: usize = 0x7ff0;
/// Where the controller finds the peripherals.
const PERIPHERAL_BUS: u32 = 0x7e00_0000;

mod status {
    pub const ACTIVE: u32 = 1 << 0;
    /// Writing a one clears it.
    pub const INTERRUPT: u32 = 1 << 2;
    /// Low as a rule, and the highest when the FIFO is nearly empty.
    pub const PRIORITIES: u32 = 1 << 16 | 15 << 20;
    pub const WAIT_FOR_WRITES: u32 = 1 << 28;
    pub const RESET: u32 = 1 << 31;
    pub const RUNNING: u32 = ACTIVE | PRIORITIES | WAIT_FOR_WRITES;
}

/// The first word of a control block.
mod transfer {
    pub const INTERRUPT: u32 = 1 << 0;
    pub const WAIT_FOR_RESPONSE: u32 = 1 << 3;
    pub const WRITE_WHEN_ASKED: u32 = 1 << 6;
    pub const ADVANCE_SOURCE: u32 = 1 << 8;
    pub const REQUEST_LINE_SHIFT: u32 = 16;
}

pub struct Stream {
    sink: Sink,
    /// The block to fill next.
    next: usize,
    /// How many of the latest blocks were silent. It is resting if all were.
    silent_blocks: usize,
    last_filled: u64,
}

impl Stream {
    /// It starts at rest.
    pub fn start(hardware: &mut impl Hardware, sink: Sink) -> Result<Self, &'static str> {
        hardware.change(CHANNEL_ENABLES, 1 << CHANNEL, true);
        hardware.pause(1000);
        Self::stop(hardware);
        if !hardware.wait_for(STATUS, status::RESET, false) {
            return Err("the DMA controller does not answer");
        }
        let stream = Self { sink, next: 0, silent_blocks: BLOCKS, last_filled: 0 };
        (0..BLOCKS).for_each(|block| stream.fill(hardware, block, None));
        stream.describe_blocks(hardware, false);
        hardware.write(CONTROL_BLOCK, hardware.memory_address());
        hardware.write(STATUS, status::RUNNING);
        Ok(stream)
    }

    /// It takes no lock and does not wait, so a fault handler may call it.
    pub fn stop(hardware: &mut impl Hardware) {
        hardware.write(STATUS, status::RESET);
    }

    fn describe_blocks(&self, hardware: &mut impl Hardware, interrupts: bool) {
        let start = hardware.memory_address();
        let address = |word: usize| start + 4 * word as u32;
        let settings = transfer::WAIT_FOR_RESPONSE
            | transfer::WRITE_WHEN_ASKED
            | transfer::ADVANCE_SOURCE
            | self.sink.request_line << transfer::REQUEST_LINE_SHIFT
            | if interrupts { transfer::INTERRUPT } else { 0 };
        for block in 0..BLOCKS {
            let source = address(first_word(block));
            let destination = PERIPHERAL_BUS + self.sink.fifo as u32;
            let bytes = 4 * BLOCK_WORDS as u32;
            let next = address((block + 1) % BLOCKS * CONTROL_WORDS);
            let words = [settings, source, destination, bytes, 0, next, 0, 0];
            hardware.store(block * CONTROL_WORDS, &words);
        }
    }

    fn fill(&self, hardware: &mut impl Hardware, block: usize, source: Option<&dyn Source>) {
        let mut frames = [[0; 2]; BLOCK_FRAMES];
        source.inspect(|source| source.fill(&mut frames));
        let words: [_; BLOCK_FRAMES] = core::array::from_fn(|n| (self.sink.encode)(frames[n], n));
        hardware.store(first_word(block), words.as_flattened());
    }

    fn is_resting(&self) -> bool {
        self.silent_blocks >= BLOCKS
    }

    pub fn on_interrupt(&mut self, hardware: &mut impl Hardware, source: &dyn Source) {
        hardware.write(STATUS, status::RUNNING | status::INTERRUPT);
        if !self.is_resting() {
            self.refill(hardware, source);
        }
    }

    pub fn wake(&mut self, hardware: &mut impl Hardware, source: &dyn Source) {
        if self.is_resting() && source.is_playing() {
            // The block after this one may be begun at any moment.
            self.next = (block_in_use(hardware) + 2) % BLOCKS;
            self.silent_blocks = 0;
            self.describe_blocks(hardware, true);
            self.refill(hardware, source);
        }
    }

    fn refill(&mut self, hardware: &mut impl Hardware, source: &dyn Source) {
        let in_use = block_in_use(hardware);
        while self.next != in_use {
            let source = Some(source).filter(|source| source.is_playing());
            self.silent_blocks = if source.is_some() { 0 } else { self.silent_blocks + 1 };
            self.fill(hardware, self.next, source);
            self.next = (self.next + 1) % BLOCKS;
            self.last_filled = hardware.microseconds();
        }
        if self.is_resting() {
            self.describe_blocks(hardware, false);
        }
    }

    /// Whether the device has stopped asking for sound.
    pub fn has_stalled(&self, hardware: &impl Hardware) -> bool {
        !self.is_resting() && hardware.microseconds() > self.last_filled + PATIENCE_MICROSECONDS
    }
}

fn first_word(block: usize) -> usize {
    BLOCKS * CONTROL_WORDS + block * BLOCK_WORDS
}

fn block_in_use(hardware: &mut impl Hardware) -> usize {
    let offset = hardware.read(CONTROL_BLOCK).wrapping_sub(hardware.memory_address());
    offset as usize / (4 * CONTROL_WORDS) % BLOCKS
}
