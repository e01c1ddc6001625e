//! The chip: its registers, a DMA channel, and one device whose FIFO empties by the clock.

use std::collections::{BTreeMap, VecDeque};

use scute_hal::sound::Frame;

use crate::{hardware::Hardware, headphones, stream::MEMORY_WORDS, television};

const DMA5_CS: usize = 0x7500;
const DMA5_CONBLK_AD: usize = 0x7504;
const DMA_ENABLE: usize = 0x7ff0;
const MEMORY: u32 = 0xc012_3440;
const FIFO_WORDS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wiring {
    Pi3Jack,
    Pi4Jack,
    Pi3Hdmi,
    Pi4Hdmi0,
    Pi4Hdmi1,
}

pub struct Chip {
    pub wiring: Wiring,
    pub registers: BTreeMap<usize, u32>,
    pub now: u64,
    pub heard: Vec<Frame>,
    /// Those for which the FIFO was empty, once it had been filled.
    pub starved_frames: usize,
    pub is_frozen: bool,
    pub is_only_ram: bool,
    pub fifo: VecDeque<u32>,
    /// Since the device was last reset.
    pub frames_taken: usize,
    pub last_write_to_device: Option<u64>,
    memory: Vec<u32>,
    /// The copy that the channel took when it began its block.
    control_block: [u32; 8],
    frames_due: f64,
}

impl Chip {
    pub fn new(wiring: Wiring) -> Self {
        let mut chip = Self {
            wiring,
            registers: BTreeMap::new(),
            now: 0,
            heard: Vec::new(),
            starved_frames: 0,
            is_frozen: false,
            is_only_ram: false,
            fifo: VecDeque::new(),
            frames_taken: 0,
            last_write_to_device: None,
            memory: vec![0xdead_beef; MEMORY_WORDS],
            control_block: [0; 8],
            frames_due: 0.0,
        };
        if chip.is_jack() {
            headphones::set_up_as_firmware(&mut chip);
        } else {
            television::set_up_as_firmware(&mut chip);
        }
        chip
    }

    fn is_jack(&self) -> bool {
        matches!(self.wiring, Wiring::Pi3Jack | Wiring::Pi4Jack)
    }

    pub fn get(&self, offset: usize) -> u32 {
        self.registers.get(&offset).copied().unwrap_or(0)
    }

    pub fn is_interrupting(&self) -> bool {
        self.get(DMA5_CS) & 4 != 0
    }

    fn word(&self, address: u32) -> u32 {
        self.memory[(address - MEMORY) as usize / 4]
    }

    fn load_control_block(&mut self, address: u32) {
        assert!(address.is_multiple_of(32));
        self.control_block = std::array::from_fn(|index| self.word(address + 4 * index as u32));
        self.registers.insert(DMA5_CONBLK_AD, address);
    }

    fn run_dma(&mut self) {
        let (fifo_address, request_line, is_asking) = match self.is_jack() {
            true => headphones::request(self),
            false => television::request(self),
        };
        while self.get(DMA5_CS) & 1 == 1 && is_asking && self.fifo.len() < FIFO_WORDS {
            let [settings, source, destination, length, _, next, ..] = self.control_block;
            // It advances through its source alone, a word at a time, and waits for its DREQ.
            assert_eq!(
                (settings & 0x1f_0ff2, destination),
                (request_line << 16 | 0x140, fifo_address)
            );
            self.fifo.push_back(self.word(source));
            self.control_block[1] += 4;
            self.control_block[3] -= 4;
            if length == 4 {
                self.registers.insert(DMA5_CS, self.get(DMA5_CS) | (settings & 1) << 2);
                self.load_control_block(next);
            }
        }
    }

    pub fn pass_time(&mut self, microseconds: u64) {
        self.now += microseconds;
        if self.is_frozen || self.is_only_ram {
            return;
        }
        let rate = if self.is_jack() { headphones::rate(self) } else { television::rate(self) };
        self.frames_due += rate.unwrap_or(0.0) * microseconds as f64 / 1e6;
        while self.frames_due >= 1.0 {
            self.frames_due -= 1.0;
            self.run_dma();
            let Some(words) = self.fifo.pop_front().zip(self.fifo.pop_front()) else {
                self.starved_frames += usize::from(self.frames_taken > 0);
                continue;
            };
            self.heard.push(match self.is_jack() {
                true => headphones::hear(self, words.into()),
                false => television::hear(self, words.into()),
            });
            self.frames_taken += 1;
        }
    }

    fn write_dma_status(&mut self, value: u32) {
        assert!(self.get(DMA_ENABLE) & 1 << 5 != 0, "the channel is not enabled");
        let old = self.get(DMA5_CS);
        if value >> 31 == 1 {
            self.registers.extend([(DMA5_CS, 0), (DMA5_CONBLK_AD, 0)]);
            return;
        } else if value & !old & 1 == 1 {
            self.load_control_block(self.get(DMA5_CONBLK_AD));
        }
        self.registers.insert(DMA5_CS, value & !6 | old & !value & 4);
    }
}

impl Hardware for Chip {
    fn read(&mut self, offset: usize) -> u32 {
        match self.is_jack() {
            _ if self.is_only_ram => self.get(offset),
            true => headphones::read(self, offset),
            false => television::read(self, offset),
        }
    }

    fn write(&mut self, offset: usize, value: u32) {
        match offset {
            _ if self.is_only_ram => {}
            DMA5_CS => return self.write_dma_status(value),
            DMA5_CONBLK_AD => assert_eq!(self.get(DMA5_CS) & 1, 0, "the channel is running"),
            DMA_ENABLE => assert_eq!(self.get(offset) & !value, 0, "another channel is disabled"),
            _ if self.is_jack() => headphones::check_write(self, offset, value),
            _ => television::check_write(self, offset, value),
        }
        self.registers.insert(offset, value);
    }

    fn store(&mut self, index: usize, words: &[u32]) {
        self.memory[index..][..words.len()].copy_from_slice(words);
    }

    fn memory_address(&self) -> u32 {
        MEMORY
    }

    fn microseconds(&self) -> u64 {
        self.now
    }

    fn pause(&mut self, microseconds: u64) {
        self.pass_time(microseconds);
    }
}
