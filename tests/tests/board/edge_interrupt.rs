//! The way from the GPIO block's interrupt to its handler, on each kind of controller. QEMU's block
//! never interrupts, so the test raises its line, through QEMU's own testing protocol.

use std::{
    io::{BufRead, BufReader, Read, Write},
    os::unix::net::UnixStream,
};

use scute_tests::{Board, Setup, Watch, boards};
use tempfile::TempDir;

const FLAGS: u64 = 0x40;
const ON_FALLING_EDGE: u64 = 0x58;
/// The self-test watches this pin.
const PIN_14: u32 = 1 << 14;

#[test]
fn an_edge_interrupts_and_its_flag_is_cleared() {
    for board in boards() {
        let (gpio, line) = match board {
            Board::Pi4B => (0xfe20_0000, "/machine/soc/peripherals unnamed-gpio-in 113"),
            _ => (0x3f20_0000, "/machine/soc/peripherals/ic gpu-irq 49"),
        };
        let folder = TempDir::with_prefix("scute-").unwrap();
        let path = folder.path().join("lines");
        let socket = format!("unix:{},server=on,wait=off", path.display());
        let setup = Setup::new().board(board).options(&["-accel", "tcg", "-qtest", &socket]);
        let (mut pi, mut debugger) = setup.switch_on_in_debugger();
        let mut lines = BufReader::new(UnixStream::connect(path).unwrap());
        let mut set_line = |level: u8| {
            writeln!(lines.get_mut(), "set_irq_in {line} {level}").unwrap();
            assert_eq!(lines.by_ref().lines().next().unwrap().unwrap(), "OK");
        };

        pi.send("(selftest)\n");
        debugger.watch(&[Watch::Write(gpio + ON_FALLING_EDGE)]);
        debugger.run();
        while debugger.value_to_store() != PIN_14 {
            debugger.run();
        }
        set_line(1);
        // Starting the watch reads the flags twice, with interrupts masked. The handler is next.
        debugger.watch(&[Watch::Read(gpio + FLAGS)]);
        (0..3).for_each(|_| _ = debugger.run());
        debugger.answer_load(PIN_14);
        debugger.watch(&[Watch::Write(gpio + FLAGS)]);
        debugger.run();
        assert_eq!(debugger.value_to_store(), PIN_14);
        set_line(0);
        debugger.release();
        assert!(pi.wait_for("Value: t").contains("\nEdges   ok "), "{board}");
    }
}
