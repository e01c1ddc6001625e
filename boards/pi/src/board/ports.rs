//! The serial ports besides the console, served by interrupt. [`Queues`] has the rules.
//!
//! A BCM2711 has four PL011s for this. A BCM2837 has only the mini UART, and on the header that can
//! reach only the console's pins. While it has them, the console is the screen and the keyboard.

use alloc::boxed::Box;

use scute_hal::{
    Serial,
    pins::{PinError, Pull},
    serial_port::{Queues, SerialPort, Uart},
};
use spin::mutex::SpinMutex;

use super::serial::{self, Console};
use crate::{
    ATTENTION,
    chip::{self, Chip, Device},
    cpu,
    drivers::{
        gpio::{self, Function},
        interrupts::{self, Source},
        mini_uart,
        pl011::Pl011,
        timer, uart,
    },
};

/// Each port sends on its pin, and receives on the next.
const PORTS: [(usize, Device); 5] = [
    (0, Device::Uart2),
    (4, Device::Uart3),
    (8, Device::Uart4),
    (12, Device::Uart5),
    (uart::TRANSMIT_PIN, Device::Auxiliary),
];
/// Enough to empty the queue at 9600 baud.
const CLOSING_MICROSECONDS: u64 = 1_200_000;

struct Open {
    uart: &'static dyn Uart,
    queues: Box<Queues>,
}

// SAFETY: only core 0 runs the kernel, so the UART is never shared with another.
unsafe impl Send for Open {}

struct Slot {
    open: Option<Open>,
    /// Tells the present [`Port`] from those that it has replaced.
    openings: u64,
}

/// Locked only with interrupts masked.
static SLOTS: SpinMutex<[Slot; PORTS.len()]> =
    SpinMutex::new([const { Slot { open: None, openings: 0 } }; _]);

fn with_slot<T>(index: usize, action: impl FnOnce(&mut Slot) -> T) -> T {
    cpu::without_interrupts(|| action(&mut SLOTS.lock()[index]))
}

fn index_of(transmit_pin: usize) -> Option<usize> {
    PORTS.iter().position(|&(pin, _)| pin == transmit_pin)
}

/// Whether `pin` belongs to a port that is open.
pub fn has_pin(pin: usize) -> bool {
    index_of(pin & !1).is_some_and(|index| with_slot(index, |slot| slot.open.is_some()))
}

pub fn open(number: u8, baud: u32) -> Result<Box<dyn SerialPort>, PinError> {
    let index = match Chip::current() {
        Chip::Bcm2711 => index_of(number.into())
            .ok_or("has no serial port: this board's send on pins 0, 4, 8, 12 and 14"),
        Chip::Bcm2837 => index_of(number.into())
            .filter(|&index| PORTS[index].1 == Device::Auxiliary)
            .ok_or("has no serial port: this board's only one takes the console's pins, 14 and 15"),
    };
    let index = index.map_err(|reason| PinError::Refused(number, reason))?;
    Port { index, opening: with_slot(index, |slot| slot.openings) }.close();

    let (pin, device) = PORTS[index];
    let (uart, function): (&dyn Uart, _) = if device == Device::Auxiliary {
        let uart = mini_uart::start(baud)?;
        take_leave_of_console();
        interrupts::enable(Source::MiniUart);
        (uart, Function::Alt5)
    } else {
        (start_pl011(device, baud).ok_or(PinError::Stuck("serial"))?, Function::Alt4)
    };
    gpio::set_pull(pin + 1, Pull::Up);
    [pin, pin + 1].into_iter().for_each(|pin| gpio::set_function(pin, function));

    let queues = Box::new(Queues::empty());
    let opening = with_slot(index, |slot| {
        slot.open = Some(Open { uart, queues });
        slot.openings += 1;
        uart.choose_interrupts(false);
        slot.openings
    });
    Ok(Box::new(Port { index, opening }))
}

/// In QEMU each UART has a line of its own, whatever the pins do.
fn take_leave_of_console() {
    if !chip::is_emulated() {
        Console.write(b"\r\nThis line now belongs to a serial port, until that is closed.\r\n");
    }
    serial::let_output_drain();
}

/// They all share the console's interrupt.
fn start_pl011(device: Device, baud: u32) -> Option<&'static Pl011> {
    // SAFETY: `Pl011` is the layout of these devices.
    let uart: &Pl011 = device.is_present().then(|| unsafe { device.registers() })?;
    uart.stop();
    uart.set_speed(baud).then(|| {
        uart.set_format();
        uart.enable();
        uart
    })
}

pub fn on_interrupt() {
    for Open { uart, queues } in SLOTS.lock().iter_mut().filter_map(|slot| slot.open.as_mut()) {
        if queues.serve(*uart) {
            ATTENTION.nudge();
        }
    }
}

struct Port {
    index: usize,
    opening: u64,
}

impl Port {
    /// Gives the default if the port has been closed.
    fn with<T: Default>(&self, action: impl FnOnce(&mut Queues, &dyn Uart) -> T) -> T {
        with_slot(self.index, |slot| match &mut slot.open {
            Some(Open { uart, queues }) if slot.openings == self.opening => action(queues, *uart),
            _ => T::default(),
        })
    }
}

impl SerialPort for Port {
    fn is_open(&self) -> bool {
        self.with(|_, _| true)
    }

    fn waiting(&self) -> usize {
        self.with(|queues, _| queues.waiting())
    }

    fn take(&self) -> Option<u8> {
        self.with(|queues, _| queues.take())
    }

    fn take_lost(&self) -> usize {
        self.with(|queues, _| queues.take_lost())
    }

    fn send(&self, bytes: &[u8]) -> usize {
        self.with(|queues, uart| queues.send(uart, bytes))
    }

    fn unsent(&self) -> usize {
        self.with(|queues, uart| queues.unsent(uart))
    }

    fn close(&self) {
        if !self.is_open() {
            return;
        }
        timer::wait_for(CLOSING_MICROSECONDS, || self.unsent() == 0);
        with_slot(self.index, |slot| slot.open.take().inspect(|open| open.uart.stop()));
        let (pin, device) = PORTS[self.index];
        if device == Device::Auxiliary {
            return uart::take_pins();
        }
        // An idle line is high.
        gpio::set_pull(pin, Pull::Up);
        [pin, pin + 1].into_iter().for_each(|pin| gpio::set_function(pin, Function::Input));
    }
}
