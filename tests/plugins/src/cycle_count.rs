//! Tells the model of cycles what the guest does, while someone is connected to its socket.

use std::ffi::c_uint;
use std::io::{Read, Write};
use std::os::unix::net::UnixListener;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;

use crate::cycles::Model;
use crate::qemu::*;

/// A block's callback is given one word, with its address below its count of instructions.
const ADDRESS_BITS: u32 = 48;
const ADDRESS_MASK: u64 = (1 << ADDRESS_BITS) - 1;

static MODEL: Model = Model::cold();
static IS_ON: AtomicBool = AtomicBool::new(false);

/// It greets a connection with an empty line. At the end of the input, it sends the two counts.
pub fn install(id: Id, socket: &str) {
    let listener = UnixListener::bind(socket).expect("the socket's folder is there");
    thread::spawn(move || -> std::io::Result<()> {
        let (mut stream, _) = listener.accept()?;
        IS_ON.store(true, Relaxed);
        writeln!(stream)?;
        stream.read_to_end(&mut Vec::new())?;
        IS_ON.store(false, Relaxed);
        let (instructions, cycles) = MODEL.counts();
        write!(stream, "{instructions} {cycles}")
    });
    // SAFETY: `id` is this plugin's, and the callback has the type that QEMU expects.
    unsafe { qemu_plugin_register_vcpu_tb_trans_cb(id, on_translation) };
}

extern "C" fn on_translation(_: Id, block: Block) {
    // SAFETY: the block is QEMU's for the length of this call, and has that many instructions.
    unsafe {
        let count = qemu_plugin_tb_n_insns(block);
        // Linux, which the peers run under, has addresses with the top bits set.
        let address = qemu_plugin_tb_vaddr(block) & ADDRESS_MASK;
        let description = count << ADDRESS_BITS | address as usize;
        qemu_plugin_register_vcpu_tb_exec_cb(block, on_block, NO_REGISTERS, description);
        for instruction in (0..count).map(|index| qemu_plugin_tb_get_insn(block, index)) {
            qemu_plugin_register_vcpu_mem_cb(instruction, on_access, NO_REGISTERS, ACCESSES, 0);
        }
    }
}

extern "C" fn on_block(_: c_uint, description: usize) {
    if IS_ON.load(Relaxed) {
        let description = description as u64;
        MODEL.run(description & ADDRESS_MASK, description >> ADDRESS_BITS);
    }
}

extern "C" fn on_access(_: c_uint, _: u32, address: u64, _: usize) {
    if IS_ON.load(Relaxed) {
        MODEL.access(address);
    }
}
