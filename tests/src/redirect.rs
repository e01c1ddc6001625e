//! A USB device that QEMU lacks, played by the test through QEMU's `usb-redir`.
//!
//! The messages are those of the usbredir protocol, version 0.7.

use crate::Setup;
use std::{
    io::{self, Read, Write},
    os::unix::net::{UnixListener, UnixStream},
    sync::mpsc::{self, Receiver, Sender},
    thread,
    time::Duration,
};
use tempfile::TempDir;

const HELLO: u32 = 0;
const CONNECT: u32 = 1;
const DISCONNECT: u32 = 2;
const INTERFACE_INFO: u32 = 4;
const ENDPOINT_INFO: u32 = 5;
const SET_CONFIGURATION: u32 = 6;
const CONFIGURATION_STATUS: u32 = 8;
const START_RECEIVING: u32 = 15;
const RECEIVING_STATUS: u32 = 17;
const CONTROL_PACKET: u32 = 100;
const INTERRUPT_PACKET: u32 = 103;

const KNOWS_PACKET_SIZES: u32 = 1 << 4;
const SUCCESS: u8 = 0;
const STALL: u8 = 4;
const FULL_SPEED: u8 = 1;
const HID_CLASS: u8 = 3;
const INTERRUPT: u8 = 3;
const REPORTS: u8 = 0x81;
const PACKET_SIZE: u8 = 64;
/// The vendor's number and then the product's.
const ID: [u8; 4] = [0x34, 0x12, 0x78, 0x56];

/// A full-speed HID device with one interface.
pub struct ModelDevice {
    outbox: Sender<Vec<u8>>,
    /// Hears when the guest first polls for reports.
    polled: Receiver<()>,
    _folder: TempDir,
}

impl Setup {
    /// The device is plugged in from the start.
    pub fn with_model_device(self, name: &str, report_descriptor: &[u8]) -> (Self, ModelDevice) {
        let folder = TempDir::with_prefix("scute-").unwrap();
        let path = folder.path().join("usb");
        let listener = UnixListener::bind(&path).unwrap();
        let (outbox, messages) = mpsc::channel::<Vec<u8>>();
        let (poll, polled) = mpsc::channel();
        let player = Player {
            name: name.into(),
            report_descriptor: report_descriptor.into(),
            outbox: outbox.clone(),
            poll,
        };
        // Both threads end with an error when QEMU does.
        thread::spawn(move || -> io::Result<()> {
            let (socket, _) = listener.accept()?;
            let mut writer = socket.try_clone()?;
            thread::spawn(move || messages.iter().try_for_each(|it| writer.write_all(&it)));
            player.play(socket)
        });
        let socket = format!("socket,id=model,path={}", path.display());
        let setup = self.options(&["-chardev", &socket, "-device", "usb-redir,chardev=model"]);
        (setup, ModelDevice { outbox, polled, _folder: folder })
    }
}

impl ModelDevice {
    /// Until then, QEMU drops reports.
    pub fn wait_until_polled(&self) {
        self.polled.recv_timeout(Duration::from_secs(60)).expect("the device is never polled");
    }

    pub fn report(&self, report: &[u8]) {
        let header = [REPORTS, SUCCESS, report.len() as u8, 0];
        self.outbox.send(message(INTERRUPT_PACKET, 0, &[&header, report])).unwrap();
    }

    pub fn unplug(&self) {
        self.outbox.send(message(DISCONNECT, 0, &[])).unwrap();
    }
}

fn message(kind: u32, id: u32, parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [[kind, body.len() as u32, id].map(u32::to_le_bytes).concat(), body].concat()
}

struct Player {
    name: String,
    report_descriptor: Vec<u8>,
    outbox: Sender<Vec<u8>>,
    poll: Sender<()>,
}

impl Player {
    fn send(&self, kind: u32, id: u32, parts: &[&[u8]]) {
        // This fails only if QEMU has gone.
        let _ = self.outbox.send(message(kind, id, parts));
    }

    fn play(&self, mut socket: UnixStream) -> io::Result<()> {
        loop {
            let mut header = [[0; 4]; 3];
            socket.read_exact(header.as_flattened_mut())?;
            let [kind, length, id] = header.map(u32::from_le_bytes);
            let mut body = vec![0; length as usize];
            socket.read_exact(&mut body)?;
            match kind {
                HELLO => self.introduce(),
                SET_CONFIGURATION => self.send(CONFIGURATION_STATUS, id, &[&[SUCCESS], &body]),
                CONTROL_PACKET => self.answer(id, &body[..10]),
                START_RECEIVING => {
                    self.send(RECEIVING_STATUS, id, &[&[SUCCESS], &body]);
                    let _ = self.poll.send(());
                }
                _ => {}
            }
        }
    }

    fn introduce(&self) {
        self.send(HELLO, 0, &[&[0; 64], &KNOWS_PACKET_SIZES.to_le_bytes()]);

        // A count, and then tables of the interfaces' numbers, classes, subclasses and protocols.
        let mut tables = [[0; 32]; 4];
        tables[1][0] = HID_CLASS;
        self.send(INTERFACE_INFO, 0, &[&1u32.to_le_bytes(), tables.as_flattened()]);

        // Tables of the endpoints' kinds, intervals, interfaces and sizes. Inward ones start at 16.
        let mut kinds = [u8::MAX; 32];
        kinds[0] = 0;
        kinds[16..18].copy_from_slice(&[0, INTERRUPT]);
        let sizes = [PACKET_SIZE, 0].repeat(32);
        self.send(ENDPOINT_INFO, 0, &[&kinds, &[8; 32], &[0; 32], &sizes]);

        self.send(CONNECT, 0, &[&[FULL_SPEED, 0, 0, 0], &ID]);
    }

    /// Gives descriptors, and refuses all else.
    fn answer(&self, id: u32, request: &[u8]) {
        let &[endpoint, number, kind, _, index, descriptor, .., low, high] = request else {
            return;
        };
        let reply = self.descriptor(descriptor, index).filter(|_| kind >= 0x80 && number == 6);
        let status = if reply.is_some() { SUCCESS } else { STALL };
        let mut data = reply.unwrap_or_default();
        data.truncate(u16::from_le_bytes([low, high]).into());
        let length = (data.len() as u16).to_le_bytes();
        let start = [endpoint, number, kind, status];
        self.send(CONTROL_PACKET, id, &[&start, &request[4..8], &length, &data]);
    }

    fn descriptor(&self, kind: u8, index: u8) -> Option<Vec<u8>> {
        let [low, high] = (self.report_descriptor.len() as u16).to_le_bytes();
        let name: Vec<_> = self.name.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let parts: &[&[u8]] = match (kind, index) {
            (1, _) => &[&[18, 1, 0, 2, 0, 0, 0, PACKET_SIZE], &ID, &[0, 1, 0, 1, 0, 1]],
            (2, _) => &[
                &[9, 2, 34, 0, 1, 1, 0, 0x80, 50],
                &[9, 4, 0, 0, 1, HID_CLASS, 0, 0, 0],
                &[9, 0x21, 0x11, 1, 0, 1, 0x22, low, high],
                &[7, 5, REPORTS, INTERRUPT, PACKET_SIZE, 0, 8],
            ],
            (3, 0) => &[&[4, 3, 9, 4]],
            (3, _) => &[&[name.len() as u8 + 2, 3], &name],
            (0x22, _) => &[&self.report_descriptor],
            _ => return None,
        };
        Some(parts.concat())
    }
}
