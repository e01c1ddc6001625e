//! QEMU's `qemu-xhci`. No Pi in QEMU has PCIe, so it is plugged into a `virt` board whose CPU is
//! switched off, and reached from outside.

use std::{
    cell::{OnceCell, RefCell},
    fs,
    io::{BufRead, BufReader, Write},
    os::unix::net::{UnixListener, UnixStream},
    time::Duration,
};

use scute_qemu::{Hardware, Machine};
use serde_json::{Value, json};
use tempfile::{NamedTempFile, TempDir};

/// Where the controller finds RAM.
pub const RAM: u64 = 0x4000_0000;
const CONFIGURATION: u64 = 0x3f00_8000;
const REGISTERS: u64 = 0x1000_0000;

/// QEMU's protocol for reading and writing a machine's addresses, and moving its wires.
pub struct Qtest {
    folder: TempDir,
    listener: UnixListener,
    socket: OnceCell<RefCell<BufReader<UnixStream>>>,
}

impl Qtest {
    pub fn listen() -> Self {
        let folder = TempDir::with_prefix("scute-").unwrap();
        let listener = UnixListener::bind(folder.path().join("qtest")).unwrap();
        Self { folder, listener, socket: OnceCell::new() }
    }

    /// What makes QEMU connect.
    pub fn options(&self) -> String {
        format!("-accel tcg -qtest unix:{}/qtest -qtest-log none", self.folder.path().display())
    }

    /// Returns the digits of the answer.
    pub fn ask(&self, command: String) -> String {
        let accept = || BufReader::new(self.listener.accept().unwrap().0).into();
        let mut socket = self.socket.get_or_init(accept).borrow_mut();
        socket.get_ref().set_read_timeout(Some(Duration::from_secs(30))).unwrap();
        socket.get_mut().write_all(format!("{command}\n").as_bytes()).unwrap();
        let mut answer = String::new();
        socket.read_line(&mut answer).unwrap();
        let digits = answer.trim().strip_prefix("OK");
        digits.unwrap_or_else(|| panic!("{command}: {answer:?}")).trim_start_matches(" 0x").into()
    }

    fn read(&self, address: u64) -> u32 {
        u32::from_str_radix(&self.ask(format!("readl {address}")), 16).unwrap()
    }

    fn write(&self, address: u64, value: u32) {
        self.ask(format!("writel {address} {value}"));
    }
}

pub struct Virt {
    machine: RefCell<Machine>,
    pub qtest: Qtest,
}

impl Virt {
    /// The controller has one port for USB 3 and one for USB 2 at each of its four sockets, so
    /// QEMU's `port=1` is port 1 for a USB 3 device and port 5 for any other.
    pub fn start(devices: &str) -> Self {
        let unused_kernel = NamedTempFile::new().unwrap();
        fs::write(&unused_kernel, [0; 4]).unwrap();
        let qtest = Qtest::listen();
        let options = format!(
            "-machine virt,highmem=off -cpu cortex-a72,start-powered-off=on -nic none {} \
             -device qemu-xhci,addr=1 {devices}",
            qtest.options()
        );
        let machine = Machine::start(&Hardware {
            kernel: unused_kernel.path().into(),
            options: options.split_whitespace().map(String::from).collect(),
            starts_paused: true,
            ..Hardware::default()
        });
        let virt = Self { machine: machine.unwrap().into(), qtest };
        virt.execute("cont", json!({}));
        virt.qtest.write(CONFIGURATION + 0x10, REGISTERS as u32);
        virt.qtest.write(CONFIGURATION + 4, 6);
        virt
    }

    pub fn execute(&self, command: &str, arguments: Value) {
        self.machine.borrow_mut().execute(command, arguments).unwrap();
    }

    pub fn move_key(&self, key: &str, is_down: bool) {
        let data = json!({ "down": is_down, "key": { "type": "qcode", "data": key } });
        self.execute("input-send-event", json!({ "events": [{ "type": "key", "data": data }] }));
    }

    /// Reads the controller's register at `offset`.
    pub fn read(&self, offset: u64) -> u32 {
        self.qtest.read(REGISTERS + offset)
    }

    pub fn write(&self, offset: u64, value: u32) {
        self.qtest.write(REGISTERS + offset, value);
    }

    /// Its PCI status shows the state of its interrupt pin.
    pub fn is_interrupting(&self) -> bool {
        self.qtest.read(CONFIGURATION + 4) & 1 << 19 != 0
    }
}
