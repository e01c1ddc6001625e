//! I2C on pins 2 and 3: the second "Broadcom Serial Controller" (chapter 3), polled.

use scute_hal::pins::{I2c, PinError};
use tock_registers::{
    LocalRegisterCopy,
    fields::FieldValue,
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

/// Data and clock. The board has pull-up resistors on both.
const PINS: [usize; 2] = [2, 3];
/// A sensor may hold the clock low while it measures.
const LONGEST_HOLD_MILLISECONDS: u32 = 60;
const PATIENCE_MICROSECONDS: u64 = 200_000;
const STUCK: PinError = PinError::Stuck("I2C");

type Status = LocalRegisterCopy<u32, STATUS::Register>;

struct Transfer {
    i2c: &'static Registers,
    address: u8,
}

pub fn transfer(device: I2c, send: &[u8], receive: &mut [u8]) -> Result<(), PinError> {
    if !Device::I2c.is_present() {
        return Err(STUCK);
    }
    // SAFETY: `Registers` is this controller's layout.
    let i2c: &Registers = unsafe { Device::I2c.registers() };
    PINS.into_iter().for_each(|pin| gpio::set_function(pin, Function::Alt0));
    i2c.divisor.set(firmware::core_clock_divisor(device.hertz));
    i2c.clocks_a_device_may_hold.set(device.hertz / 1000 * LONGEST_HOLD_MILLISECONDS);
    i2c.address.set(device.address.into());

    let transfer = Transfer { i2c, address: device.address };
    transfer.clear();
    let outcome = transfer.run(send, receive);
    transfer.clear();
    outcome
}

impl Transfer {
    /// Abandons whatever is under way.
    fn clear(&self) {
        self.i2c.control.write(CONTROL::CLEAR_FIFO::SET);
        self.i2c.status.write(STATUS::DONE::SET + STATUS::NO_ANSWER::SET + STATUS::CLOCK_HELD::SET);
    }

    fn start(&self, length: usize, direction: FieldValue<u32, CONTROL::Register>) {
        self.i2c.length.set(length as u32);
        self.i2c.control.write(CONTROL::ENABLE::SET + CONTROL::START::SET + direction);
    }

    fn wait(&self, is_ready: impl Fn(Status) -> bool) -> Result<(), PinError> {
        let trouble = STATUS::NO_ANSWER::SET + STATUS::CLOCK_HELD::SET;
        let status = || self.i2c.status.extract();
        let has_news = || is_ready(status()) || status().any_matching_bits_set(trouble);
        timer::wait_for(PATIENCE_MICROSECONDS, has_news).ok_or(STUCK)?;
        if status().is_set(STATUS::NO_ANSWER) {
            Err(PinError::NoI2cAnswer(self.address))
        } else if status().is_set(STATUS::CLOCK_HELD) {
            Err(PinError::Refused(PINS[1] as u8, "is the I2C clock, and something holds it low"))
        } else {
            Ok(())
        }
    }

    fn run(&self, send: &[u8], receive: &mut [u8]) -> Result<(), PinError> {
        if !send.is_empty() || receive.is_empty() {
            self.start(send.len(), CONTROL::READ::CLEAR);
            self.wait(|status| {
                status.is_set(STATUS::NEEDS_WRITING) || status.is_set(STATUS::DONE)
            })?;
            for &byte in send {
                self.wait(|status| status.is_set(STATUS::HAS_ROOM))?;
                self.i2c.fifo.set(byte.into());
            }
        }
        if !receive.is_empty() {
            // Asked for while the write is still going out, this becomes a repeated start.
            self.start(receive.len(), CONTROL::READ::SET);
            // Both directions share the FIFO, so data in it may be ours until one of these is set.
            let is_receiving = STATUS::NEEDS_READING::SET + STATUS::DONE::SET;
            for byte in receive {
                self.wait(|status| {
                    status.is_set(STATUS::HAS_DATA) && status.any_matching_bits_set(is_receiving)
                })?;
                *byte = self.i2c.fifo.get() as u8;
            }
        }
        self.wait(|status| status.matches_all(STATUS::DONE::SET + STATUS::ACTIVE::CLEAR))
    }
}
