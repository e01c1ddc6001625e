//! A card whose transfers time out, as the first ones on a Pi 4 sometimes do.

use scute_tests::{Card, Setup, Watch};

use crate::DEVICES;

const COMMAND: u64 = DEVICES + 0x30_000c;
const EVENTS: u64 = DEVICES + 0x30_0030;
const HAS_DATA: u32 = 1 << 21;
const DATA_TIMED_OUT: u32 = 1 << 20 | 1 << 15;

fn banner_after(failures: u32) -> String {
    let card = Card::new();
    let (mut pi, mut debugger) = Setup::new().card(&card).switch_on_in_debugger();
    for _ in 0..failures {
        debugger.watch(&[Watch::Write(COMMAND)]);
        debugger.run();
        while debugger.value_to_store() & HAS_DATA == 0 {
            debugger.run();
        }
        // The driver looks once to see that there is news, and again to see what it is.
        debugger.watch(&[Watch::Read(EVENTS)]);
        for _ in 0..2 {
            debugger.run();
            debugger.answer_load(DATA_TIMED_OUT);
        }
    }
    debugger.release();
    pi.wait_for_prompt()
}

#[test]
fn a_transfer_gets_three_tries() {
    let banner = banner_after(2);
    assert!(!banner.contains("No files"), "{banner}");
    let banner = banner_after(3);
    assert!(banner.contains("No files: the card reported a fault"), "{banner}");
}
