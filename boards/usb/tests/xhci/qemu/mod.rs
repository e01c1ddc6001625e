//! QEMU's controller and devices, which others wrote from the same specifications.

mod hardware;
mod virt;

use std::fs;

use scute_hal::input::{Inputs, KeyName};
use scute_usb::{
    Device, Error, Request,
    descriptor::{DEVICE, Kind},
    host::{Speed, Transfer},
};
use serde_json::{Value, json};
use tempfile::NamedTempFile;

use crate::rig::{Rig, pattern, stream, transfer};
use hardware::Qemu;

impl Rig<Qemu> {
    fn send(&self, events: Value) {
        self.world.virt.execute("input-send-event", json!({ "events": events }));
    }

    fn move_key(&self, key: &str, is_down: bool) {
        self.world.virt.move_key(key, is_down);
    }

    #[track_caller]
    fn type_letters(&mut self, letters: &str) {
        for letter in letters.chars().map(String::from) {
            self.move_key(&letter, true);
            self.move_key(&letter, false);
            self.await_typing(&letter);
            self.until(|rig| !rig.is_down(&letter));
        }
    }

    fn is_down(&self, key: &str) -> bool {
        self.stack.controls().is_down(KeyName::parse(key).unwrap())
    }

    fn plug(&self, driver: &str, port: &str) {
        self.world
            .virt
            .execute("device_add", json!({ "driver": driver, "port": port, "id": driver }));
    }

    fn unplug(&self, id: &str) {
        self.world.virt.execute("device_del", json!({ "id": id }));
    }
}

#[test]
fn a_keyboard_types_and_holds_two_keys_while_a_mouse_moves() {
    let mut rig = Rig::new(Qemu::start("-device usb-kbd,port=1 -device usb-mouse,port=2"));
    rig.stack.controls().confine_pointer([640, 480], [0..640, 0..480]);
    rig.await_devices(&["5 keyboard", "6 mouse"]);
    rig.type_letters("scute");

    rig.move_key("a", true);
    rig.move_key("d", true);
    rig.await_typing("ad");
    assert!(rig.is_down("a") && rig.is_down("d"));
    rig.send(json!([
        { "type": "rel", "data": { "axis": "x", "value": 30 } },
        { "type": "rel", "data": { "axis": "y", "value": -20 } },
        { "type": "btn", "data": { "button": "left", "down": true } },
    ]));
    rig.until(|rig| rig.stack.controls().position() == Some([350, 220]));
    assert_eq!(rig.stack.controls().buttons(), 1);
    assert!(rig.is_down("a") && rig.is_down("d"));
    rig.move_key("d", false);
    rig.until(|rig| !rig.is_down("d"));
    assert!(rig.is_down("a"));
}

#[test]
fn devices_come_and_go_on_root_ports_and_behind_two_hubs() {
    let hubs = "-device usb-hub,port=1,id=outer -device usb-hub,port=1.7";
    let mut rig = Rig::new(Qemu::start(hubs));
    rig.await_devices(&["5 hub", "5.7 hub"]);
    rig.plug("usb-kbd", "1.7.3");
    rig.await_devices(&["5 hub", "5.7 hub", "5.7.3 keyboard"]);
    rig.type_letters("deep");
    rig.unplug("usb-kbd");
    rig.await_devices(&["5 hub", "5.7 hub"]);

    rig.plug("usb-kbd", "4");
    rig.plug("usb-tablet", "1.2");
    rig.await_devices(&["5 hub", "5.2 tablet", "5.7 hub", "8 keyboard"]);
    rig.unplug("outer");
    rig.await_devices(&["8 keyboard"]);
    rig.type_letters("near");
    rig.move_key("x", true);
    rig.await_typing("x");
    assert!(rig.is_down("x"));
    rig.unplug("usb-kbd");
    rig.await_devices(&[]);
    assert!(!rig.is_down("x") && !rig.world.virt.is_interrupting());
}

/// Reads or writes eight sectors, by USB mass storage's "bulk-only" protocol.
async fn access_disk(device: &Device, sector: u8, data: Transfer) -> Option<Vec<u8>> {
    let interface = &device.configuration.interfaces[0];
    let inward = interface.inward(Kind::Bulk).unwrap();
    let outward = interface.outward(Kind::Bulk).unwrap();
    let (endpoint, direction, operation) =
        if matches!(data, Transfer::In(_)) { (inward, 0x80, 0x28) } else { (outward, 0, 0x2a) };
    let mut command = b"USBCtag!\0\x10\0\0".to_vec();
    command.extend([direction, 0, 10, operation, 0, 0, 0, 0, sector, 0, 0, 8]);
    command.resize(31, 0);
    transfer(device, &outward, Transfer::Out(command)).await.unwrap();
    let data = transfer(device, &endpoint, data).await.unwrap();
    // More than it has to say, so that this ends with a short packet.
    let status = transfer(device, &inward, Transfer::In(1024)).await.unwrap();
    assert_eq!((status.len(), &status[..8]), (13, &b"USBStag!"[..]));
    (status[12] == 0).then_some(data)
}

#[test]
fn a_usb_3_stick_is_written_and_read_and_recovers_from_stalls() {
    let disk = NamedTempFile::new().unwrap();
    fs::write(&disk, pattern(0, 1 << 17)).unwrap();
    let drive = format!("-drive if=none,id=disk,format=raw,file={}", disk.path().display());
    let mut rig = Rig::new(Qemu::start(&format!("{drive} -device usb-storage,drive=disk,port=2")));
    rig.await_devices(&["2 lent"]);
    let stick = rig.lent_device();
    assert_eq!(stick.place.speed, Speed::Super);

    rig.run(async {
        // Enough to take the control pipe round its ring, with a stall at every third request.
        for _ in 0..20 {
            assert_eq!(stick.ask(Request::new(0xc0, 99), 8).await, Err(Error::Refused));
            assert_eq!(stick.descriptor(DEVICE, 0, 200).await.unwrap().len(), 18);
            assert_eq!(stick.descriptor(DEVICE, 0, 5).await.unwrap().len(), 5);
        }
        let outward = stick.configuration.interfaces[0].outward(Kind::Bulk).unwrap();
        let nonsense = transfer(&stick, &outward, Transfer::Out(vec![1, 2, 3])).await;
        assert_eq!(nonsense, Err(Error::Refused));
        stick.recover(&outward).await.unwrap();

        // A disk fails its first command, to say that it has been reset.
        access_disk(&stick, 0, Transfer::In(4096)).await;
        let read = access_disk(&stick, 8, Transfer::In(4096)).await.unwrap();
        assert_eq!(read, pattern(0, 8192)[4096..]);
        access_disk(&stick, 16, Transfer::Out(pattern(1, 4096))).await.unwrap();
        assert_eq!(access_disk(&stick, 16, Transfer::In(4096)).await, Some(pattern(1, 4096)));
    });
    assert_eq!(fs::read(&disk).unwrap()[8192..][..4096], pattern(1, 4096));
}

#[test]
fn a_speaker_gets_every_packet_in_order() {
    let capture = NamedTempFile::new().unwrap();
    let speaker = format!("usb-audio,audiodev=none,port=1,pcap={}", capture.path().display());
    let mut rig = Rig::new(Qemu::start(&format!("-audiodev none,id=none -device {speaker}")));
    rig.await_devices(&["5 lent"]);
    let speaker = rig.lent_device();
    let settings: Vec<_> = speaker.configuration.settings(1).collect();
    let packets: Vec<_> = (0..300).map(|seed| pattern(seed, 192)).collect();

    // Each half goes round the ring, and in between the pipe is closed.
    for half in packets.chunks(150) {
        rig.run(speaker.select(settings[1])).unwrap();
        assert_eq!(rig.run(stream(&speaker, &settings[1].endpoints[0], half)), 0);
        rig.run(speaker.select(settings[0])).unwrap();
    }
    let capture = fs::read(&capture).unwrap();
    let mut places = capture.windows(192);
    assert!(packets.iter().all(|packet| places.any(|place| place == packet)));
}
