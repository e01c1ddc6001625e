//! The model's transfers: one for each endpoint whose turn it is, in each microframe.

use super::{
    chip::{Chip, Cursor, join},
    commands::{Endpoint, HALTED, RUNNING, SUCCESS, TRANSACTION_ERROR, address_for},
    device::{FULL, Reply},
};

const BABBLE: u32 = 3;
const STALL: u32 = 6;
const SHORT_PACKET: u32 = 13;
const UNDERRUN: u32 = 14;
const MISSED_SERVICE: u32 = 23;

/// An entry of a ring, with its address.
type Trb = (u64, [u32; 4]);

fn kind(trb: &Trb) -> u32 {
    trb.1[3] >> 10 & 63
}

fn length(trb: &Trb) -> usize {
    trb.1[2] as usize & 0x1_ffff
}

impl Chip {
    pub fn fetch(&mut self, cursor: &mut Cursor) -> Option<Trb> {
        let trb = (cursor.address, <[u32; 4]>::try_from(&*self.words(cursor.address, 4)).unwrap());
        if (trb.1[3] & 1 == 1) != cursor.cycle {
            return None;
        } else if kind(&trb) != 6 {
            cursor.address += 16;
            return Some(trb);
        }
        // The VL805 has by now read four entries beyond the link, and may use them later. The next
        // page may become a ring at any time, so they must be of this page, and never be written.
        let beyond = cursor.address + 16;
        assert_eq!((beyond + 63) / 4096, cursor.address / 4096, "it has read into the next page");
        assert_eq!(self.words(beyond, 16), [0; 16]);
        *cursor = Cursor { address: join(&trb.1), cycle: cursor.cycle ^ (trb.1[3] & 2 != 0) };
        self.fetch(cursor)
    }

    pub fn ring_doorbell(&mut self, slot: u32, entry: u32) {
        let is_full_speed = self.state.slots[&slot].context[0] >> 20 & 15 == FULL;
        let is_end_of_frame = self.microframe().is_multiple_of(8);
        let endpoint = self.endpoint(slot, entry);
        if endpoint.state != HALTED && !endpoint.is_awake {
            endpoint.will_babble = is_full_speed && is_end_of_frame && !endpoint.is_periodic();
            endpoint.is_awake = true;
            self.set_state(slot, entry, RUNNING);
        }
    }

    pub fn run_transfers(&mut self) {
        let microframe = self.microframe();
        let mut due = Vec::new();
        for (&slot, contents) in &self.state.slots {
            let is_due = |it: &Endpoint| it.is_awake && microframe.is_multiple_of(it.period);
            due.extend(contents.endpoints.iter().filter(|it| is_due(it.1)).map(|it| (slot, *it.0)));
        }
        due.into_iter().for_each(|(slot, entry)| self.run_transfer(slot, entry));
    }

    fn run_transfer(&mut self, slot: u32, entry: u32) {
        let names = slot << 24 | entry << 16;
        let Endpoint { mut ring, kind: endpoint_kind, .. } = *self.endpoint(slot, entry);
        let is_isochronous = endpoint_kind & 3 == 1;
        if is_isochronous && self.faults.packets_to_miss > 0 {
            for _ in 0..std::mem::take(&mut self.faults.packets_to_miss) {
                self.fetch(&mut ring);
            }
            self.post(32, 0, MISSED_SERVICE, 0, names);
        }
        let Some(first) = self.fetch(&mut ring) else {
            self.endpoint(slot, entry).is_awake = false;
            if is_isochronous {
                self.post(32, 0, UNDERRUN, 0, names);
            }
            return;
        };
        let mut trbs = vec![first];
        while entry == 1 && kind(trbs.last().unwrap()) != 4 {
            trbs.push(self.fetch(&mut ring).expect("a request was handed over in part"));
        }
        let data = trbs[usize::from(entry == 1)];
        let outcome = self.exchange(slot, entry, &trbs);
        self.endpoint(slot, entry).is_midway = outcome == Ok(None);
        match outcome {
            Ok(None) => return,
            Ok(Some(moved)) => {
                for trb in &trbs {
                    let left = if *trb == data { length(trb) - moved } else { 0 };
                    if left > 0 && trb.1[3] & (1 << 2 | 1 << 5) != 0 {
                        self.post(32, trb.0, SHORT_PACKET, left, names);
                    }
                    // So a short transfer is reported twice, as by some real controllers.
                    if trb.1[3] & 1 << 5 != 0 {
                        self.post(32, trb.0, SUCCESS, 0, names);
                    }
                }
            }
            Err(code) => {
                self.post(32, data.0, code, length(&data), names);
                if !is_isochronous {
                    self.endpoint(slot, entry).is_awake = false;
                    return self.set_state(slot, entry, HALTED);
                }
            }
        }
        self.endpoint(slot, entry).ring = ring;
    }

    /// How many bytes moved, or `None` if the device is not ready, or a completion code.
    fn exchange(&mut self, slot: u32, entry: u32, trbs: &[Trb]) -> Result<Option<usize>, u32> {
        let endpoint = *self.endpoint(slot, entry);
        assert!(!endpoint.will_babble, "a full-speed transfer began at the end of a frame");
        let (route, translator) = self.find(slot).ok_or(TRANSACTION_ERROR)?;
        let kept_buffers =
            translator.map_or(0, |hub| self.device(hub).unwrap().translator_buffers.len());
        if kept_buffers >= 2 && !endpoint.is_periodic() {
            return Ok(None);
        }
        let device = self.device(route).filter(|it| it.address == address_for(slot));
        let device = device.ok_or(TRANSACTION_ERROR)?;
        let data = trbs[usize::from(entry == 1)];
        let bit = 1 << (entry / 2);

        let reply = if entry == 1 {
            let setup = join(&trbs[0].1).to_le_bytes();
            check_stages(setup, trbs);
            let mut reply = device.request(setup);
            if let Reply::Data(bytes) = &mut reply {
                bytes.truncate(length(&data));
                if bytes.len().min(device.control_packet_size.into()) > endpoint.packet_size {
                    return Err(BABBLE);
                }
            }
            reply
        } else if device.halts & bit != 0 {
            Reply::Stall
        } else {
            let is_isochronous = endpoint.kind & 3 == 1;
            assert_eq!(kind(&data), if is_isochronous { 5 } else { 1 });
            assert_eq!(data.1[3] >> 31 == 1, is_isochronous, "SIA");
            if entry & 1 == 1 { device.send() } else { Reply::Data(vec![0; length(&data)]) }
        };
        let bytes = match reply {
            Reply::Data(bytes) if bytes.len() <= length(&data) => bytes,
            Reply::Data(_) => return Err(BABBLE),
            Reply::Nak => return Ok(None),
            Reply::Stall => return Err(STALL),
        };
        if entry > 1 && endpoint.kind & 3 != 1 {
            assert_eq!(device.toggles & bit != 0, endpoint.toggle, "the two ends' toggles differ");
            if bytes.len().div_ceil(endpoint.packet_size).max(1) % 2 == 1 {
                device.toggles ^= bit;
                self.endpoint(slot, entry).toggle ^= true;
            }
        }
        self.move_data(route, entry, join(&data.1), &bytes);
        Ok(Some(bytes.len()))
    }

    fn move_data(&mut self, route: u32, entry: u32, buffer: u64, bytes: &[u8]) {
        if entry & 1 == 0 {
            let words = self.words(buffer, bytes.len().div_ceil(4));
            let sent = words.iter().flat_map(|word| word.to_le_bytes()).take(bytes.len()).collect();
            self.device(route).unwrap().received.push(sent);
        } else {
            for (index, part) in bytes.chunks(4).enumerate() {
                let word = part.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte));
                self.words(buffer + 4 * index as u64, 1)[0] = word;
            }
        }
    }

    /// The translator is left holding a buffer.
    pub fn abandon_split(&mut self, slot: u32, entry: u32) {
        let endpoint = self.endpoint(slot, entry);
        if std::mem::take(&mut endpoint.is_midway) && !endpoint.is_periodic() {
            let name = (entry / 2) | u32::from(address_for(slot)) << 4 | (endpoint.kind & 3) << 11;
            if let Some((_, Some(hub))) = self.find(slot) {
                self.device(hub)
                    .unwrap()
                    .translator_buffers
                    .push((name | (entry & 1) << 15) as u16);
            }
        }
    }
}

/// Table 4-7.
fn check_stages(setup: [u8; 8], trbs: &[Trb]) {
    let wanted = usize::from(u16::from_le_bytes([setup[6], setup[7]]));
    let is_inward = u32::from(setup[0] >> 7);
    let found: Vec<_> =
        trbs.iter().map(|trb| (kind(trb), length(trb), trb.1[3] >> 16 & 3)).collect();
    match wanted {
        0 => assert_eq!(found, [(2, 8, 0), (4, 0, 1)]),
        _ => assert_eq!(
            found,
            [(2, 8, 2 + is_inward), (3, wanted, is_inward), (4, 0, 1 - is_inward)]
        ),
    }
    assert!(trbs[0].1[3] & 1 << 6 != 0, "the setup packet is not immediate");
}
