//! Slow keyboards behind a fast hub, when the driver is late or the bus is noisy.

use crate::{
    A, B, C,
    Speed::{Full, Low},
    board::Board,
    device::Device,
    plugs::assert_types,
};

#[test]
fn no_key_is_lost_however_late_each_step_is() {
    for speed in [Low, Full] {
        let mut board = Board::with(Some(Device::pi_3b().with(3, Device::keyboard(speed))));
        for latency in [0, 7, 60, 130, 400, 3000] {
            board.world().latency = latency;
            let typed = board.tap(&[3], 0, &[A, B, B, C]) + &board.wait(3000);
            assert_eq!(typed, "abbc", "with each step {latency} µs late");
        }
        assert!(board.world().dwc2.split_starts > 1000);
    }
}

#[test]
fn abandoned_splits_do_not_fill_the_hub() {
    let mut board = Board::with(Some(Device::pi_3b().with(2, Device::keyboard(Low))));
    // Its polls are given up on, and then the requests that try to bring it back.
    board.world().dwc2.spoils_completions = true;
    board.wait(3000);
    assert_eq!(board.keyboards(), 0);
    assert_eq!(board.device(&[]).state.translator.buffers_in_use(), 0);

    board.world().dwc2.spoils_completions = false;
    board.wait(7000);
    assert_types(&mut board, &[2]);
}

#[test]
fn a_split_is_cleared_later_if_noise_spoils_the_request_to_clear_it() {
    let two_keyboards =
        || Device::pi_3b().with(2, Device::keyboard(Low)).with(3, Device::keyboard(Low));
    for (noise, cleared) in [(2, 0), (3, 1), (6, 1)] {
        let mut board = Board::with(Some(two_keyboards()));
        board.world().dwc2.noise_after_start = noise;
        board.wait(100);
        assert_eq!(board.device(&[]).state.translator.cleared, cleared);
        assert_types(&mut board, &[2]);
        assert_types(&mut board, &[3]);
    }
}
