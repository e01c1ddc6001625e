//! The last words of a broken kernel: a report on the serial line and the screen, then a code on
//! the LED.
//!
//! Nothing here locks or allocates, so it works at any moment after the UART is set up.

pub mod notice;

use core::{
    fmt::Write,
    panic::PanicInfo,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

use aarch64_cpu::registers::{ESR_EL1, FAR_EL1, Readable};

use crate::{
    cpu::{self, exceptions::Frame},
    drivers::{interrupts, led, uart::Uart},
    memory::map,
};

/// The number of blinks between pauses.
#[derive(Clone, Copy)]
enum Code {
    Panic = 5,
    CpuFault = 6,
}

#[derive(Default)]
struct Report(notice::Notice);

impl Write for Report {
    fn write_str(&mut self, text: &str) -> core::fmt::Result {
        Uart.write_str(text)?;
        self.0.write(text);
        Ok(())
    }
}

#[panic_handler]
fn panic(info: &PanicInfo) -> ! {
    report(Code::Panic, |out| {
        writeln!(out, "\n+++ Kernel panic: {}", info.message())?;
        info.location().map_or(Ok(()), |place| writeln!(out, "at {place}"))
    })
}

/// Reports the exception that saved `frame`.
pub fn cpu_fault(frame: &Frame) -> ! {
    report(Code::CpuFault, |out| {
        write!(out, "\n+++ Kernel fault: ")?;
        describe_exception(out)?;
        writeln!(out, "at pc {:#x}, sp {:#x}, esr {:#x}", frame.pc, frame.sp, ESR_EL1.get())?;
        for (number, value) in frame.x.iter().enumerate() {
            let separator = if number % 3 == 2 || number == 30 { "\n" } else { "   " };
            write!(out, "x{number:<2} {value:016x}{separator}")?;
        }
        Ok(())
    })
}

fn describe_exception(out: &mut Report) -> core::fmt::Result {
    use ESR_EL1::EC::Value as Class;
    const WAS_WRITE: u64 = 1 << 6;

    let address = FAR_EL1.get() as usize;
    match ESR_EL1.read_as_enum(ESR_EL1::EC) {
        Some(Class::DataAbortCurrentEL) if map::STACK_GUARD.contains(&address) => {
            writeln!(out, "the machine stack overflowed")
        }
        Some(Class::DataAbortCurrentEL) if ESR_EL1.get() & WAS_WRITE != 0 => {
            writeln!(out, "cannot write to address {address:#x}")
        }
        Some(Class::DataAbortCurrentEL) => writeln!(out, "cannot read address {address:#x}"),
        Some(Class::InstrAbortCurrentEL | Class::PCAlignmentFault) => {
            writeln!(out, "cannot run code at address {address:#x}")
        }
        Some(Class::Unknown) => writeln!(out, "undefined instruction"),
        Some(Class::Brk64) => writeln!(out, "breakpoint"),
        Some(Class::SError) => writeln!(out, "bus error"),
        _ => writeln!(out, "unexpected exception"),
    }
}

fn report(code: Code, describe: impl FnOnce(&mut Report) -> core::fmt::Result) -> ! {
    static REPORTING: AtomicBool = AtomicBool::new(false);

    cpu::mask_interrupts();
    // Even a masked interrupt would keep the core from sleeping between blinks.
    interrupts::reset();
    // A fault within the report must not start another. No swap: the MMU may be off.
    if !REPORTING.load(Relaxed) {
        REPORTING.store(true, Relaxed);
        let out = &mut Report::default();
        let _ = describe(out);
        let _ = writeln!(out, "The machine has stopped. Switch it off and on again.");
    }
    led::repeat_code(code as u32)
}
