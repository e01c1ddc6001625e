//! The headphone jack: two channels of a PWM controller (chapter 9; BCM2711 chapter 8), whose pulses
//! the board smooths into a voltage. Each sample is the share of one period that is spent high.

use scute_hal::sound::{Frame, RATE};

use super::hardware::{Hardware, Sink};

/// Those of the first channel, which is the right, and of the second.
pub const PINS: [usize; 2] = [40, 41];

const CONTROL: usize = 0x00;
const STATUS: usize = 0x04;
const DMA: usize = 0x08;
const PERIODS: [usize; 2] = [0x10, 0x20];
const FIFO: usize = 0x18;

/// Enables both channels, and has them take turns at the FIFO.
const PLAY_FROM_FIFO: u32 = (1 << 0 | 1 << 5) | (1 << 8 | 1 << 13);
const CLEAR_FIFO: u32 = 1 << 6;
const FIFO_IS_EMPTY: u32 = 1 << 1;
/// Asks for more, and urgently, whenever the FIFO has fewer than seven words.
const ASK_FOR_MORE: u32 = 1 << 31 | 7 << 8 | 7;

/// In the clock manager (section 6.3). The header's pulses use the same clock.
mod clock {
    pub const CONTROL: usize = 0x10_10a0;
    pub const DIVISOR: usize = 0x10_10a4;
    pub const PASSWORD: u32 = 0x5a << 24;
    pub const FROM_PLLD: u32 = 6;
    pub const ENABLE: u32 = 1 << 4;
    pub const KILL: u32 = 1 << 5;
    pub const BUSY: u32 = 1 << 7;
    pub const WHOLE_SHIFT: u32 = 12;
}

/// The controller can lose a write that comes soon after another, or after its clock starts.
const WRITE_GAP_MICROSECONDS: u64 = 10;
const SETTLE_MICROSECONDS: u64 = 2000;

#[derive(Clone, Copy)]
pub struct Jack {
    controller: usize,
    /// What PLLD is divided by.
    divisor: u32,
    /// In ticks of the divided clock.
    period: u32,
    pub sink: Sink,
}

impl Jack {
    /// Its PLLD gives 500 MHz. It has one controller, which the header shares.
    pub const PI_3: Self = Self::new::<{ 500_000_000 / 2 / RATE }>(0x20_c000, 2, 5);
    /// Its PLLD gives 750 MHz.
    pub const PI_4: Self = Self::new::<{ 750_000_000 / 6 / RATE }>(0x20_c800, 6, 1);

    const fn new<const PERIOD: u32>(controller: usize, divisor: u32, request_line: u32) -> Self {
        let sink = Sink { fifo: controller + FIFO, request_line, encode: encode::<PERIOD> };
        Self { controller, divisor, period: PERIOD, sink }
    }

    fn set(&self, hardware: &mut impl Hardware, register: usize, value: u32) {
        hardware.write(self.controller + register, value);
        hardware.pause(WRITE_GAP_MICROSECONDS);
    }

    /// It then asks for sound, which a stream must bring.
    pub fn start(&self, hardware: &mut impl Hardware) -> Result<(), &'static str> {
        self.stop(hardware);
        self.start_clock(hardware)?;
        PERIODS.into_iter().for_each(|register| self.set(hardware, register, self.period));
        self.set(hardware, CONTROL, PLAY_FROM_FIFO | CLEAR_FIFO);
        hardware.pause(SETTLE_MICROSECONDS);
        if hardware.read(self.controller + STATUS) & FIFO_IS_EMPTY == 0 {
            return Err("the PWM controller does not answer");
        }
        self.set(hardware, DMA, ASK_FOR_MORE);
        Ok(())
    }

    fn start_clock(&self, hardware: &mut impl Hardware) -> Result<(), &'static str> {
        hardware.write(clock::CONTROL, clock::PASSWORD | clock::KILL);
        if !hardware.wait_for(clock::CONTROL, clock::BUSY, false) {
            return Err("the PWM clock does not stop");
        }
        hardware.write(clock::DIVISOR, clock::PASSWORD | self.divisor << clock::WHOLE_SHIFT);
        // The source must be chosen before the clock is enabled.
        for enable in [0, clock::ENABLE] {
            hardware.pause(WRITE_GAP_MICROSECONDS);
            hardware.write(clock::CONTROL, clock::PASSWORD | clock::FROM_PLLD | enable);
        }
        hardware.pause(SETTLE_MICROSECONDS);
        Ok(())
    }

    pub fn stop(&self, hardware: &mut impl Hardware) {
        self.set(hardware, DMA, 0);
        self.set(hardware, CONTROL, 0);
    }
}

fn encode<const PERIOD: u32>([left, right]: Frame, _: usize) -> [u32; 2] {
    [right, left].map(|sample| ((i32::from(sample) + 0x8000) as u32 * PERIOD) >> 16)
}
