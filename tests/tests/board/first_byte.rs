//! Input that arrives while the kernel is setting the UART up.

use scute_tests::{Debugger, Pi, Setup, Watch, wait_until};

use crate::{UART_DATA, UART_FLAGS};

const UART_CONTROL: u64 = UART_DATA + 0x30;
const ENABLED: u32 = 1;
const NOTHING_RECEIVED: u32 = 1 << 4;

fn switch_on() -> (Pi, Debugger) {
    let (pi, mut debugger) = Setup::new().switch_on_in_debugger();
    debugger.watch(&[Watch::Any(UART_DATA, 0x48)]);
    (pi, debugger)
}

fn deliver(pi: &mut Pi, debugger: &mut Debugger, text: &str) {
    pi.send(text);
    wait_until("the UART had a byte", || debugger.read(UART_FLAGS) & NOTHING_RECEIVED == 0);
}

#[test]
fn a_byte_is_kept_whichever_two_accesses_it_comes_between() {
    for accesses in 1.. {
        let (mut pi, mut debugger) = switch_on();
        (0..accesses).for_each(|_| _ = debugger.run());
        let is_set_up = debugger.read(UART_CONTROL) & ENABLED != 0;
        deliver(&mut pi, &mut debugger, "1");
        debugger.release();
        pi.wait_for_prompt();
        assert_eq!(pi.value("23"), "123", "before access {accesses}");
        if is_set_up {
            break;
        }
    }
}

/// Each stop gives QEMU time to deliver more.
#[test]
fn input_that_is_already_flowing_is_kept_however_slow_the_kernel_is() {
    let (mut pi, mut debugger) = switch_on();
    deliver(&mut pi, &mut debugger, "123456789012345678901234567890");
    while debugger.read(UART_CONTROL) & ENABLED == 0 {
        debugger.run();
    }
    debugger.release();
    pi.wait_for_prompt();
    assert_eq!(pi.value("1"), "1234567890123456789012345678901");
}
