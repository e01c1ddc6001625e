//! SPI on pins 7 to 11: the main controller (chapter 10), polled.

use alloc::vec::Vec;

use scute_hal::pins::{PinError, Spi, Started};
use tock_registers::{
    fields::FieldValue,
    interfaces::{Readable, Writeable},
    register_bitfields, register_structs,
    registers::{ReadWrite, WriteOnly},
};

use super::{
    bus::{self, Bytes, Controller},
    firmware,
};
use crate::chip::Device;

register_bitfields![u32,
    CONTROL [
        CHIP OFFSET(0) NUMBITS(2) [],
        MODE OFFSET(2) NUMBITS(2) [],
        CLEAR_FIFOS OFFSET(4) NUMBITS(2) [Both = 3],
        ACTIVE OFFSET(7) NUMBITS(1) [],
        DONE OFFSET(16) NUMBITS(1) [],
        HAS_DATA OFFSET(17) NUMBITS(1) [],
        HAS_ROOM OFFSET(18) NUMBITS(1) [],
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

const DATA_IN_PIN: usize = 9;
const DATA_OUT_PIN: usize = 10;
const CLOCK_PIN: usize = 11;
const CHIP_SELECT_PINS: [usize; 2] = [8, 7];
/// The most bytes to have sent and not yet received, so that neither FIFO can fill.
const FIFO_SIZE: usize = 64;

struct Master {
    spi: &'static Registers,
    /// The control register, when no chip is selected.
    resting: FieldValue<u32, CONTROL::Register>,
    has_selected: bool,
}

pub fn pins(device: Spi) -> [usize; 4] {
    [DATA_IN_PIN, DATA_OUT_PIN, CLOCK_PIN, CHIP_SELECT_PINS[usize::from(device.chip)]]
}

pub fn start(device: Spi, send: Vec<u8>) -> Started {
    // SAFETY: `Registers` is this controller's layout.
    let spi = unsafe { bus::registers::<Master, Registers>() }?;
    // The clock must be resting at the mode's level before the chip is selected.
    let resting = CONTROL::CHIP.val(device.chip.into()) + CONTROL::MODE.val(device.mode.into());
    spi.control.write(resting + CONTROL::CLEAR_FIFOS::Both);
    spi.divisor.set(firmware::core_clock_divisor(device.hertz));
    let count = send.len();
    // Meant for DMA, but without it the clock pauses after each byte.
    spi.length.set(count.min(u16::MAX.into()) as u32);
    bus::start(Master { spi, resting, has_selected: false }, &pins(device), send, count)
}

impl Controller for Master {
    const NAME: &str = "SPI";
    const DEVICE: Device = Device::Spi;
    /// A strip of LEDs takes a pause for the end of its data, so a long strip must fit in a turn.
    const TURN_MICROSECONDS: u64 = 50_000;

    /// It keeps the FIFO topped up, so that the clock runs on through an interrupt.
    fn serve(&mut self, bytes: &mut Bytes) -> Result<bool, PinError> {
        let Registers { control, fifo, .. } = self.spi;
        if !core::mem::replace(&mut self.has_selected, true) {
            control.write(self.resting + CONTROL::ACTIVE::SET);
        }
        let under_way = |bytes: &Bytes| bytes.left_to_receive() - bytes.left_to_send();
        while bytes.left_to_send() > 0
            && under_way(bytes) < FIFO_SIZE
            && control.is_set(CONTROL::HAS_ROOM)
        {
            bytes.send(|byte| fifo.set(byte));
        }
        while under_way(bytes) > 0 && control.is_set(CONTROL::HAS_DATA) {
            bytes.receive(fifo.get());
        }
        Ok(bytes.left_to_receive() == 0 && control.is_set(CONTROL::DONE))
    }

    fn stop(&mut self) {
        self.spi.control.write(self.resting);
    }
}
