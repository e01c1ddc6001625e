//! A DS3231, whose time stands still.

use std::sync::{Arc, Mutex};

use scute_hosted::wiring::{I2cDevice, Wiring};

use crate::{Bench, shared};

const LOAD: &str = r#"(load "drivers/ds3231.lsp")"#;
const CONTROL: usize = 0x0e;
const STATUS: usize = 0x0f;
const TEMPERATURE: usize = 0x11;

struct Ds3231 {
    registers: [u8; 0x13],
    pointer: usize,
}

impl Ds3231 {
    fn next(&mut self) -> &mut u8 {
        let register = self.pointer;
        self.pointer = (register + 1) % self.registers.len();
        &mut self.registers[register]
    }
}

impl I2cDevice for Ds3231 {
    fn write(&mut self, bytes: &[u8], _: u64) {
        self.pointer = bytes[0].into();
        for &byte in &bytes[1..] {
            assert!(self.pointer < TEMPERATURE, "that register is read-only");
            *self.next() = byte;
        }
    }

    fn read(&mut self, _: u64) -> u8 {
        *self.next()
    }
}

/// As it comes from the factory, but set not to run on its battery.
fn new_clock() -> (Bench, Arc<Mutex<Ds3231>>) {
    let mut registers = [0; 0x13];
    registers[3..6].fill(1);
    registers[CONTROL] = 0x9c;
    registers[STATUS] = 0x88;
    let clock = shared(Ds3231 { registers, pointer: 0 });
    (Bench::new(Wiring { i2c: vec![(0x68, clock.clone())], ..Wiring::default() }), clock)
}

#[test]
fn once_set_and_installed_it_dates_every_boot() {
    let (bench, clock) = new_clock();
    let output = bench.output(&format!("{LOAD} (date)"));
    assert!(output.contains("has lost the time") && output.contains("1980-01-01"), "{output}");

    bench.files().write("init.lsp", b"(setq mine 1) % with no end").unwrap();
    bench.value(&format!(
        "{LOAD} (ds3231_set 2028 2 29 23 59 58) (ds3231_install) (ds3231_install)"
    ));
    let registers = clock.lock().unwrap().registers;
    // That was a Tuesday.
    assert_eq!(registers[..7], [0x58, 0x59, 0x23, 2, 0x29, 0x02, 0x28]);
    assert_eq!([registers[CONTROL], registers[STATUS]], [0x1c, 0x08]);
    let init = bench.files().read("init.lsp").unwrap();
    assert_eq!(init, format!("(setq mine 1) % with no end\n{LOAD}\n").as_bytes());

    let later = r#"(sleep 4000) (close (open "log" 'output))"#;
    assert_eq!(
        bench.value(&format!(r#"{later} (list mine (date) (filedate "log"))"#)),
        r#"(1 "2028-03-01 00:00:02" (2028 3 1 0 0 2))"#
    );
    let common = "(common!-lisp)\n(multiple-value-list (get-decoded-time))";
    assert_eq!(bench.value(common), "(58 59 23 29 2 2028 1 NIL 0)");
}

#[test]
fn it_reads_twelve_hours_and_frost() {
    let (bench, clock) = new_clock();
    for (byte, hour) in [(0x52, 0), (0x49, 9), (0x72, 12), (0x71, 23)] {
        let mut registers = [0; 0x13];
        registers[..7].copy_from_slice(&[0x07, 0x30, byte, 1, 0x31, 0x92, 0x99]);
        registers[TEMPERATURE..].copy_from_slice(&[0xfa, 0x40]);
        clock.lock().unwrap().registers = registers;
        assert_eq!(
            bench.value(&format!("{LOAD} (cons (ds3231_temperature) (getdate))")),
            format!("(-5.75 2099 12 31 {hour} 30 7)")
        );
    }
}

#[test]
fn a_bad_date_changes_nothing_and_a_missing_clock_stops_nothing() {
    let (bench, clock) = new_clock();
    let before = clock.lock().unwrap().registers;
    bench.fails(&format!("{LOAD} (ds3231_set 2027 2 29)"), "no such date");
    bench.fails(&format!("{LOAD} (ds3231_set)"), "from 2000 to 2099");
    assert_eq!(clock.lock().unwrap().registers, before);

    let bare = Bench::new(Wiring::default());
    bare.files().write("init.lsp", format!("{LOAD} (print 'onwards)").as_bytes()).unwrap();
    let output = bare.output("");
    assert!(
        output.contains("The date has not been set: ") && output.contains("onwards"),
        "{output}"
    );
}
