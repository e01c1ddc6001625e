//! The real kernel on a Pi 4 that has its USB controller, which no one QEMU can be.
//!
//! The kernel runs on `raspi4b`, and `qemu-xhci` in a second QEMU that has the same file for its
//! RAM. A debugger passes the kernel's accesses to a model of the PCIe bridge, and through that to
//! the controller, whose interrupt pin it copies to the Pi's.

#[allow(dead_code, reason = "the bridge's own tests use the rest")]
#[path = "../../../boards/pi/tests/pcie/board.rs"]
mod bridge;
#[path = "../../../boards/pi/tests/pcie/tree.rs"]
mod tree;
#[path = "../../../boards/usb/tests/xhci/qemu/virt.rs"]
mod virt;

use std::{
    fs,
    time::{Duration, Instant},
};

use scute_tests::{Board, Card, Debugger, Pi, Setup, Watch, can_emulate};
use tempfile::TempDir;

use virt::{Qtest, RAM, Virt};

const BRIDGE: u64 = 0xfd50_0000;
const WINDOW: u64 = 0x6_0000_0000;
const MAILBOX_REQUEST: u64 = 0xfe00_b8a0;
const NOTIFY_XHCI_RESET: u32 = 0x3_0058;
/// QEMU's name for the GIC's shared input that the device tree gives to PCIe.
const INTERRUPT: &str = "/machine/soc/peripherals unnamed-gpio-in 143";

struct Joined {
    pi: Pi,
    debugger: Debugger,
    wires: Qtest,
    bridge: bridge::Board,
    virt: Virt,
    is_pin_stuck: bool,
    _folder: TempDir,
}

impl Joined {
    fn switch_on(devices: &str) -> Self {
        let folder = TempDir::with_prefix("scute-").unwrap();
        let path = folder.path().display();
        fs::write(format!("{path}/tree"), tree::tree(Some(&tree::ranges(RAM, 0, 1 << 30))))
            .unwrap();
        let ram = format!(
            "-m 2G -machine memory-backend=ram \
             -object memory-backend-file,id=ram,size=2G,share=on,mem-path={path}/ram"
        );
        let virt = Virt::start(&format!("{ram} {devices}"));
        let wires = Qtest::listen();
        let options = format!("{ram} -dtb {path}/tree {}", wires.options());
        let setup = Setup::new().board(Board::Pi4B).counting_while_idling();
        let options: Vec<_> = options.split_whitespace().collect();
        let (pi, mut debugger) = setup.options(&options).switch_on_in_debugger();
        debugger.watch(&[
            Watch::Any(BRIDGE, 0x1_0000),
            Watch::Any(WINDOW, 0x1_0000),
            Watch::Write(MAILBOX_REQUEST),
        ]);
        let bridge = bridge::Board::new(Some(RAM));
        Self { pi, debugger, wires, bridge, virt, is_pin_stuck: false, _folder: folder }
    }

    /// Runs until there is `text` after the first `start` bytes of output, and returns all those.
    #[track_caller]
    fn run_until(&mut self, start: usize, text: &str) -> String {
        let deadline = Instant::now() + Duration::from_secs(180);
        loop {
            let output = self.pi.output.text()[start..].to_owned();
            if output.contains(text) {
                return output;
            }
            // The driver looks at the controller twice a second, so a watch always comes.
            let copy_pin = || {
                assert!(Instant::now() < deadline, "no {text:?} in:\n{output}");
                let level = u8::from(self.is_pin_stuck || self.virt.is_interrupting());
                self.wires.ask(format!("set_irq_in {INTERRUPT} {level}"));
            };
            copy_pin();
            match self.debugger.run_while(copy_pin) {
                Watch::Any(..) => self.pass_on_access(),
                _ => self.overhear_mailbox(),
            }
        }
    }

    fn pass_on_access(&mut self) {
        // The bridge's own tests see to its timing.
        self.bridge.pass(100_000);
        let (address, is_load) = self.debugger.access();
        // The bridge's registers, and the controller's, of which QEMU's has more pages than one.
        let register = address.wrapping_sub(BRIDGE) as usize;
        let offset = address.checked_sub(WINDOW);
        if offset.is_some() {
            assert!(self.bridge.has_firmware() && self.bridge.outward(WINDOW) == Some(0));
            assert_eq!(self.bridge.inward(RAM), Some(0));
        }
        match (offset, is_load) {
            (None, true) => self.debugger.answer_load(self.bridge.read(register)),
            (None, false) => self.bridge.write(register, self.debugger.take_store()),
            (Some(offset), true) => self.debugger.answer_load(self.virt.read(offset)),
            (Some(offset), false) => self.virt.write(offset, self.debugger.take_store()),
        }
    }

    fn overhear_mailbox(&mut self) {
        let message = u64::from(self.debugger.value_to_store() & 0x3fff_fff0);
        if self.debugger.read(message + 8) == NOTIFY_XHCI_RESET {
            self.bridge.load_firmware(self.debugger.read(message + 20));
        }
    }

    /// By the serial line.
    #[track_caller]
    fn reply(&mut self, line: &str) -> String {
        let start = self.pi.output.text().len();
        self.pi.send(format!("{line}\n"));
        self.run_until(start, "\n> ")
    }

    #[track_caller]
    fn assert_keyboard_types(&mut self, digits: &str) {
        let start = self.pi.output.text().len();
        for key in digits.chars().map(String::from).chain(["ret".into()]) {
            self.virt.move_key(&key, true);
            self.virt.move_key(&key, false);
        }
        self.run_until(start, &format!("Value: {digits}\n> "));
    }
}

/// With a keyboard behind a hub, as a Pi 400 has, which has been found.
fn pi_with_keyboard() -> Joined {
    let mut pi = Joined::switch_on("-device usb-hub,port=1 -device usb-kbd,port=1.4");
    pi.run_until(0, "\n> ");
    let devices = pi.reply("(devices)");
    assert!(devices.contains("    4 QEMU USB Keyboard  0627:0001  keyboard\n"), "{devices}");
    pi
}

#[test]
fn a_pi_4_is_typed_on_through_pcie_and_xhci() {
    if !can_emulate(Board::Pi4B) {
        return;
    }
    let mut pi = pi_with_keyboard();
    pi.assert_keyboard_types("400");
    let report = pi.reply("(selftest)");
    assert!(report.contains("device 1106:3483, firmware 138c0, its interrupt works"), "{report}");
    assert!(report.contains("the device tree has a window of 1 GB at 0x40000000"), "{report}");
    assert_eq!(pi.bridge.resets.get(), 1);
}

#[test]
#[ignore = "polling through a debugger is slow"]
fn an_interrupt_that_sticks_stops_neither_lisp_nor_the_keyboard() {
    if !can_emulate(Board::Pi4B) {
        return;
    }
    let mut pi = pi_with_keyboard();
    pi.is_pin_stuck = true;
    pi.assert_keyboard_types("12");
    assert!(pi.reply("(+ 1 2)").contains("Value: 3"));
    let report = pi.reply("(selftest)");
    assert!(report.contains("no interrupt comes from it"), "{report}");
}

#[test]
fn switched_off_it_touches_nothing_and_with_no_bridge_it_says_so() {
    if !can_emulate(Board::Pi4B) {
        return;
    }
    let card = Card::new();
    card.write("drivers.txt", "xhci off");
    let (mut pi, mut debugger) =
        Setup::new().board(Board::Pi4B).card(&card).switch_on_in_debugger();
    // An access would stop the guest, and there would be no answer.
    debugger.watch(&[Watch::Any(BRIDGE, 0x1_0000), Watch::Any(WINDOW, 0x1_0000)]);
    pi.machine.execute("cont", serde_json::json!({})).unwrap();
    pi.wait_for_prompt();
    let devices = pi.reply("(devices)");
    assert!(devices.starts_with("xhci") && devices.contains("it is switched off"), "{devices}");

    let devices = Setup::new().board(Board::Pi4B).boot().reply("(devices)");
    assert!(devices.contains("unused: no PCIe bridge answers"), "{devices}");
}
