//! I2C on pins 2 and 3: the second "Broadcom Serial Controller" (chapter 3), polled.

use alloc::vec::Vec;

use scute_hal::{
    i2c::{CLOCK_PIN, DATA_PIN},
    pins::{I2c, PinError, Started},
};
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
    CONTROL [READ 0, CLEAR_FIFO 4, START 7, ENABLE 15],
    STATUS [
        ACTIVE 0, DONE 1, NEEDS_WRITING 2, NEEDS_READING 3, HAS_ROOM 4, HAS_DATA 5, NO_ANSWER 8,
        CLOCK_HELD 9,
    ],
];

register_structs! {
    Registers {
        (0x00 => control: WriteOnly<u32, CONTROL::Register>),
        (0x04 => status: ReadWrite<u32, STATUS::Register>),
        (0x08 => length: WriteOnly<u32>),
        (0x0c => address: WriteOnly<u32>),
        (0x10 => fifo: ReadWrite<u32>),
        (0x14 => divisor: WriteOnly<u32>),
        (0x18 => _gap),
        (0x1c => clocks_a_device_may_hold: WriteOnly<u32>),
        (0x20 => @END),
    }
}

/// A sensor may hold the clock low while it measures.
const LONGEST_HOLD_MILLISECONDS: u32 = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Unstarted,
    /// The address is going out. A read that was asked for now would take the write's place.
    Addressing,
    Sending,
    Receiving,
}

struct Master {
    i2c: &'static Registers,
    address: u8,
    phase: Phase,
}

pub fn start(device: I2c, send: Vec<u8>, count: usize) -> Started {
    // SAFETY: `Registers` is this controller's layout.
    let i2c = unsafe { bus::registers::<Master, Registers>() }?;
    i2c.divisor.set(firmware::core_clock_divisor(device.hertz));
    i2c.clocks_a_device_may_hold.set(device.hertz / 1000 * LONGEST_HOLD_MILLISECONDS);
    i2c.address.set(device.address.into());
    let mut master = Master { i2c, address: device.address, phase: Phase::Unstarted };
    master.stop();
    bus::start(master, &[DATA_PIN.into(), CLOCK_PIN.into()], send, count)
}

impl Master {
    fn begin(&mut self, length: usize, direction: FieldValue<u32, CONTROL::Register>) {
        self.i2c.length.set(length as u32);
        self.i2c.control.write(CONTROL::ENABLE::SET + CONTROL::START::SET + direction);
    }

    fn begin_receiving(&mut self, bytes: &Bytes) {
        self.begin(bytes.left_to_receive(), CONTROL::READ::SET);
        self.phase = Phase::Receiving;
    }
}

impl Controller for Master {
    const NAME: &str = "I2C";
    const DEVICE: Device = Device::I2c;
    /// An SMBus device gives up if the clock stops for long, so its longest block fits in a turn.
    const TURN_MICROSECONDS: u64 = 5_000;

    fn serve(&mut self, bytes: &mut Bytes) -> Result<bool, PinError> {
        let status = self.i2c.status.extract();
        if status.is_set(STATUS::NO_ANSWER) {
            return Err(PinError::NoI2cAnswer(self.address));
        }
        if status.is_set(STATUS::CLOCK_HELD) {
            return Err(PinError::I2cHeldLow(CLOCK_PIN));
        }
        let is_done_or = |flag| status.is_set(STATUS::DONE) || status.is_set(flag);
        match self.phase {
            Phase::Unstarted if bytes.left_to_send() == 0 && bytes.left_to_receive() > 0 => {
                self.begin_receiving(bytes)
            }
            Phase::Unstarted => {
                self.begin(bytes.left_to_send(), CONTROL::READ::CLEAR);
                self.phase = Phase::Addressing;
            }
            Phase::Addressing if is_done_or(STATUS::NEEDS_WRITING) => self.phase = Phase::Sending,
            Phase::Addressing => {}
            Phase::Sending if bytes.left_to_send() > 0 => {
                if status.is_set(STATUS::HAS_ROOM) {
                    bytes.send(|byte| self.i2c.fifo.set(byte));
                }
                // Asked for while the write is still going out, this becomes a repeated start.
                if bytes.left_to_send() == 0 && bytes.left_to_receive() > 0 {
                    self.begin_receiving(bytes);
                }
            }
            Phase::Receiving if bytes.left_to_receive() > 0 => {
                // Both directions share the FIFO, so data in it may be ours until one of these.
                if status.is_set(STATUS::HAS_DATA) && is_done_or(STATUS::NEEDS_READING) {
                    bytes.receive(self.i2c.fifo.get());
                }
            }
            Phase::Sending | Phase::Receiving => {
                return Ok(status.matches_all(STATUS::DONE::SET + STATUS::ACTIVE::CLEAR));
            }
        }
        Ok(false)
    }

    fn stop(&mut self) {
        self.i2c.control.write(CONTROL::CLEAR_FIFO::SET);
        self.i2c.status.write(STATUS::DONE::SET + STATUS::NO_ANSWER::SET + STATUS::CLOCK_HELD::SET);
    }
}
