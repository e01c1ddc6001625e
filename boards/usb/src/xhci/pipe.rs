//! One pipe's queue of transfers, and the ring that they go on (section 4.11.2).

use alloc::{collections::VecDeque, vec, vec::Vec};
use core::cell::{Cell, RefCell};

use super::{
    context,
    memory::{PAGE_BYTES, Page, Pool},
    ring::Ring,
    trb::{CONTROL, Outcome, Trb},
};
use crate::{
    Error, Request, Result,
    descriptor::{Endpoint, Kind},
    host::{LONGEST_QUEUE, LONGEST_TRANSFER, Speed, Transfer},
};

const _: () = assert!(LONGEST_TRANSFER <= PAGE_BYTES);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Stack,
    /// Nobody collects the result.
    Driver,
}

pub struct Queue {
    pub endpoint: Endpoint,
    /// While its ring is being stopped, a doorbell would start it again.
    pub is_paused: Cell<bool>,
    speed: Speed,
    ring: RefCell<Ring>,
    under_way: RefCell<VecDeque<UnderWay>>,
    results: RefCell<VecDeque<Result<Vec<u8>>>>,
    has_failed: Cell<bool>,
}

struct UnderWay {
    owner: Owner,
    /// The addresses of its entries in the ring.
    entries: Vec<u64>,
    /// The one whose event tells the shortfall.
    data_entry: u64,
    buffer: Page,
    inward_length: usize,
    shortfall: usize,
}

impl Queue {
    pub fn new(endpoint: Endpoint, speed: Speed, pool: &Pool) -> Result<Self> {
        Ok(Self {
            endpoint,
            is_paused: false.into(),
            speed,
            ring: Ring::new(pool)?.into(),
            under_way: RefCell::default(),
            results: RefCell::default(),
            has_failed: false.into(),
        })
    }

    /// See [`Ring::end`].
    pub fn ring_end(&self) -> u64 {
        self.ring.borrow().end()
    }

    /// The doorbell is left to the caller.
    pub fn submit(&self, transfer: Transfer, owner: Owner, pool: &Pool) -> Result<()> {
        let (request, inward_length, data) = match transfer {
            Transfer::Ask(request, length) => (Some(request), Some(length), Vec::new()),
            Transfer::Tell(request, data) => (Some(request), None, data),
            Transfer::In(length) => (None, Some(length), Vec::new()),
            Transfer::Out(data) => (None, None, data),
        };
        let length = inward_length.unwrap_or(data.len());
        let is_inward = inward_length.is_some();
        let suits_pipe = match request {
            Some(_) => self.endpoint.kind == Kind::Control,
            None => self.endpoint.kind != Kind::Control && is_inward == self.endpoint.is_inward(),
        };
        let queued = self.under_way.borrow().len() + self.results.borrow().len();
        if !suits_pipe || length > self.longest() || queued >= LONGEST_QUEUE || self.is_paused.get()
        {
            return Err(Error::Failed);
        }

        let buffer = pool.page()?;
        buffer.store_bytes(&data);
        let entries = match request {
            Some(request) => stages(request, is_inward, buffer.address, length),
            None => vec![self.single_entry(buffer.address, length)],
        };
        let entries = self.ring.borrow_mut().push(&entries);
        self.under_way.borrow_mut().push_back(UnderWay {
            owner,
            data_entry: entries[usize::from(request.is_some())],
            entries,
            buffer,
            inward_length: inward_length.unwrap_or(0),
            shortfall: 0,
        });
        Ok(())
    }

    fn longest(&self) -> usize {
        match self.endpoint.kind {
            Kind::Isochronous => context::bytes_at_once(&self.endpoint, self.speed),
            _ => LONGEST_TRANSFER,
        }
        .min(LONGEST_TRANSFER)
    }

    fn single_entry(&self, buffer: u64, length: usize) -> Trb {
        let mut control = CONTROL::EVENT_AT_END::SET
            + CONTROL::EVENT_IF_SHORT.val(self.endpoint.is_inward().into());
        if self.endpoint.kind == Kind::Isochronous {
            let extra_packets = length.saturating_sub(1) / usize::from(self.endpoint.packet_size);
            control += CONTROL::KIND::Isochronous + CONTROL::AS_SOON_AS_POSSIBLE::SET;
            control += CONTROL::EXTRA_PACKETS.val(extra_packets as u32);
        } else {
            control += CONTROL::KIND::Normal;
        }
        Trb::new(control, buffer, length)
    }

    pub fn on_event(&self, event: Trb) {
        let outcome = event.outcome();
        let is_named = |transfer: &UnderWay| transfer.entries.contains(&event.parameter);
        let named = self.under_way.borrow().iter().position(is_named);
        match (outcome, named) {
            (Outcome::Stopped | Outcome::RanDry, _) => {}
            (_, Some(older)) => {
                // Only isochronous packets are ever passed over.
                (0..older).for_each(|_| self.end_oldest(Err(Error::Failed)));
                self.advance_oldest(event);
            }
            // Some controllers report a short transfer twice.
            (Outcome::Success | Outcome::ShortPacket, None) => {}
            // And some errors name no entry.
            (_, None) if event.parameter == 0 => self.end_oldest(Err(Error::Failed)),
            (_, None) => {}
        }
    }

    fn advance_oldest(&self, event: Trb) {
        let mut under_way = self.under_way.borrow_mut();
        let Some(transfer) = under_way.front_mut() else { return };
        if event.parameter == transfer.data_entry && transfer.shortfall == 0 {
            transfer.shortfall = event.shortfall();
        }
        let is_last = transfer.entries.last() == Some(&event.parameter);
        drop(under_way);
        match event.outcome() {
            Outcome::Success | Outcome::ShortPacket if is_last => self.end_oldest(Ok(())),
            Outcome::Success | Outcome::ShortPacket => {}
            Outcome::Stall => self.end_oldest(Err(Error::Refused)),
            _ => self.end_oldest(Err(Error::Failed)),
        }
    }

    fn end_oldest(&self, result: Result<()>) {
        let Some(transfer) = self.under_way.borrow_mut().pop_front() else { return };
        self.has_failed.set(self.has_failed.get() || result == Err(Error::Failed));
        if transfer.owner == Owner::Stack {
            let length = transfer.inward_length.saturating_sub(transfer.shortfall);
            let data = result.map(|()| transfer.buffer.load_bytes(length));
            self.results.borrow_mut().push_back(data);
        }
    }

    pub fn collect(&self) -> Option<Result<Vec<u8>>> {
        self.results.borrow_mut().pop_front()
    }

    pub fn has_under_way(&self, owner: Owner) -> bool {
        self.under_way.borrow().iter().any(|transfer| transfer.owner == owner)
    }

    /// Whether a transaction may have been begun and never finished.
    pub fn is_unsettled(&self) -> bool {
        self.has_failed.get() || !self.under_way.borrow().is_empty()
    }

    /// The controller must have been sent past them.
    pub fn drop_transfers(&self) {
        self.under_way.take();
        self.results.take();
        self.has_failed.set(false);
    }
}

/// A control request has an entry for each of its stages.
fn stages(request: Request, is_inward: bool, buffer: u64, length: usize) -> Vec<Trb> {
    let data_stage = match (length, is_inward) {
        (0, _) => CONTROL::DATA_STAGE::Absent,
        (_, true) => CONTROL::DATA_STAGE::Inward,
        (_, false) => CONTROL::DATA_STAGE::Outward,
    };
    let setup = CONTROL::KIND::Setup + CONTROL::IMMEDIATE::SET + data_stage;
    let mut stages = vec![Trb::new(setup, u64::from_le_bytes(request.setup(length)), 8)];
    let receives = is_inward && length > 0;
    if length > 0 {
        // Only this event tells how much came. Circle asks for none, and so never knows.
        let data =
            CONTROL::INWARD.val(receives.into()) + CONTROL::EVENT_IF_SHORT.val(receives.into());
        stages.push(Trb::new(CONTROL::KIND::Data + data, buffer, length));
    }
    let status = CONTROL::INWARD.val((!receives).into()) + CONTROL::EVENT_AT_END::SET;
    stages.push(Trb::new(CONTROL::KIND::Status + status, 0, 0));
    stages
}
