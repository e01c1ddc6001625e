//! Finding keyboards, wherever and whenever they are plugged in.

use crate::{
    A, B, C,
    Speed::{Full, High, Low},
    board::Board,
    device::{Device, Reply},
};

/// One high-speed hub, with the Ethernet chip on its first port.
pub fn pi_3b() -> Device {
    Device::hub(High, 5).with(1, Device::ethernet())
}

#[track_caller]
pub fn assert_types(board: &mut Board, path: &[usize]) {
    assert_eq!(board.tap(path, 0, &[A, B, B, C]), "abbc");
}

#[test]
fn a_keyboard_of_any_speed_works_on_the_controllers_own_port() {
    for speed in [Low, Full, High] {
        let mut board = Board::with(Some(Device::keyboard(speed)));
        assert_types(&mut board, &[]);
        assert_eq!(board.world().dwc2.split_starts, 0);
    }
}

#[test]
fn the_nearest_fast_hub_translates_through_chained_hubs() {
    // A 3B+ has two hubs. On the second is a keyboard with a slow hub built into it.
    let slow_hub = Device::hub(Full, 3).with(2, Device::keyboard(Low));
    let inner = Device::hub(High, 3).with(1, Device::ethernet()).with(3, slow_hub);
    let outer = Device::hub(High, 4).with(1, inner).with(2, Device::keyboard(Low));
    let mut board = Board::with(Some(outer));
    assert_eq!(board.world().keyboards, 2);
    assert_types(&mut board, &[1, 3, 2]);
    assert_types(&mut board, &[2]);

    board.port(&[1]).plug(None);
    board.wait(1000);
    assert_eq!(board.world().keyboards, 1);
    assert_types(&mut board, &[2]);
}

#[test]
fn an_empty_port_sets_no_alarm_and_still_notices_a_keyboard() {
    let mut board = Board::with(None);
    for _ in 0..2 {
        assert_eq!(board.world().alarm, None);
        board.port(&[]).plug(Some(Device::keyboard(Low)));
        board.wait(1000);
        assert_types(&mut board, &[]);
        board.port(&[]).plug(None);
        board.wait(1000);
        assert_eq!(board.world().keyboards, 0);
    }
}

#[test]
fn replugging_never_runs_out_of_addresses() {
    let mut board = Board::with(Some(pi_3b()));
    for round in 0..140 {
        let path = [2 + round % 4];
        board.port(&path).plug(Some(Device::keyboard(Low)));
        board.wait(1000);
        assert_types(&mut board, &path);
        board.port(&path).plug(None);
    }
}

#[test]
fn a_key_that_is_down_when_the_plug_comes_out_stops_repeating() {
    let mut board = Board::with(Some(pi_3b().with(2, Device::keyboard(Low))));
    board.hold(&[2], 0, &[A]);
    assert!(board.wait(1000).len() > 10);
    board.port(&[2]).plug(None);
    assert!(board.wait(2000).len() <= 1);
}

#[test]
fn a_broken_device_is_given_up_and_its_neighbour_works() {
    for fault in [Reply::Silence, Reply::Stall, Reply::Nak] {
        for speed in [Low, High] {
            let broken = Device { fault: Some(fault.clone()), ..Device::keyboard(speed) };
            let mut board =
                Board::with(Some(pi_3b().with(2, broken).with(3, Device::keyboard(Low))));
            board.wait(3000);
            assert_eq!(board.world().keyboards, 1);
            assert_types(&mut board, &[3]);
        }
    }
}

#[test]
fn a_keyboard_that_recovers_is_found_again() {
    let mut board = Board::with(Some(pi_3b().with(2, Device::keyboard(Low))));
    for path in [&[2][..], &[]] {
        board.device(path).fault = Some(Reply::Silence);
        board.wait(3000);
        assert_eq!(board.world().keyboards, 0);
        board.device(path).fault = None;
        board.wait(7000);
        assert_types(&mut board, &[2]);
    }
}

#[test]
fn a_burst_of_noise_loses_no_keys() {
    let mut board = Board::with(Some(pi_3b().with(2, Device::keyboard(Low))));
    for _ in 0..20 {
        board.world().dwc2.noise = 2;
        assert_types(&mut board, &[2]);
    }
}

#[test]
fn no_damage_to_a_descriptor_stops_the_driver() {
    let length = Device::keyboard(Full).configuration.len();
    let mut board = Board::with(Some(pi_3b()));
    // The model itself objects to being polled at a wrong endpoint or with a wrong interface.
    let lengths_and_kinds = [0, 1, 2, 3, 9, 10, 18, 19, 27, 28, 34, 43, 44, length - 7, length - 6];
    for place in lengths_and_kinds {
        for byte in [0, 1, 0xff] {
            let mut keyboard = Device::keyboard(Full);
            keyboard.configuration[place] = byte;
            board.port(&[2]).plug(Some(keyboard));
            board.wait(1500);
        }
    }
    board.port(&[2]).plug(Some(Device::keyboard(Full)));
    board.wait(1500);
    assert_types(&mut board, &[2]);
}
