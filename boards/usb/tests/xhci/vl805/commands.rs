//! The model's commands, and what it keeps of each slot.

use std::collections::BTreeMap;

use super::{
    chip::{Chip, Cursor, DCBAAP, join},
    device::{Device, HIGH},
};

// The states of an endpoint.
pub const RUNNING: u32 = 1;
pub const HALTED: u32 = 2;
pub const STOPPED: u32 = 3;

// Completion codes.
pub const SUCCESS: u32 = 1;
pub const TRANSACTION_ERROR: u32 = 4;
const BANDWIDTH_ERROR: u32 = 8;
const CONTEXT_STATE_ERROR: u32 = 19;

#[derive(Default)]
pub struct Slot {
    pub output: u64,
    pub context: [u32; 3],
    pub endpoints: BTreeMap<u32, Endpoint>,
}

#[derive(Clone, Copy, Default)]
pub struct Endpoint {
    pub ring: Cursor,
    pub state: u32,
    pub kind: u32,
    pub packet_size: usize,
    /// In microframes.
    pub period: u64,
    pub is_awake: bool,
    pub toggle: bool,
    pub will_babble: bool,
    /// It has begun a split transaction, and the device has not yet answered.
    pub is_midway: bool,
}

impl Endpoint {
    pub fn is_periodic(&self) -> bool {
        self.kind & 1 == 1
    }
}

/// The address that the model gives, which is not the slot's number.
pub fn address_for(slot: u32) -> u8 {
    slot as u8 + 40
}

impl Chip {
    pub fn run_command(&mut self) {
        if !self.state.are_commands_running || self.faults.ignores_commands {
            return;
        }
        let mut cursor = self.state.commands;
        let Some((address, trb)) = self.fetch(&mut cursor) else { return };
        let mut slot = trb[3] >> 24;
        let entry = trb[3] >> 16 & 31;
        let code = match trb[3] >> 10 & 63 {
            9 => {
                slot = (1..=32).find(|slot| !self.state.slots.contains_key(slot)).unwrap();
                self.state.slots.insert(slot, Slot::default());
                SUCCESS
            }
            10 => self.disable_slot(slot),
            11 => match self.address_device(slot, join(&trb)) {
                Some(code) => code,
                None => return,
            },
            12 => self.configure(slot, join(&trb)),
            13 => {
                assert_eq!(self.words(join(&trb), 2), [0, 2]);
                self.endpoint(slot, 1).packet_size = self.input(join(&trb), 1)[1] as usize >> 16;
                SUCCESS
            }
            14 => self.bring_to_rest(slot, entry, HALTED),
            15 => self.bring_to_rest(slot, entry, RUNNING),
            16 => self.set_dequeue_pointer(slot, entry, join(&trb)),
            kind => panic!("no command is of kind {kind}"),
        };
        self.state.commands = cursor;
        self.post(33, address, code, 0, slot << 24);
    }

    pub fn abort_command(&mut self) {
        if !self.faults.ignores_commands {
            let mut cursor = self.state.commands;
            let (address, _) = self.fetch(&mut cursor).unwrap();
            self.state.commands = cursor;
            self.state.are_commands_running = false;
            self.post(33, address, 25, 0, 0);
            self.post(33, cursor.address, 24, 0, 0);
        }
    }

    pub fn endpoint(&mut self, slot: u32, entry: u32) -> &mut Endpoint {
        self.state.slots.get_mut(&slot).unwrap().endpoints.get_mut(&entry).unwrap()
    }

    fn entry_bytes(&self) -> u64 {
        if self.faults.has_long_contexts { 64 } else { 32 }
    }

    fn input(&mut self, input: u64, entry: u32) -> [u32; 8] {
        self.words(input + u64::from(entry + 1) * self.entry_bytes(), 8).try_into().unwrap()
    }

    /// The VL805 does not keep the cycle in the output context true, so the model spoils it all.
    pub fn set_state(&mut self, slot: u32, entry: u32, state: u32) {
        self.endpoint(slot, entry).state = state;
        let place = self.state.slots[&slot].output + u64::from(entry) * self.entry_bytes();
        self.words(place, 4).copy_from_slice(&[state, 0, u32::MAX, u32::MAX]);
    }

    /// The device that a slot's context leads to, and the hub that translates for it, by routes.
    /// A slow device hears nothing unless the context names the right hub and port.
    pub fn find(&mut self, slot: u32) -> Option<(u32, Option<u32>)> {
        let [first, second, third] = self.state.slots[&slot].context;
        assert_eq!((second >> 16 & 0xff, first >> 25 & 1), (1, 0), "the wrong port, or MTT");
        let route = first & 0xf_ffff;
        let speed = self.device(route)?.speed;
        assert_eq!(first >> 20 & 15, speed);
        if speed == HIGH {
            assert_eq!(third & 0xffff, 0, "a fast device has no translator");
            return Some((route, None));
        }
        let hub_at = |depth: u32| route & ((1 << (4 * depth)) - 1);
        let depth = (0..5).rfind(|&depth| self.device(hub_at(depth)).unwrap().speed == HIGH)?;
        let hub = self.state.slots.get(&(third & 0xff)).expect("no such translator").context;
        assert_eq!(
            (hub[0] & 0xf_ffff, third >> 8 & 0xff),
            (hub_at(depth), route >> (4 * depth) & 15)
        );
        assert_eq!(
            (hub[0] >> 26 & 1, hub[1] >> 24, hub[2] >> 16),
            (1, 4, 3),
            "it is not known as a hub"
        );
        Some((route, Some(hub_at(depth))))
    }

    /// Unless a port on the way is disabled.
    pub fn device(&mut self, mut route: u32) -> Option<&mut Device> {
        let mut port = &mut self.root;
        while route != 0 && port.is_enabled {
            port = port.device.as_mut()?.ports.get_mut((route as usize & 15) - 1)?;
            route >>= 4;
        }
        port.device.as_mut().filter(|_| port.is_enabled)
    }

    /// `None` while the device keeps it waiting.
    fn address_device(&mut self, slot: u32, input: u64) -> Option<u32> {
        assert_eq!(self.words(input, 2), [0, 3]);
        let output = self.address_at(self.long_register(DCBAAP) + 8 * u64::from(slot));
        assert!(self.words(output, 512).iter().all(|&word| word == 0));
        let context = self.input(input, 0)[..3].try_into().unwrap();
        self.state.slots.insert(slot, Slot { output, context, ..Slot::default() });
        let device = self.find(slot).and_then(|(route, _)| self.device(route));
        let Some(device) = device.filter(|it| it.address == 0) else {
            return Some(TRANSACTION_ERROR);
        };
        if device.never_takes_address {
            return None;
        }
        device.address = address_for(slot);
        self.words(output, 4)[3] = address_for(slot).into();
        self.add_endpoint(slot, 1, input);
        Some(SUCCESS)
    }

    fn add_endpoint(&mut self, slot: u32, entry: u32, input: u64) {
        let words = self.input(input, entry);
        let endpoint = Endpoint {
            ring: Cursor { address: join(&words[2..]) & !15, cycle: words[2] & 1 == 1 },
            kind: words[1] >> 3 & 7,
            packet_size: words[1] as usize >> 16,
            period: 1 << (words[0] >> 16),
            ..Endpoint::default()
        };
        assert_eq!(endpoint.kind >> 2, entry & 1, "the wrong direction");
        assert_eq!(words[1] >> 1 & 3, if endpoint.kind & 3 == 1 { 0 } else { 3 }, "CErr");
        assert_eq!(words[4] >> 16, u32::from(endpoint.is_periodic()) * (words[1] >> 16), "ESIT");
        assert!(words[4] & 0xffff > 0, "no average length");
        let old = self.state.slots.get_mut(&slot).unwrap().endpoints.insert(entry, endpoint);
        assert!(old.is_none(), "it was not dropped first");
        self.set_state(slot, entry, RUNNING);
    }

    fn configure(&mut self, slot: u32, input: u64) -> u32 {
        let [dropped, added] = self.words(input, 2).try_into().unwrap();
        assert_eq!((dropped & 3, added & 3), (0, 1));
        let entries = |bits: u32| (2..32).filter(move |entry| bits >> entry & 1 == 1);
        if entries(added).any(|entry| self.input(input, entry)[4] >> 16 > 1000) {
            return BANDWIDTH_ERROR;
        }
        for entry in entries(dropped) {
            assert_eq!(self.endpoint(slot, entry).state, STOPPED);
            self.set_state(slot, entry, 0);
            self.state.slots.get_mut(&slot).unwrap().endpoints.remove(&entry);
        }
        entries(added).for_each(|entry| self.add_endpoint(slot, entry, input));
        let context: [u32; 3] = self.input(input, 0)[..3].try_into().unwrap();
        let slot = self.state.slots.get_mut(&slot).unwrap();
        assert_eq!(Some(&(context[0] >> 27)), slot.endpoints.keys().max(), "the last entry");
        slot.context = context;
        SUCCESS
    }

    fn bring_to_rest(&mut self, slot: u32, entry: u32, from: u32) -> u32 {
        let endpoint = self.endpoint(slot, entry);
        if endpoint.state != from {
            return CONTEXT_STATE_ERROR;
        }
        endpoint.toggle &= from != HALTED;
        let Endpoint { ring, is_awake, .. } = *endpoint;
        endpoint.is_awake = false;
        if is_awake && from == RUNNING {
            self.post(32, ring.address, 26, 0, slot << 24 | entry << 16);
        }
        self.abandon_split(slot, entry);
        self.set_state(slot, entry, STOPPED);
        SUCCESS
    }

    fn set_dequeue_pointer(&mut self, slot: u32, entry: u32, pointer: u64) -> u32 {
        if self.endpoint(slot, entry).state != STOPPED {
            return CONTEXT_STATE_ERROR;
        }
        assert_ne!(self.words(pointer & !15, 4)[3] >> 10 & 63, 6, "the VL805 sticks on a link");
        self.endpoint(slot, entry).ring =
            Cursor { address: pointer & !15, cycle: pointer & 1 == 1 };
        SUCCESS
    }

    fn disable_slot(&mut self, slot: u32) -> u32 {
        let gone = self.state.slots.remove(&slot).unwrap();
        let is_busy = |it: &Endpoint| it.state == RUNNING && it.is_midway;
        assert!(!gone.endpoints.values().any(is_busy), "a transfer is under way");
        let is_behind_it = |other: &Slot| other.context[2] & 0xff == slot;
        assert!(!self.state.slots.values().any(is_behind_it), "it still translates for another");
        SUCCESS
    }
}
