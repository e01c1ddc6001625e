//! The edges that a program writes to a pin which it watches.

use std::sync::atomic::Ordering::SeqCst;

use scute_hal::{Board, pins::Edge};
use scute_hosted::{Desktop, Ending, Terminal};

fn levels(board: &mut Board) -> Vec<bool> {
    std::iter::from_fn(|| board.pins.take_edge()).map(|event| event.level).collect()
}

fn was_nudged(board: &Board) -> bool {
    board.attention.tripwire.swap(0, SeqCst) == usize::MAX
}

fn run(kernel: fn(Board) -> !) {
    assert_eq!(Desktop::new(&Terminal::recording()).run(kernel), Ending::Halted(0));
}

#[test]
fn each_is_reported_once_with_a_nudge() {
    run(|mut board| {
        assert!(board.pins.watch(40, Edge::Both, 0).is_err());
        board.pins.watch(17, Edge::Both, 0).unwrap();
        board.pins.write(18, true).unwrap();
        assert!(!was_nudged(&board));
        for level in [true, true, false, false, true] {
            board.pins.write(17, level).unwrap();
        }
        assert!(was_nudged(&board));
        assert_eq!(levels(&mut board), [true, false, true]);

        board.pins.unwatch(17);
        board.pins.write(17, false).unwrap();
        assert_eq!((levels(&mut board), board.pins.take_lost_edges()), (vec![], 0));
        board.power.halt(0)
    });
}

#[test]
fn a_pin_that_settles_ends_an_idle() {
    const DEBOUNCE: u64 = 20_000;
    const HANG: u64 = 60_000_000;
    run(|mut board| {
        board.pins.watch(17, Edge::Rising, DEBOUNCE).unwrap();
        board.pins.write(17, true).unwrap();
        board.clock.idle(Some(HANG));
        assert!(was_nudged(&board));
        let event = board.pins.take_edge().unwrap();
        assert!((event.microseconds + DEBOUNCE..HANG).contains(&board.clock.microseconds()));
        board.power.halt(0)
    });
}
