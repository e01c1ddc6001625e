//! The mailbox, which carries messages to the firmware on the GPU and back.
//!
//! A message is a list of tags. Each has a few words, which the firmware overwrites with its
//! answer. This works with the MMU on or off.

use core::sync::atomic::{
    AtomicBool, AtomicU32,
    Ordering::{Relaxed, SeqCst},
    compiler_fence,
};

use aarch64_cpu::asm::barrier;
use tock_registers::{
    interfaces::{Readable, Writeable},
    register_bitfields, register_structs,
    registers::{ReadOnly, WriteOnly},
};

use super::timer;
use crate::{
    chip::Device,
    memory::uncached::{self, UNCACHED},
};

register_bitfields![u32, STATUS [EMPTY 30, FULL 31]];

register_structs! {
    Registers {
        (0x00 => reply: ReadOnly<u32>),
        (0x04 => _gap0),
        (0x18 => reply_status: ReadOnly<u32, STATUS::Register>),
        (0x1c => _gap1),
        (0x20 => request: WriteOnly<u32>),
        (0x24 => _gap2),
        (0x38 => request_status: ReadOnly<u32, STATUS::Register>),
        (0x3c => @END),
    }
}

const PROPERTY_CHANNEL: u32 = 8;
const ANSWERED: u32 = 1 << 31;
const PATIENCE_MICROSECONDS: u64 = 2_000_000;
const HEADER_WORDS: usize = 2;
const TAG_HEADER_WORDS: usize = 3;
const END_TAG: u32 = 0;

static IS_EXCHANGING: AtomicBool = AtomicBool::new(false);

/// Sends one tag and returns its words as answered.
pub fn ask<const N: usize>(tag: u32, mut words: [u32; N]) -> Option<[u32; N]> {
    exchange(&mut [(tag, &mut words)])?;
    Some(words)
}

/// Sends several tags in one message. `None` unless every one is answered.
pub fn exchange(tags: &mut [(u32, &mut [u32])]) -> Option<()> {
    let message = &UNCACHED.mailbox;
    compose(message, tags);
    IS_EXCHANGING.store(true, Relaxed);
    let reply = post(uncached::bus_address(message))
        .and_then(|letter| timer::wait_for(PATIENCE_MICROSECONDS, || take_reply() == Some(letter)));
    compiler_fence(SeqCst);
    IS_EXCHANGING.store(false, Relaxed);
    reply?;
    barrier::dsb(barrier::SY);
    if message[1].load(Relaxed) != ANSWERED {
        return None;
    }

    let mut position = HEADER_WORDS;
    for (_, words) in tags {
        position += TAG_HEADER_WORDS;
        // QEMU marks unknown tags as answered, but with a length of zero.
        if message[position - 1].load(Relaxed) <= ANSWERED {
            return None;
        }
        for word in words.iter_mut() {
            *word = message[position].load(Relaxed);
            position += 1;
        }
    }
    Some(())
}

/// Sends a short message that the firmware takes its time over, and does not wait for the answer.
/// Call it only when [`is_errand_done`].
pub fn send_errand(tags: &[(u32, &mut [u32])]) -> Option<()> {
    compose(&UNCACHED.mailbox_errand, tags);
    post(uncached::bus_address(&UNCACHED.mailbox_errand)).map(drop)
}

/// It goes by the mark that the firmware leaves in the message, as any exchange may have thrown
/// the reply away.
pub fn is_errand_done() -> bool {
    let [length, status, ..] = &UNCACHED.mailbox_errand;
    length.load(Relaxed) == 0 || status.load(Relaxed) & ANSWERED != 0
}

/// Like [`send_errand`], but for an interrupt handler, which may have come in the middle of an
/// exchange. That passes over this reply, as over any but its own. Says whether there was room.
pub fn send_notice(tag: u32, word: u32) -> bool {
    // Replies that nobody took would in the end fill the mailbox, and hold the firmware up.
    if !IS_EXCHANGING.load(Relaxed) {
        while take_reply().is_some() {}
    }
    let has_room = !registers().request_status.is_set(STATUS::FULL);
    if has_room {
        compose(&UNCACHED.mailbox_notice, &[(tag, &mut [word])]);
        barrier::dsb(barrier::SY);
        registers().request.set(uncached::bus_address(&UNCACHED.mailbox_notice) | PROPERTY_CHANNEL);
    }
    has_room
}

pub fn is_notice_answered() -> bool {
    UNCACHED.mailbox_notice[1].load(Relaxed) & ANSWERED != 0
}

fn compose(message: &[AtomicU32], tags: &[(u32, &mut [u32])]) {
    let mut length = HEADER_WORDS;
    let mut append = |&word: &u32| {
        message[length].store(word, Relaxed);
        length += 1;
    };
    for (tag, words) in tags {
        [*tag, size_of_val(*words) as u32, 0].iter().chain(words.iter()).for_each(&mut append);
    }
    append(&END_TAG);
    message[0].store(4 * length as u32, Relaxed);
    message[1].store(0, Relaxed);
}

/// Gives the word that the firmware will reply with.
fn post(bus_address: u32) -> Option<u32> {
    // A reply that came too late for an earlier message must not pass for this one's.
    while take_reply().is_some() {}
    timer::wait_for(PATIENCE_MICROSECONDS, || !registers().request_status.is_set(STATUS::FULL))?;
    barrier::dsb(barrier::SY);
    let letter = bus_address | PROPERTY_CHANNEL;
    registers().request.set(letter);
    Some(letter)
}

fn take_reply() -> Option<u32> {
    (!registers().reply_status.is_set(STATUS::EMPTY)).then(|| registers().reply.get())
}

fn registers() -> &'static Registers {
    // SAFETY: `Registers` is the mailbox's layout.
    unsafe { Device::Mailbox.registers() }
}
