//! The header. QEMU has little behind it, so most of these read a trace of register writes.

mod serial;
mod timing;
mod transfers;

use std::fs;

use scute_tests::{Board, Pi, Setup, Trace, boards, can_emulate, root};
use serde_json::json;

const GPIO: u64 = 0x20_0000;
const SET: u64 = GPIO + 0x1c;
const CLEAR: u64 = GPIO + 0x28;
const SPI: u64 = 0x20_4000;
const PWM: u64 = 0x20_c000;
const PWM_CLOCK: u64 = 0x10_10a0;
const I2C: u64 = 0x80_4000;
const SENSOR: [&str; 2] = ["-device", "tmp105,id=sensor,bus=i2c-bus.1,address=0x48"];

struct Traced {
    pi: Pi,
    base: u64,
    trace: Trace,
}

impl Traced {
    fn boot(board: Board, options: &[&str]) -> Self {
        let (setup, trace) = Trace::of(Setup::new().board(board));
        let pi = setup.options(options).boot();
        Self { pi, base: if board == Board::Pi4B { 0xfe00_0000 } else { 0x3f00_0000 }, trace }
    }

    /// The offsets and values that `source` writes, among the 256 bytes from `first`.
    fn writes(&mut self, first: u64, source: &str) -> Vec<(u64, u64)> {
        let before = self.trace.writes().len();
        self.pi.value(source);
        let writes = self.trace.writes().into_iter().skip(before);
        let writes = writes.map(|(address, value)| (address.wrapping_sub(self.base), value));
        writes.filter(|(offset, _)| (first..first + 256).contains(offset)).collect()
    }

    fn register(&mut self, offset: u64) -> u64 {
        self.pi.value(&format!("(memory32 {})", self.base + offset)).parse().unwrap()
    }

    fn function(&mut self, pin: u64) -> u64 {
        self.register(GPIO + pin / 10 * 4) >> (pin % 10 * 3) & 7
    }
}

/// A QEMU that has the Pi 4 has I2C and SPI too.
fn has_buses() -> bool {
    can_emulate(Board::Pi4B)
}

#[test]
fn an_output_gets_its_level_before_it_is_driven() {
    for board in boards() {
        let mut traced = Traced::boot(board, &[]);
        let mut writes = traced.writes(GPIO, "(digitalwrite 17 t)");
        writes.retain(|&write| write == (SET, 1 << 17) || write.0 == GPIO + 4);
        assert_eq!((writes[0].0, writes[1].0), (SET, GPIO + 4));
        assert_eq!([14, 15, 17].map(|pin| traced.function(pin)), [4, 4, 1]);
        assert_eq!(traced.pi.value("(list (digitalread 17) (digitalread 16))"), "(t nil)");
        assert!(traced.writes(GPIO, "(digitalwrite 17 0)").contains(&(CLEAR, 1 << 17)));
        assert_eq!(traced.pi.value("(digitalread 17)"), "nil");
        traced.pi.value("(pinmode 17 'input)");
        assert_eq!(traced.function(17), 0);

        for (form, function) in [
            ("(pinmode 17 'opendrain)", 0),
            ("(digitalwrite 17 nil)", 1),
            ("(digitalwrite 17 t)", 0),
            ("(pinmode 17 'output) (digitalwrite 17 t)", 1),
        ] {
            traced.pi.value(form);
            assert_eq!(traced.function(17), function, "{form}");
        }
    }
}

#[test]
fn each_chip_sets_pulls_in_its_own_way() {
    let mut pi3 = Traced::boot(Board::Pi3B, &[]);
    let (pull, clock) = (GPIO + 0x94, GPIO + 0x98);
    for (mode, code) in [("pullup", 2), ("pulldown", 1), ("input", 0)] {
        let writes = pi3.writes(pull, &format!("(pinmode 27 '{mode})"));
        assert_eq!(writes, [(pull, code), (clock, 1 << 27), (pull, 0), (clock, 0)]);
    }
    if can_emulate(Board::Pi4B) {
        let mut pi4 = Traced::boot(Board::Pi4B, &[]);
        for (mode, code) in [("pullup", 1), ("pulldown", 2), ("input", 0)] {
            pi4.pi.value(&format!("(pinmode 27 '{mode})"));
            assert_eq!(pi4.register(GPIO + 0xe8) >> 22 & 3, code);
        }
    }
}

#[test]
fn bad_requests_are_refused_with_the_reason() {
    let mut pi = Setup::new().board(Board::Pi3APlus).boot();
    for (source, reason) in [
        ("(digitalwrite 14 t)", "pin 14 carries the serial console"),
        ("(pinmode 15 'pulldown)", "pin 15 carries the serial console"),
        ("(beep 14)", "pin 14 carries the serial console"),
        ("(digitalread 48)", "pin 48 carries the SD card"),
        ("(digitalwrite 29 t)", "pin 29 drives the activity LED"),
        ("(digitalwrite 28 t)", "pin 28 is not on the header"),
        ("(digitalwrite -1 t)", "expected a pin"),
        ("(digitalwrite 273 t)", "expected a pin"),
        ("(pinmode 4 'sideways)", "input, pullup, pulldown, output or opendrain"),
        ("(pwm 17 0.5)", "pin 17 has no PWM"),
        ("(pwm 18 1.5)", "from 0 to 1"),
        ("(pwm 18 0.5 0)", "from 1 to 1000000"),
        ("(i2cread 128 1)", "from 0 to 127"),
        ("(i2cread 72 65537)", "from 1 to 65536"),
        ("(i2cwrite 72 '(1 256))", "from 0 to 255"),
        ("(i2cwrite 72 '(1 . 2))", "list"),
        ("(spi 2 '(1))", "from 0 to 1"),
        ("(let ((x (list 1))) (spi 0 (rplacd x x)))", "65536"),
        ("(i2cwrite 72 (mkbytes 65536))", "at most 65535 bytes"),
        ("(spi 0 (mkbytes 65537))", "at most 65536 bytes"),
        (r#"(spi 0 "text")"#, "a list or a byte vector"),
        ("(pulsein 15 t)", "pin 15 carries the serial console"),
        ("(pulseout 4 t 20001)", "from 1 to 20000"),
        ("(onewiresearch 14)", "pin 14 carries the serial console"),
        ("(onewirewrite 4 nil '(68))", "no 1-Wire device answers on pin 4"),
        ("(openserial 4)", "this board's only one takes the console's pins"),
        ("(openserial 14 300)", "cannot run at 300 baud"),
        ("(serialwaiting (openstring))", "the stream of a serial port"),
        ("(watchdog 5)", "from 100 to 86400000"),
        // QEMU's 3A+ has nothing at all where PWM should be.
        ("(pwm 18 0.5)", "the PWM controller is missing"),
    ] {
        let error = pi.error(source);
        assert!(error.contains(reason), "{source}: {error}");
    }
}

/// QEMU's 3B has plain memory in the controller's place, so it can be read back.
#[test]
fn pwm_divides_the_crystal_and_guards_its_shared_channels() {
    let mut traced = Traced::boot(Board::Pi3B, &[]);
    let (control, divisor) = (PWM_CLOCK, PWM_CLOCK + 4);
    assert_eq!(
        traced.writes(PWM_CLOCK, "(pwm 18 0.25)"),
        [
            (control, 0x5a000020),
            (divisor, 0x5a002000),
            (control, 0x5a000001),
            (control, 0x5a000011)
        ]
    );
    assert_eq!(traced.writes(PWM_CLOCK, "(pwm 13 0.075 50)"), []);
    let registers = [0, 0x10, 0x14, 0x20, 0x24].map(|offset| traced.register(PWM + offset));
    assert_eq!(registers, [0x8181, 9600, 2400, 192_000, 14_400]);
    assert_eq!([18, 13].map(|pin| traced.function(pin)), [2, 4]);

    assert!(traced.pi.error("(pwm 12 1)").contains("shares its PWM channel with pin 18"));
    traced.pi.value("(digitalwrite 18 nil) (pwm 12 1)");
    assert_eq!(traced.register(PWM + 0x14), 9600);
}

#[test]
fn a_beep_is_a_square_wave_that_ends_low_even_when_interrupted() {
    let mut traced = Traced::boot(Board::Pi3B, &[]);
    let writes = traced.writes(SET, "(beep 22 500 40)");
    assert_eq!(writes, [(SET, 1 << 22), (CLEAR, 1 << 22)].repeat(20));

    traced.pi.send("(progn (print (* 11 11)) (beep 22 20 60000))\n");
    traced.pi.wait_for("121\n");
    traced.pi.send([3]);
    traced.pi.wait_for("+++ Error: interrupted");
    assert_eq!(traced.pi.value("(digitalread 22)"), "nil");
}

#[test]
fn i2c_reads_and_writes_a_temperature_sensor() {
    if !has_buses() {
        return;
    }
    for board in [Board::Pi3B, Board::Pi4B] {
        let mut traced = Traced::boot(board, &SENSOR);
        let pi = &mut traced.pi;
        let warm = json!({ "path": "sensor", "property": "temperature", "value": 21_500 });
        pi.machine.execute("qom-set", warm).unwrap();
        assert_eq!(pi.value("(i2cscan)"), "(72)");
        assert_eq!(pi.value("(i2cread 72 2 '(0))"), "(21 128)");
        for missing in ["(i2cread 73 1)", "(i2cwrite 73 '(1))", "(i2cread 73 1 '(0))"] {
            assert!(pi.error(missing).contains("no I2C device answers at address 73"));
        }
        let upper_limit = "(i2cwrite 72 '(3 45 128)) (i2cread 72 2 '(0)) (i2cwrite 72 '(3))";
        assert_eq!(pi.value(&format!("{upper_limit} (i2cread 72 2)")), "(45 128)");

        assert_eq!([2, 3].map(|pin| traced.function(pin)), [4, 4]);
        let usual_divisor = traced.register(I2C + 0x14);
        traced.pi.value("(i2cspeed 400000) (i2cread 72 1)");
        assert!(usual_divisor.abs_diff(4 * traced.register(I2C + 0x14)) < 8);
    }
}

#[test]
fn an_i2c_bus_with_nothing_on_it_is_an_error_and_not_a_hang() {
    let error = Pi::boot().error("(i2cread 72 2 '(0))");
    assert!(error.contains("no I2C device") || error.contains("I2C controller is missing"));
}

#[test]
fn spi_selects_the_chip_around_the_bytes() {
    if !has_buses() {
        return assert!(Pi::boot().error("(spi 0 '(1))").contains("SPI controller is missing"));
    }
    let mut traced = Traced::boot(Board::Pi3B, &[]);
    let bytes: Vec<u64> = (200..240).collect();
    let list = bytes.iter().map(u64::to_string).collect::<Vec<_>>().join(" ");
    let writes = traced.writes(SPI, &format!("(setq reply (spi 1 '({list}) 2000000 3))"));
    let to = |register| writes.iter().filter(move |w| w.0 == SPI + register).map(|w| w.1);
    assert_eq!(to(0).collect::<Vec<_>>(), [0x3d, 0x8d, 0x0d]);
    assert_eq!(to(4).collect::<Vec<_>>(), bytes);
    assert_eq!((writes[writes.len() - 42], writes[writes.len() - 1]), ((SPI, 0x8d), (SPI, 0x0d)));
    assert_eq!(traced.pi.value("(length reply)"), "40");
    assert_eq!([7, 8, 9, 10, 11].map(|pin| traced.function(pin)), [4, 0, 4, 4, 4]);

    let fast_divisor = traced.register(SPI + 8);
    traced.pi.value("(spi 0 '(0))");
    assert!(traced.register(SPI + 8).abs_diff(2 * fast_divisor) < 4);
}

#[test]
fn the_examples_blink_an_led_and_plot_a_temperature() {
    let example = |name| fs::read_to_string(root().join("examples").join(name)).unwrap();
    let mut traced = Traced::boot(Board::Pi3B, if has_buses() { &SENSOR } else { &[] });
    let flashes = [(SET, 1 << 17), (CLEAR, 1 << 17)].repeat(3);
    assert_eq!(traced.writes(SET, &example("blink.lsp")), flashes);

    let pi = &mut traced.pi;
    if has_buses() {
        let frost = json!({ "path": "sensor", "property": "temperature", "value": -5_500 });
        pi.machine.execute("qom-set", frost).unwrap();
        pi.value(&example("temperature.lsp"));
        assert_eq!(pi.value("(temperature)"), "-5.5");
        assert_eq!(pi.screen().positions_of([255, 120, 40]).len(), 401);
    }
    let output = Pi::boot().run(&example("temperature.lsp"));
    assert!(output.contains("\nNo thermometer answers"), "{output}");
}
