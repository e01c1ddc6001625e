//! Finding keyboards, wherever and whenever they are plugged in.

use scute_hal::Driver;

use crate::{
    A, B, C,
    Speed::{Full, High, Low},
    board::Board,
    device::{Device, Reply},
    real,
};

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
    let inner = Device::hub(High, 3).with(1, Device::printer()).with(3, slow_hub);
    let outer = Device::hub(High, 4).with(1, inner).with(2, Device::keyboard(Low));
    let mut board = Board::with(Some(outer));
    assert_eq!(board.keyboards(), 2);
    assert_types(&mut board, &[1, 3, 2]);
    assert_types(&mut board, &[2]);

    board.port(&[1]).plug(None);
    board.wait(1000);
    assert_eq!(board.keyboards(), 1);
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
        assert_eq!(board.keyboards(), 0);
    }
}

#[test]
fn replugging_never_runs_out_of_addresses() {
    let mut board = Board::with(Some(Device::pi_3b()));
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
    let mut board = Board::with(Some(Device::pi_3b().with(2, Device::keyboard(Low))));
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
                Board::with(Some(Device::pi_3b().with(2, broken).with(3, Device::keyboard(Low))));
            board.wait(3000);
            assert_eq!(board.keyboards(), 1);
            assert_types(&mut board, &[3]);
        }
    }
}

#[test]
fn a_keyboard_that_recovers_is_found_again() {
    let mut board = Board::with(Some(Device::pi_3b().with(2, Device::keyboard(Low))));
    for path in [&[2][..], &[]] {
        board.device(path).fault = Some(Reply::Silence);
        board.wait(3000);
        assert_eq!(board.keyboards(), 0);
        board.device(path).fault = None;
        board.wait(7000);
        assert_types(&mut board, &[2]);
    }
}

#[test]
fn a_burst_of_noise_loses_no_keys() {
    let mut board = Board::with(Some(Device::pi_3b().with(2, Device::keyboard(Low))));
    for _ in 0..20 {
        board.world().dwc2.noise = 2;
        assert_types(&mut board, &[2]);
    }
}

#[test]
fn no_damage_to_a_descriptor_stops_the_stack() {
    let mut board = Board::with(Some(Device::pi_3b()));
    for place in 0..Device::keyboard(High).configurations[0].len() {
        for byte in [0, 1, 0xff] {
            let mut keyboard = Device::keyboard(High);
            keyboard.configurations[0][place] = byte;
            // The model itself objects to being polled while it is in no configuration.
            keyboard.configurations[0][5] |= 1;
            board.port(&[2]).plug(Some(keyboard));
            board.wait(700);
        }
    }
    board.port(&[2]).plug(Some(Device::keyboard(Full)));
    board.wait(1500);
    assert_types(&mut board, &[2]);
}

#[test]
fn a_keyboard_types_at_once_while_its_neighbour_hangs() {
    let mut board = Board::with(Some(Device::pi_3b().with(3, Device::keyboard(Low))));
    for speed in [Low, High] {
        board.port(&[2]).plug(Some(Device { fault: Some(Reply::Nak), ..Device::keyboard(speed) }));
        (0..40).for_each(|_| assert_types(&mut board, &[3]));
    }
}

#[test]
fn a_stalled_endpoint_is_cleared_without_a_reset() {
    let mut board = Board::with(Some(Device::pi_3b().with(2, Device::keyboard(Low))));
    board.hold(&[2], 0, &[]);
    board.wait(50);
    board.device(&[2]).state.halted.insert(0x82);
    board.wait(100);
    assert_types(&mut board, &[2]);
    assert_eq!(board.device(&[2]).resets, 1);
}

#[test]
fn a_controller_that_sticks_is_started_again() {
    let mut board = Board::with(Some(Device::pi_3b().with(2, Device::keyboard(Low))));
    board.world().dwc2.is_stuck = true;
    board.wait(4000);
    assert_types(&mut board, &[2]);
}

#[test]
fn a_keyboard_with_no_usable_descriptor_falls_back_on_the_boot_protocol() {
    let mut board = Board::with(Some(Device::hid(Low, &[(2, ""), (1, "ff ff 12")])));
    assert!(board.device(&[]).state.uses_boot_protocol);
    assert_types(&mut board, &[]);
    assert_eq!(board.list()[1], ".1 : mouse; keyboard");
}

#[test]
fn the_list_says_what_each_device_is_or_why_it_is_unused() {
    let volume_knob = "05 0c 09 01 a1 01 09 e9 15 00 25 01 75 01 95 08 81 02 c0";
    let pad = Device::hid(Full, &[(0, real::STADIA_GAMEPAD), (0, volume_knob)]);
    let hub = Device::pi_3b()
        .with(2, Device { name: " Keys\x1b\n ", ..Device::keyboard(Low) })
        .with(3, Device { fault: Some(Reply::Silence), ..Device::keyboard(Full) })
        .with(5, Device::hub(Full, 2).with(2, pad));
    let mut board = Board::new(Some(hub));
    board.wait(1000);
    assert!(board.stack.is_searching());
    board.wait(3000);
    assert!(!board.stack.is_searching());
    let wanted = [
        "0 dwc2: controller",
        ".1 : hub",
        "..1 : (there is no driver for printers)",
        "..2 Keys: mouse; keyboard",
        "..3 : (it does not answer as it should)",
        "..5 : hub",
        "...2 : gamepad; (it has controls of a kind that Scute does not read)",
    ];
    assert_eq!(board.list(), wanted);
}

#[test]
fn a_sixth_hub_in_a_row_is_refused() {
    let behind_hub = |device, _| Device::hub(High, 2).with(1, device);
    let mut board = Board::with(Some((0..5).fold(Device::keyboard(Low), behind_hub)));
    board.wait(3000);
    assert_types(&mut board, &[1; 5]);
    board.port(&[1; 5]).plug(Some(behind_hub(Device::keyboard(Low), 0)));
    board.wait(2000);
    assert_eq!(board.list()[6], "......1 : (USB allows only five hubs in a row)");
}

#[test]
fn a_driver_that_is_switched_off_does_not_run() {
    for (driver, line) in [
        (Driver::Hid, ".1 : (hid is switched off)"),
        (Driver::Dwc2, "0 dwc2: (it is switched off)"),
    ] {
        let mut board = Board::new(Some(Device::keyboard(Low)));
        board.world().switched_off.push(driver);
        board.wait(2000);
        assert_eq!(board.list().last().unwrap(), line);
        assert_eq!(board.device(&[]).state.configuration, 0);
        assert_eq!(board.world().alarm, None);
    }
}

#[test]
fn a_keyboard_need_not_answer_the_requests_of_its_class() {
    let [set_idle, get_report_descriptor] = [[0x21, 10], [0x81, 6]];
    let ignores = vec![set_idle, get_report_descriptor];
    let mut board = Board::with(Some(Device { ignores, ..Device::keyboard(Full) }));
    board.wait(5000);
    assert_types(&mut board, &[]);
    assert_eq!(board.device(&[]).resets, 1);
}

#[test]
fn an_idle_device_whose_port_is_cut_off_is_reset() {
    let mut board = Board::with(Some(Device::pi_3b()));
    board.port(&[1]).is_enabled = false;
    board.port(&[1]).has_been_cut_off = true;
    board.wait(1000);
    assert_eq!(board.device(&[1]).resets, 2);
}
