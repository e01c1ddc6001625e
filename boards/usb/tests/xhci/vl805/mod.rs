//! What QEMU's controller cannot show: the hub inside the VL805 and its translator, the scratchpad,
//! RAM beyond 32 bits, the chip's known faults, and failures.

mod chip;
mod commands;
mod device;
mod transfers;

use std::cell::RefMut;

use scute_usb::{
    Error, Request,
    descriptor::DEVICE,
    host::{LONGEST_QUEUE, LONGEST_TRANSFER, Transfer},
};

use crate::rig::{Rig, SECOND, World, pattern, stream, transfer};
use chip::{Chip, Faults, Vl805};
use device::{Device, FULL, HIGH, LOW};

/// The model's gadget never answers this.
const ENDLESS_REQUEST: Request = Request::new(0xc0, 1);

impl Rig<Vl805> {
    /// With a keyboard on port 4 of the built-in hub.
    fn with_keyboard(faults: Faults) -> Self {
        let mut rig =
            Self::new(Vl805::new(Device::hub(HIGH).with(4, Device::keyboard(LOW)), faults));
        rig.await_devices(&["1 hub", "1.4 keyboard"]);
        rig
    }

    /// And a gadget on port 1.
    fn with_gadget() -> Self {
        let mut rig = Self::with_keyboard(Faults::default());
        rig.plug(1, Some(Device::gadget()));
        rig.await_devices(&["1 hub", "1.1 lent", "1.4 keyboard"]);
        rig
    }

    fn chip(&self) -> RefMut<'_, Chip> {
        self.world.0.borrow_mut()
    }

    fn device(&self, route: u32) -> RefMut<'_, Device> {
        RefMut::map(self.chip(), |chip| chip.device(route).unwrap())
    }

    fn plug(&self, port: usize, device: Option<Device>) {
        self.device(0).ports[port - 1].plug(device);
    }

    /// Promptly, so not only because something else brought a step.
    #[track_caller]
    fn assert_types(&mut self, route: u32, letters: &str) {
        let start = self.world.now();
        self.device(route).type_letters(letters);
        self.await_typing(letters);
        assert!(self.world.now() - start < 20_000 * letters.len() as u64 + 20_000);
        self.until(|rig| rig.device(route).to_send.is_empty());
    }
}

#[test]
fn a_keyboard_behind_the_built_in_hub_types_round_every_ring() {
    for has_long_contexts in [false, true] {
        let mut rig = Rig::with_keyboard(Faults { has_long_contexts, ..Faults::default() });
        assert!(rig.world.now() < 3 * SECOND / 2);
        rig.assert_types(4, &"thequickbrownfox".repeat(20));
        // It asks to be polled every 10 ms.
        assert_eq!(rig.chip().endpoint(2, 3).period, 64);

        let steps = rig.steps;
        rig.pass(10 * SECOND);
        assert!(rig.steps - steps < 25, "it is not idle");
    }
}

#[test]
fn each_slow_device_has_the_last_fast_hub_as_its_translator() {
    let slow_hub = Device::hub(FULL).with(3, Device::keyboard(LOW));
    let fast_hub = Device::hub(HIGH).with(1, Device::keyboard(HIGH)).with(2, slow_hub);
    let mut small_packets = Device::keyboard(FULL);
    small_packets.control_packet_size = 8;
    let hub = Device::hub(HIGH).with(1, small_packets).with(2, Device::keyboard(FULL));
    let mut rig = Rig::new(Vl805::new(hub.with(3, fast_hub), Faults::default()));
    rig.await_devices(&[
        "1 hub",
        "1.1 keyboard",
        "1.2 keyboard",
        "1.3 hub",
        "1.3.1 keyboard",
        "1.3.2 hub",
        "1.3.2.3 keyboard",
    ]);
    for route in [0x1, 0x2, 0x13, 0x323] {
        rig.assert_types(route, "here");
    }
    rig.plug(3, None);
    rig.until(|rig| rig.chip().state.slots.len() == 3);
}

#[test]
fn unplugging_at_any_moment_loses_no_slot_and_no_memory() {
    let mut rig = Rig::with_keyboard(Faults::default());
    for moment in (0..400_000).step_by(3_700) {
        rig.plug(
            2,
            Some(if moment % 7_400 == 0 { Device::keyboard(FULL) } else { Device::gadget() }),
        );
        rig.pass(moment);
        rig.plug(2, None);
        rig.pass(SECOND / 10);
        assert_eq!(rig.chip().state.slots.len(), 2, "after {moment} µs");
    }
    rig.plug(2, Some(Device::keyboard(FULL)));
    rig.await_devices(&["1 hub", "1.2 keyboard", "1.4 keyboard"]);
    rig.assert_types(2, "still");
    assert_eq!(rig.chip().starts, 1);
}

#[test]
fn a_device_that_never_takes_its_address_holds_up_no_other() {
    let mut rig = Rig::with_keyboard(Faults::default());
    let mut deaf = Device::keyboard(FULL);
    deaf.never_takes_address = true;
    rig.plug(1, Some(deaf));
    rig.pass(SECOND / 2);
    rig.assert_types(4, "meanwhile");
    rig.plug(2, Some(Device::keyboard(LOW)));
    let deaf = "1.1 it does not answer as it should";
    rig.await_devices(&["1 hub", deaf, "1.2 keyboard", "1.4 keyboard"]);
    assert_eq!(rig.chip().starts, 1);
}

#[test]
fn a_stall_at_any_place_in_the_ring_is_recovered_from() {
    let mut rig = Rig::with_gadget();
    let gadget = rig.lent_device();
    rig.run(async {
        // Eight entries a time, in a ring whose length is prime.
        for _ in 0..300 {
            assert_eq!(gadget.ask(Request::new(0xc0, 99), 8).await, Err(Error::Refused));
            assert_eq!(gadget.tell(Request::new(0x40, 99), &[]).await, Err(Error::Refused));
            assert_eq!(gadget.descriptor(DEVICE, 0, 64).await.unwrap().len(), 18);
        }
    });
}

#[test]
fn bulk_pipes_keep_their_order_and_their_toggles_through_stalls_and_resets() {
    let mut rig = Rig::with_gadget();
    let gadget = rig.lent_device();
    let [inward, outward] = gadget.configuration.interfaces[0].endpoints[..] else { panic!() };
    let messages = [0, 1, 63, 64, 65, 1514, LONGEST_TRANSFER].map(|length| pattern(length, length));
    for should_stall in [false, true, false] {
        rig.device(1).to_send.extend(messages.clone());
        for message in &messages {
            gadget.submit(&outward, Transfer::Out(message.clone())).unwrap();
            gadget.submit(&inward, Transfer::In(LONGEST_TRANSFER)).unwrap();
        }
        for message in &messages {
            assert_eq!(rig.run(gadget.next(&outward)), Ok(Vec::new()));
            assert_eq!(rig.run(gadget.next(&inward)).as_ref(), Ok(message));
        }
        assert_eq!(std::mem::take(&mut rig.device(1).received), messages);

        // This leaves both ends at DATA1.
        rig.run(transfer(&gadget, &outward, Transfer::Out(vec![7]))).unwrap();
        if rig.device(1).toggles & 1 << 2 == 0 {
            rig.run(transfer(&gadget, &outward, Transfer::Out(vec![7]))).unwrap();
        }
        if should_stall {
            rig.device(1).halts = 1 << 2;
            gadget.submit(&outward, Transfer::Out(vec![8])).unwrap();
            assert_eq!(
                rig.run(transfer(&gadget, &outward, Transfer::Out(vec![9]))),
                Err(Error::Refused)
            );
        }
        rig.run(gadget.recover(&outward)).unwrap();
        rig.device(1).received.clear();
    }

    rig.device(1).to_send.push_back(vec![0; 64]);
    assert_eq!(rig.run(transfer(&gadget, &inward, Transfer::In(10))), Err(Error::Failed));
}

#[test]
fn a_transfer_that_cannot_be_made_is_refused() {
    let rig = Rig::with_gadget();
    let gadget = rig.lent_device();
    let [inward, outward] = gadget.configuration.interfaces[0].endpoints[..] else { panic!() };
    let closed = gadget.configuration.interfaces[1].endpoints[0];
    assert!(gadget.submit(&inward, Transfer::In(LONGEST_TRANSFER + 1)).is_err());
    assert!(gadget.submit(&outward, Transfer::In(8)).is_err());
    assert!(gadget.submit(&inward, Transfer::Ask(ENDLESS_REQUEST, 8)).is_err());
    assert!(gadget.submit(&closed, Transfer::Out(vec![0])).is_err());
    let accepted = (0..100).filter(|_| gadget.submit(&inward, Transfer::In(8)).is_ok());
    assert_eq!(accepted.count(), LONGEST_QUEUE);
}

#[test]
fn transfers_that_are_given_up_on_do_not_jam_the_translator() {
    let mut rig = Rig::with_gadget();
    let gadget = rig.lent_device();
    let inward = gadget.configuration.interfaces[0].endpoints[0];
    for _ in 0..3 {
        assert_eq!(rig.run(gadget.ask(ENDLESS_REQUEST, 8)), Err(Error::Failed));
        gadget.submit(&inward, Transfer::In(64)).unwrap();
        rig.pass(10_000);
        rig.run(gadget.recover(&inward)).unwrap();
        assert!(rig.device(0).translator_buffers.is_empty());
    }
    assert_eq!(rig.run(gadget.descriptor(DEVICE, 0, 18)).unwrap().len(), 18);
}

#[test]
fn isochronous_packets_go_a_frame_apart_and_those_missed_are_reported() {
    let mut rig = Rig::with_gadget();
    let gadget = rig.lent_device();
    let [_, small, huge] = &gadget.configuration.interfaces[..] else { panic!() };
    let endpoint = small.endpoints[0];
    let packets: Vec<_> = (0..500).map(|seed| pattern(seed, 176 + seed % 17)).collect();
    rig.run(gadget.select(small)).unwrap();
    let no_room = Err(Error::Unusable("other devices leave it too little time"));
    assert_eq!(rig.run(gadget.select(huge)), no_room);
    assert!(gadget.submit(&endpoint, Transfer::Out(vec![0; 193])).is_err());

    for missed in [0, 1, 5] {
        let start = rig.world.now();
        rig.chip().faults.packets_to_miss = missed;
        assert_eq!(rig.run(stream(&gadget, &endpoint, &packets)), missed);
        assert_eq!(std::mem::take(&mut rig.device(1).received), packets[missed..]);
        assert_eq!((rig.world.now() - start).div_ceil(1000) as usize, 500 - missed);
        rig.pass(10_000);
    }
}

#[test]
fn without_its_interrupt_it_is_polled() {
    let mut rig = Rig::with_keyboard(Faults { has_no_interrupt: true, ..Faults::default() });
    rig.assert_types(4, "polled");
}

#[test]
fn a_controller_that_dies_is_started_again() {
    let deaths =
        [|it: &mut Faults| it.has_lost_link = true, |it: &mut Faults| it.ignores_commands = true];
    for die in deaths {
        let mut rig = Rig::with_keyboard(Faults::default());
        die(&mut rig.chip().faults);
        rig.plug(1, Some(Device::keyboard(FULL)));
        rig.await_devices(&["1 hub", "1.1 keyboard", "1.4 keyboard"]);
        rig.assert_types(4, "again");
        assert_eq!(rig.chip().starts, 2);
    }
}

#[test]
fn a_controller_with_no_firmware_is_given_up_on() {
    let faults = Faults { is_never_ready: true, ..Faults::default() };
    let mut rig = Rig::new(Vl805::new(Device::hub(HIGH), faults));
    rig.until(|rig| rig.devices() == ["it does not finish its reset"]);
    assert!(rig.world.now() < 5 * SECOND && rig.chip().faults.has_lost_link);
    assert_eq!(rig.chip().starts, 2);
    assert_eq!(rig.stack.step(), None);
}
