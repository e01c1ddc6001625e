//! The part of QEMU's plugin interface that is used, and of the GLib that QEMU brings with it.

use std::ffi::{CStr, c_char, c_int, c_uint, c_void};

pub type Id = u64;
/// A run of instructions that QEMU has just translated.
pub type Block = *const c_void;
pub type Instruction = *const c_void;
/// Its arguments are the core, and the number that was given when it was registered.
pub type OnRun = extern "C" fn(c_uint, usize);
/// Between those two it has a description of the access, and its address.
pub type OnAccess = extern "C" fn(c_uint, u32, u64, usize);

pub const NO_REGISTERS: c_int = 0;
pub const READS_REGISTERS: c_int = 1;
pub const STORES: c_int = 2;
pub const ACCESSES: c_int = 3;

#[repr(C)]
struct Array<T> {
    items: *const T,
    length: c_uint,
}

#[repr(C)]
struct Register {
    handle: *const c_void,
    name: *const c_char,
    feature: *const c_char,
}

unsafe extern "C" {
    pub fn qemu_plugin_register_vcpu_tb_trans_cb(id: Id, callback: extern "C" fn(Id, Block));
    pub fn qemu_plugin_register_atexit_cb(id: Id, callback: extern "C" fn(Id, usize), data: usize);
    pub fn qemu_plugin_register_vcpu_tb_exec_cb(block: Block, f: OnRun, flags: c_int, data: usize);
    pub fn qemu_plugin_register_vcpu_insn_exec_cb(
        instruction: Instruction,
        callback: OnRun,
        flags: c_int,
        data: usize,
    );
    pub fn qemu_plugin_register_vcpu_mem_cb(
        instruction: Instruction,
        callback: OnAccess,
        flags: c_int,
        kinds: c_int,
        data: usize,
    );
    pub fn qemu_plugin_tb_vaddr(block: Block) -> u64;
    pub fn qemu_plugin_tb_n_insns(block: Block) -> usize;
    pub fn qemu_plugin_tb_get_insn(block: Block, index: usize) -> Instruction;
    pub fn qemu_plugin_insn_haddr(instruction: Instruction) -> *const u32;
    pub safe fn qemu_plugin_mem_size_shift(access: u32) -> c_uint;

    fn qemu_plugin_get_registers() -> *mut Array<Register>;
    fn qemu_plugin_read_register(handle: *const c_void, bytes: *mut Array<u8>);
    fn g_array_unref(array: *mut Array<Register>);
    fn g_byte_array_new() -> *mut Array<u8>;
    fn g_byte_array_unref(array: *mut Array<u8>);
}

/// The handles of x0 to x30.
///
/// # Safety
///
/// Call it from a callback of a running core.
pub unsafe fn general_registers() -> Vec<usize> {
    // SAFETY: QEMU gives an array that is ours to free, whose names outlive it.
    unsafe {
        let array = qemu_plugin_get_registers();
        let all = std::slice::from_raw_parts((*array).items, (*array).length as usize);
        let handle = |name: String| {
            let is_named = |it: &&Register| CStr::from_ptr(it.name).to_bytes() == name.as_bytes();
            all.iter().find(is_named).expect("the guest is AArch64").handle.expose_provenance()
        };
        let handles = (0..31).map(|number| handle(format!("x{number}"))).collect();
        g_array_unref(array);
        handles
    }
}

/// # Safety
///
/// Call it from a callback that `READS_REGISTERS`, with one of the `general_registers`.
pub unsafe fn read_register(handle: usize) -> u64 {
    // SAFETY: QEMU fills the new array, whose length is checked before it is read.
    unsafe {
        let bytes = g_byte_array_new();
        qemu_plugin_read_register(std::ptr::with_exposed_provenance(handle), bytes);
        assert_eq!((*bytes).length, 8);
        let value = u64::from_le_bytes((*bytes).items.cast::<[u8; 8]>().read());
        g_byte_array_unref(bytes);
        value
    }
}
