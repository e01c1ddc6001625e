//! Pulses on pins 12, 13, 18 and 19: the PWM controller (chapter 9), and its clock (section 6.3).

use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use scute_hal::pins::PinError;
use tock_registers::{
    interfaces::{Readable, Writeable},
    register_bitfields, register_structs,
    registers::{ReadWrite, WriteOnly},
};

use crate::{
    chip::{Chip, Device},
    drivers::{
        gpio::{self, Function},
        timer,
    },
};

register_bitfields![u32,
    // Left to itself, a channel spreads its high time over the period in many short pulses.
    CONTROL [ENABLE_0 0, ONE_PULSE_0 7, ENABLE_1 8, ONE_PULSE_1 15],
    CLOCK [
        SOURCE OFFSET(0) NUMBITS(4) [Crystal = 1],
        ENABLE OFFSET(4) NUMBITS(1) [],
        KILL OFFSET(5) NUMBITS(1) [],
        BUSY OFFSET(7) NUMBITS(1) [],
        PASSWORD OFFSET(24) NUMBITS(8) [Right = 0x5a],
    ],
    DIVISOR [WHOLE OFFSET(12) NUMBITS(12) [], PASSWORD OFFSET(24) NUMBITS(8) [Right = 0x5a]],
];

register_structs! {
    Registers {
        (0x00 => control: WriteOnly<u32, CONTROL::Register>),
        (0x04 => _gap),
        (0x10 => channels: [Channel; 2]),
        (0x30 => @END),
    },
    Channel {
        (0x00 => period: WriteOnly<u32>),
        (0x04 => high_time: WriteOnly<u32>),
        (0x08 => _gap),
        (0x10 => @END),
    },
    Clock {
        (0x00 => control: ReadWrite<u32, CLOCK::Register>),
        (0x04 => divisor: WriteOnly<u32, DIVISOR::Register>),
        (0x08 => @END),
    }
}

/// Each channel can appear on either of two pins.
const OUTLETS: [[(u8, Function); 2]; 2] =
    [[(12, Function::Alt0), (18, Function::Alt5)], [(13, Function::Alt0), (19, Function::Alt5)]];
const CRYSTAL_DIVISOR: u32 = 2;
/// The controller can lose a write that follows another within a few of its own slow clocks.
const WRITE_GAP_NANOSECONDS: u64 = 10_000;
const SETTLE_MICROSECONDS: u64 = 2_000;
const STUCK: PinError = PinError::Stuck("PWM");

static IS_RUNNING: AtomicBool = AtomicBool::new(false);

pub fn start(pin: u8, duty: f64, hertz: u32) -> Result<(), PinError> {
    let (channel, function) = find_channel(pin)?;
    if !Device::Pwm.is_present() {
        return Err(STUCK);
    }
    // SAFETY: `Registers` is this controller's layout.
    let pwm: &Registers = unsafe { Device::Pwm.registers() };
    if !IS_RUNNING.load(Relaxed) {
        switch_on(pwm).ok_or(STUCK)?;
        IS_RUNNING.store(true, Relaxed);
    }

    let period = (Chip::current().crystal_hertz() / CRYSTAL_DIVISOR + hertz / 2) / hertz;
    pwm.channels[channel].period.set(period);
    timer::spin(WRITE_GAP_NANOSECONDS);
    pwm.channels[channel].high_time.set((duty * f64::from(period) + 0.5) as u32);
    timer::spin(WRITE_GAP_NANOSECONDS);
    gpio::set_function(pin.into(), function);
    Ok(())
}

/// Gives up the controller and its clock, unless a pin is pulsing. Says whether it did.
pub fn release() -> bool {
    let mut outlets = OUTLETS.as_flattened().iter();
    let is_free = !outlets.any(|&(pin, function)| gpio::has_function(pin.into(), function));
    IS_RUNNING.store(IS_RUNNING.load(Relaxed) && !is_free, Relaxed);
    is_free
}

fn find_channel(pin: u8) -> Result<(usize, Function), PinError> {
    for (channel, [first, second]) in OUTLETS.into_iter().enumerate() {
        for ((candidate, function), (twin, twins_function)) in [(first, second), (second, first)] {
            if candidate == pin && gpio::has_function(twin.into(), twins_function) {
                return Err(PinError::ChannelTaken(pin, twin));
            } else if candidate == pin {
                return Ok((channel, function));
            }
        }
    }
    Err(PinError::Refused(pin, "has no PWM, which only pins 12, 13, 18 and 19 have"))
}

fn switch_on(pwm: &Registers) -> Option<()> {
    // SAFETY: `Clock` is the layout of each of the clock manager's clocks.
    let clock: &Clock = unsafe { Device::PwmClock.registers() };
    clock.control.write(CLOCK::PASSWORD::Right + CLOCK::KILL::SET);
    timer::wait_for(SETTLE_MICROSECONDS, || !clock.control.is_set(CLOCK::BUSY))?;
    clock.divisor.write(DIVISOR::PASSWORD::Right + DIVISOR::WHOLE.val(CRYSTAL_DIVISOR));
    // The source must be chosen before the clock is enabled.
    for enable in [CLOCK::ENABLE::CLEAR, CLOCK::ENABLE::SET] {
        timer::spin(WRITE_GAP_NANOSECONDS);
        clock.control.write(CLOCK::PASSWORD::Right + CLOCK::SOURCE::Crystal + enable);
    }
    // Twice, because real boards are reported to miss the first write after the clock starts.
    let first = CONTROL::ENABLE_0::SET + CONTROL::ONE_PULSE_0::SET;
    let second = CONTROL::ENABLE_1::SET + CONTROL::ONE_PULSE_1::SET;
    for _ in 0..2 {
        timer::sleep(SETTLE_MICROSECONDS);
        pwm.control.write(first + second);
    }
    timer::spin(WRITE_GAP_NANOSECONDS);
    Some(())
}
