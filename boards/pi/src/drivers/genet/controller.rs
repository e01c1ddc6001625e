//! Starting the controller, and moving frames through its two rings.

use alloc::vec::Vec;

use scute_hal::ethernet::MacAddress;

use super::{phy, registers::*};

/// The controller has no way to pass all multicast frames but to pass everything, so it is given
/// the two groups that are needed: all hosts, and multicast DNS.
const OTHER_ADDRESSES: [MacAddress; 3] =
    [[0xff; 6], [1, 0, 0x5e, 0, 0, 1], [1, 0, 0x5e, 0, 0, 0xfb]];
const ALIGNMENT_BYTES: usize = 2;
/// Without its checksum. The controller is not relied on to pad one.
const SHORTEST_FRAME: usize = 60;
const RESET_MICROSECONDS: u64 = 10;
/// The BCM2711's bus allows no more.
const LONGEST_BURST: u32 = 8;
/// The free descriptors at which the other end would be asked to pause, and to go on.
const PAUSE_THRESHOLDS: u32 = 5 << 16 | 16;

pub struct Genet<H> {
    hardware: H,
    /// Our counts for the two rings. Each gives the next descriptor too, as there are 256.
    received: u16,
    sent: u16,
    has_link: bool,
}

impl<H: Hardware> Genet<H> {
    /// No frame moves until [`Self::follow_link`] finds a link.
    pub fn start(hardware: H, address: MacAddress) -> Self {
        let mut genet = Self { hardware, received: 0, sent: 0, has_link: false };
        genet.reset();
        genet.set_addresses(address);
        for index in 0..DESCRIPTORS {
            genet.describe(INWARD, index, index, (BUFFER_BYTES as u32) << LENGTH_SHIFT | OWNED);
        }
        genet.received = genet.start_ring(INWARD, PAUSE_THRESHOLDS);
        genet.sent = genet.start_ring(OUTWARD, 0);
        genet.hardware.write(INTERRUPT_UNMASK, FRAME_RECEIVED | FRAME_SENT);
        genet
    }

    fn reset(&mut self) {
        let pulses = [
            (FLUSH_CONTROL, HOLD_MAC_IN_RESET),
            // Looping back gives it a clock to reset by, even with no cable.
            (MAC_COMMAND, MAC_RESET | LOOP_BACK),
            (TRANSMIT_FLUSH, 1),
        ];
        let hardware = &mut self.hardware;
        hardware.write(INTERRUPT_MASK, u32::MAX);
        hardware.write(INTERRUPT_CLEAR, u32::MAX);
        hardware.write(PORT_CONTROL, EXTERNAL_GIGABIT_PHY);
        // The firmware may have been booting from the network.
        hardware.change(INWARD.engine(ENGINE_CONTROL), ENGINE_ON, 0);
        hardware.change(OUTWARD.engine(ENGINE_CONTROL), ENGINE_ON, 0);
        for (register, bits) in pulses {
            for value in [0, bits, 0] {
                hardware.write(register, value);
                hardware.pause(RESET_MICROSECONDS);
            }
        }
        hardware.write(LONGEST_FRAME, 1536);
        hardware.change(RECEIVE_CONTROL, 0, ALIGN_FRAMES);
        hardware.write(TRANSMIT_SIZE_CONTROL, 1);
        hardware.change(RGMII_CONTROL, OUT_OF_BAND_OFF, RGMII_ON | NO_CLOCK_DELAY);
    }

    fn set_addresses(&mut self, own: MacAddress) {
        let number =
            |bytes: &[u8]| bytes.iter().fold(0, |number, &byte| number << 8 | u32::from(byte));
        self.hardware.write(MAC_ADDRESS, number(&own[..4]));
        self.hardware.write(MAC_ADDRESS + 4, number(&own[4..]));
        let mut in_use = 0;
        for (index, address) in OTHER_ADDRESSES.iter().chain([&own]).enumerate() {
            self.hardware.write(FILTER_ADDRESSES + 8 * index, number(&address[..2]));
            self.hardware.write(FILTER_ADDRESSES + 8 * index + 4, number(&address[2..]));
            in_use |= FIRST_FILTER >> index;
        }
        self.hardware.write(FILTER_CONTROL, in_use);
    }

    /// The controller's count cannot be cleared, so ours starts from wherever that is.
    fn start_ring(&mut self, side: Side, flow_control: u32) -> u16 {
        let count = self.hardware.read(side.ring(ITS_COUNT)) as u16;
        let place = (usize::from(count) % DESCRIPTORS * DESCRIPTOR_WORDS) as u32;
        let settings = [
            (side.engine(BURST_SIZE), LONGEST_BURST),
            (side.ring(RING_START), 0),
            (side.ring(RING_END), (DESCRIPTORS * DESCRIPTOR_WORDS) as u32 - 1),
            (side.ring(ITS_POINTER), place),
            (side.ring(OUR_POINTER), place),
            (side.ring(OUR_COUNT), count.into()),
            (side.ring(RING_SIZE), (DESCRIPTORS << 16 | BUFFER_BYTES) as u32),
            (side.ring(FRAMES_PER_INTERRUPT), 1),
            (side.ring(FLOW_CONTROL), flow_control),
            (side.engine(RINGS_IN_USE), 1 << QUEUE),
            (side.engine(ENGINE_CONTROL), RING_ON | ENGINE_ON),
        ];
        settings.into_iter().for_each(|(register, value)| self.hardware.write(register, value));
        count
    }

    fn describe(&mut self, side: Side, index: usize, buffer: usize, length_and_flags: u32) {
        let address = self.hardware.address_of(buffer);
        self.hardware.write(side.descriptor(index) + 4, address as u32);
        self.hardware.write(side.descriptor(index) + 8, (address >> 32) as u32);
        self.hardware.write(side.descriptor(index), length_and_flags);
    }

    /// Says whether there is a link, and sets the controller to the speed of a new one.
    pub fn follow_link(&mut self) -> bool {
        let hardware = &mut self.hardware;
        if !phy::has_link(hardware) {
            self.has_link = false;
        } else if !self.has_link
            && let Some(link) = phy::agreed(hardware)
        {
            let duplex = if link.is_full_duplex { 0 } else { HALF_DUPLEX };
            hardware.change(RGMII_CONTROL, 0, RGMII_LINK);
            hardware.write(
                MAC_COMMAND,
                (link.speed as u32) << SPEED_SHIFT | duplex | TRANSMIT | RECEIVE,
            );
            self.has_link = true;
        }
        self.has_link
    }

    /// The oldest good frame. It passes over at most one ringful of bad ones.
    pub fn receive(&mut self) -> Option<Vec<u8>> {
        let waiting =
            (self.hardware.read(INWARD.ring(ITS_COUNT)) as u16).wrapping_sub(self.received);
        (0..usize::from(waiting).min(DESCRIPTORS)).find_map(|_| {
            let index = usize::from(self.received) % DESCRIPTORS;
            let status = self.hardware.read(INWARD.descriptor(index));
            let length = (status >> LENGTH_SHIFT & 0xfff) as usize;
            let is_good = status & (WHOLE_FRAME | RECEIVE_ERRORS) == WHOLE_FRAME
                && (ALIGNMENT_BYTES..=BUFFER_BYTES).contains(&length);
            let frame =
                is_good.then(|| self.hardware.load(index, length).split_off(ALIGNMENT_BYTES));
            self.received = self.received.wrapping_add(1);
            self.hardware.write(INWARD.ring(OUR_COUNT), self.received.into());
            frame
        })
    }

    pub fn has_room(&mut self) -> bool {
        let finished = self.hardware.read(OUTWARD.ring(ITS_COUNT)) as u16;
        usize::from(self.sent.wrapping_sub(finished)) < OUTWARD_BUFFERS
    }

    /// There must be room.
    pub fn send(&mut self, mut frame: Vec<u8>) {
        frame.resize(frame.len().max(SHORTEST_FRAME), 0);
        let buffer = DESCRIPTORS + usize::from(self.sent) % OUTWARD_BUFFERS;
        self.hardware.store(buffer, &frame);
        let flags = WHOLE_FRAME | ADD_CHECKSUM | NO_QUEUE_TAG;
        let index = usize::from(self.sent) % DESCRIPTORS;
        self.describe(OUTWARD, index, buffer, (frame.len() as u32) << LENGTH_SHIFT | flags);
        self.sent = self.sent.wrapping_add(1);
        self.hardware.write(OUTWARD.ring(OUR_COUNT), self.sent.into());
    }
}
