//! The mailbox, which carries messages to the firmware on the GPU and back.
//!
//! A message is a list of tags. Each has a few words, which the firmware overwrites with its
//! answer. This works with the MMU on or off.

use core::sync::atomic::Ordering::Relaxed;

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

/// Sends one tag and returns its words as answered.
pub fn ask<const N: usize>(tag: u32, mut words: [u32; N]) -> Option<[u32; N]> {
    exchange(&mut [(tag, &mut words)])?;
    Some(words)
}

/// Sends several tags in one message. `None` unless every one is answered.
pub fn exchange(tags: &mut [(u32, &mut [u32])]) -> Option<()> {
    const HEADER_WORDS: usize = 2;
    const TAG_HEADER_WORDS: usize = 3;
    const END_TAG: u32 = 0;
    let message = &UNCACHED.mailbox;

    let mut length = HEADER_WORDS;
    let mut append = |&word: &u32| {
        message[length].store(word, Relaxed);
        length += 1;
    };
    for (tag, words) in tags.iter() {
        [*tag, size_of_val(*words) as u32, 0].iter().chain(words.iter()).for_each(&mut append);
    }
    append(&END_TAG);
    message[0].store(4 * length as u32, Relaxed);
    message[1].store(0, Relaxed);

    deliver()?;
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

fn deliver() -> Option<()> {
    // SAFETY: `Registers` is the mailbox's layout.
    let mailbox: &Registers = unsafe { Device::Mailbox.registers() };
    let has_reply = || !mailbox.reply_status.is_set(STATUS::EMPTY);
    let has_room = || !mailbox.request_status.is_set(STATUS::FULL);
    let letter = uncached::bus_address(&UNCACHED.mailbox) | PROPERTY_CHANNEL;

    // A reply that came too late for an earlier message must not pass for this one's.
    while has_reply() {
        mailbox.reply.get();
    }
    timer::wait_for(PATIENCE_MICROSECONDS, has_room)?;
    barrier::dsb(barrier::SY);
    mailbox.request.set(letter);
    timer::wait_for(PATIENCE_MICROSECONDS, || has_reply() && mailbox.reply.get() == letter)?;
    barrier::dsb(barrier::SY);
    Some(())
}
