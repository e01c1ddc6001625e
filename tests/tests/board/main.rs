//! What a real board does and QEMU does not, brought about by a debugger, a plugin or a loader.

mod caches;
mod card;
mod edge_interrupt;
mod erratum;
mod first_byte;
mod random_ram;
mod selftest;
mod slow_line;
mod sound;
mod start_up;
mod xhci;

use std::fs;

const LOAD_ADDRESS: u64 = 0x80000;
/// Where a Pi 3 has its devices.
const DEVICES: u64 = 0x3f00_0000;
const GPIO_SET: u64 = DEVICES + 0x20_001c;
const GPIO_CLEAR: u64 = DEVICES + 0x20_0028;
const UART_DATA: u64 = DEVICES + 0x20_1000;
const UART_FLAGS: u64 = UART_DATA + 0x18;
/// RAM that holds no instruction.
const NO_CODE: u64 = 0x1000;

fn kernel_words() -> Vec<u32> {
    let image = fs::read(scute_tests::root().join("target/kernel8.img")).unwrap();
    image
        .chunks(4)
        .map(|word| word.iter().rfold(0, |sum, &byte| sum << 8 | u32::from(byte)))
        .collect()
}
