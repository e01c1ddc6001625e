//! The Pi 4's extra UARTs, which QEMU lacks: their driver against plain memory, and their queues
//! against a model of a FIFO.

#[allow(dead_code, reason = "some of it is only for the console")]
#[path = "../src/drivers/pl011.rs"]
mod pl011;

use std::{
    cell::{Cell, RefCell},
    collections::VecDeque,
    iter,
};

use pl011::Pl011;
use scute_hal::serial_port::{Queues, RECEIVE_QUEUE, Received, SEND_QUEUE, Uart};

const FIFO: usize = 16;

#[test]
fn the_driver_sets_the_datasheets_divisors_and_reads_its_flags() {
    let words = [const { Cell::new(0u32) }; size_of::<Pl011>() / 4];
    let register = |offset: usize| &words[offset / 4];
    // SAFETY: a `Pl011` is so many 32-bit cells.
    let uart: &Pl011 = unsafe { &*words.as_ptr().cast() };
    for (baud, divisor) in
        [(300, [10000, 0]), (9600, [312, 32]), (115_200, [26, 3]), (3_000_000, [1, 0])]
    {
        assert!(uart.set_speed(baud));
        assert_eq!([0x24, 0x28].map(|offset| register(offset).get()), divisor);
    }
    uart.set_format();
    uart.enable();
    uart.choose_interrupts(true);
    assert_eq!([0x2c, 0x30, 0x38].map(|offset| register(offset).get()), [0x70, 0x301, 0x70]);

    // Its flags say that there is always another byte, here with a framing error and an overrun.
    register(0).set(0x941);
    let mut queues = Queues::empty();
    queues.serve(uart);
    assert!(queues.waiting() == 0 && queues.take_lost() > 0);
    register(0x18).set(0x38);
    assert!(uart.receive().is_none() && !uart.try_send(1) && uart.is_sending());
    uart.stop();
    assert_eq!([0x30, 0x38].map(|offset| register(offset).get()), [0, 0]);
}

#[derive(Default)]
struct Model {
    coming: RefCell<VecDeque<u8>>,
    going: RefCell<VecDeque<u8>>,
    interrupts_to_send: Cell<bool>,
}

impl Uart for Model {
    fn receive(&self) -> Option<Received> {
        let byte = self.coming.borrow_mut().pop_front()?;
        Some(Received { byte: Some(byte), follows_overrun: false })
    }

    fn try_send(&self, byte: u8) -> bool {
        let mut going = self.going.borrow_mut();
        (going.len() < FIFO).then(|| going.push_back(byte)).is_some()
    }

    fn is_sending(&self) -> bool {
        !self.going.borrow().is_empty()
    }

    fn choose_interrupts(&self, has_more_to_send: bool) {
        self.interrupts_to_send.set(has_more_to_send);
    }

    fn stop(&self) {}
}

fn pattern(length: usize) -> Vec<u8> {
    (0..length).map(|index| (index % 251) as u8).collect()
}

#[test]
fn output_is_fed_to_a_slow_line_by_interrupt() {
    let (uart, mut queues) = (Model::default(), Queues::empty());
    let message = pattern(2 * SEND_QUEUE);
    assert_eq!(queues.send(&uart, &message), SEND_QUEUE);
    let mut line = Vec::new();
    while queues.unsent(&uart) > 0 {
        line.push(uart.going.borrow_mut().pop_front().expect("the FIFO has run dry"));
        if uart.interrupts_to_send.get() && uart.going.borrow().len() == FIFO / 4 {
            queues.serve(&uart);
        }
    }
    assert_eq!(line, message[..SEND_QUEUE]);
    assert!(!uart.interrupts_to_send.get());
}

#[test]
fn input_that_nobody_reads_keeps_its_newest_and_counts_the_rest() {
    let (uart, mut queues) = (Model::default(), Queues::empty());
    let message = pattern(RECEIVE_QUEUE + 100);
    for (index, burst) in message.chunks(FIFO).enumerate() {
        uart.coming.borrow_mut().extend(burst);
        assert_eq!(queues.serve(&uart), index == 0, "only the first wakes the reader");
    }
    assert_eq!([queues.take_lost(), queues.take_lost()], [100, 0]);
    assert!(iter::from_fn(|| queues.take()).eq(message[100..].iter().copied()));
}
