//! SPI on pins 7 to 11: the main controller (chapter 10), polled.

use scute_hal::pins::{PinError, Spi};
use tock_registers::{
    fields::Field,
    interfaces::{Readable, Writeable},
    register_bitfields, register_structs,
    registers::{ReadWrite, WriteOnly},
};

use crate::{
    chip::Device,
    drivers::{
        firmware,
        gpio::{self, Function},
        timer,
    },
};

register_bitfields![u32,
    CONTROL [
        CHIP OFFSET(0) NUMBITS(2) [],
        MODE OFFSET(2) NUMBITS(2) [],
        CLEAR_FIFOS OFFSET(4) NUMBITS(2) [Both = 3],
        ACTIVE OFFSET(7) NUMBITS(1) [],
        DONE OFFSET(16) NUMBITS(1) [],
        HAS_DATA OFFSET(17) NUMBITS(1) [],
    ],
];

register_structs! {
    Registers {
        (0x00 => control: ReadWrite<u32, CONTROL::Register>),
        (0x04 => fifo: ReadWrite<u32>),
        (0x08 => divisor: WriteOnly<u32>),
        (0x0c => length: WriteOnly<u32>),
        (0x10 => @END),
    }
}

/// Data in, data out and clock.
const BUS_PINS: [usize; 3] = [9, 10, 11];
const CHIP_SELECT_PINS: [usize; 2] = [8, 7];
const FIFO_SIZE: usize = 16;
const PATIENCE_MICROSECONDS: u64 = 100_000;
const STUCK: PinError = PinError::Stuck("SPI");

pub fn transfer(device: Spi, bytes: &mut [u8]) -> Result<(), PinError> {
    if !Device::Spi.is_present() {
        return Err(STUCK);
    }
    // SAFETY: `Registers` is this controller's layout.
    let spi: &Registers = unsafe { Device::Spi.registers() };
    // The clock must be resting at the mode's level before the chip is selected.
    let resting = CONTROL::CHIP.val(device.chip.into()) + CONTROL::MODE.val(device.mode.into());
    spi.control.write(resting + CONTROL::CLEAR_FIFOS::Both);
    spi.divisor.set(firmware::core_clock_divisor(device.hertz));
    // Meant for DMA, but without it the clock pauses after each byte.
    spi.length.set(bytes.len() as u32);
    for pin in BUS_PINS.into_iter().chain([CHIP_SELECT_PINS[usize::from(device.chip)]]) {
        gpio::set_function(pin, Function::Alt0);
    }

    spi.control.write(resting + CONTROL::ACTIVE::SET);
    let outcome = exchange(spi, bytes);
    spi.control.write(resting);
    outcome.ok_or(STUCK)
}

fn exchange(spi: &Registers, bytes: &mut [u8]) -> Option<()> {
    let wait = |flag: Field<u32, CONTROL::Register>| {
        timer::wait_for(PATIENCE_MICROSECONDS, || spi.control.is_set(flag))
    };
    for batch in bytes.chunks_mut(FIFO_SIZE) {
        batch.iter().for_each(|&byte| spi.fifo.set(byte.into()));
        for byte in batch {
            wait(CONTROL::HAS_DATA)?;
            *byte = spi.fifo.get() as u8;
        }
    }
    wait(CONTROL::DONE)
}
