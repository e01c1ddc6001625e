//! Real devices' report descriptors, and what their reports then mean.

use scute_hal::input::{Inputs, KeyName};

use crate::{
    A, B,
    Speed::{Full, Low},
    board::Board,
    device::Device,
    real,
};

struct Plugged(Board);

impl Plugged {
    #[track_caller]
    fn new(descriptor: &str, roles: &str) -> Self {
        let board = Board::with(Some(Device::hid(Full, &[(0, descriptor)])));
        assert_eq!(board.list()[1], format!(".1 : {roles}"));
        Self(board)
    }

    /// Returns what it types.
    fn send(&mut self, report: &[u8]) -> String {
        self.0.device(&[]).send(1, report, 8);
        self.0.wait(100)
    }

    /// On a screen of 1,000 pixels each way.
    fn point(&mut self, report: &[u8]) -> ([usize; 2], u8) {
        self.send(report);
        let mut controls = self.0.controls();
        (controls.position().unwrap(), controls.buttons())
    }

    fn play(&mut self, report: &[u8]) -> ([i8; 2], u32) {
        self.send(report);
        let gamepad = self.0.controls().gamepad(0).unwrap();
        (gamepad.direction(), gamepad.buttons)
    }
}

#[test]
fn a_mouse_moves_the_pointer_within_the_screen() {
    let mut mouse = Plugged::new(real::LOGITECH_MOUSE, "mouse");
    assert_eq!(mouse.point(&[0b101, 10, -4i8 as u8, 0]), ([510, 496], 0b101));
    assert_eq!(mouse.point(&[0, 0, 0, -2i8 as u8]), ([510, 496], 0));
    assert_eq!([(); 2].map(|()| mouse.0.controls().take_wheel()), [-2, 0]);

    let mut mouse = Plugged::new(real::MICROSOFT_MOUSE, "mouse");
    assert_eq!(mouse.point(&[0x1a, 2, 0x2c, 1, 0, 0x90, 0, 0, 0, 0]), ([800, 0], 2));
    // Another of its reports has nothing to do with the buttons.
    assert_eq!(mouse.point(&[0x1f, 1, 0]), ([800, 0], 2));
}

#[test]
fn a_click_between_two_looks_is_seen_once() {
    let mut mouse = Plugged::new(real::LOGITECH_MOUSE, "mouse");
    mouse.send(&[1, 0, 0, 0]);
    assert_eq!(mouse.point(&[0; 4]).1, 1);
    assert_eq!(mouse.0.controls().buttons(), 0);
}

#[test]
fn a_pen_points_while_it_is_in_range() {
    let mut tablet = Plugged::new(real::UC_LOGIC_TABLET, "tablet");
    let report = |switches: u8, x: u16, y: u16| {
        [&[7, switches][..], &x.to_le_bytes(), &y.to_le_bytes(), &[0xff, 3]].concat()
    };
    assert_eq!(tablet.point(&report(0x40, 10_010, 18_010)), ([250, 750], 0));
    assert_eq!(tablet.point(&report(0x43, 40_000, 0)), ([999, 0], 3));
    assert_eq!(tablet.point(&report(0, 0, 0)), ([999, 0], 0));
}

#[test]
fn a_touch_screen_follows_the_first_finger_until_it_is_lifted() {
    let mut screen = Plugged::new(real::LG_TOUCH_SCREEN, "touch screen, tablet");
    assert_eq!(screen.point(&[1, 3, 0, 0x80, 7, 0, 0, 0, 0, 0, 0, 0, 0, 1]), ([999, 0], 1));

    let mut screen = Plugged::new(real::CANDO_TOUCH_SCREEN, "touch screen");
    // Each finger has its number, whether it touches, and its place in sixteenths.
    let report = |fingers: &[(u8, bool, u8)]| {
        let mut report = vec![1];
        for &(id, touches, place) in fingers {
            report.extend([3 * u8::from(touches), id, 0, place, 0, place]);
        }
        report.resize(13, 0);
        report.push(fingers.len() as u8);
        report
    };
    assert_eq!(screen.point(&report(&[(0, true, 4)])), ([250, 250], 1));
    assert_eq!(screen.point(&report(&[(1, true, 12), (0, true, 8)])), ([500, 500], 1));
    // The empty slot here would pass for finger 0, were it not for the count.
    assert_eq!(screen.point(&report(&[(1, true, 12)])), ([500, 500], 1));
    assert_eq!(screen.point(&report(&[(0, false, 8), (1, true, 12)])), ([500, 500], 0));
    assert_eq!(screen.point(&report(&[(1, true, 12)])), ([750, 750], 1));
}

#[test]
fn a_gamepad_gives_its_cross_or_else_its_stick() {
    let mut pad = Plugged::new(real::LUNA_GAMEPAD, "gamepad");
    assert_eq!(pad.play(&[1, 0, 0, 15, 131, 124, 128, 128, 0, 255]), ([0, 0], 0));
    let axes = pad.0.controls().gamepad(0).unwrap().axes;
    assert_eq!(axes.into_iter().flatten().collect::<Vec<_>>(), [0, 0, 0, -100, 100, 0]);
    assert_eq!(pad.play(&[1, 9, 8, 15, 255, 64, 128, 128, 0, 0]), ([100, 50], 0x809));
    assert_eq!(pad.play(&[1, 0, 0, 5, 255, 64, 128, 128, 0, 0]), ([-100, -100], 0));

    let mut pad = Plugged::new(real::ASUS_GAMEPAD, "gamepad");
    assert_eq!(pad.play(&[1, 0b101, 0x80, 0, 255, 128, 128, 0, 0]), ([-100, -100], 0b1001));

    let mut pad = Plugged::new(real::STADIA_GAMEPAD, "gamepad");
    assert_eq!(pad.play(&[3, 0, 1, 0x40, 128, 128, 128, 128, 0, 0]), ([0, 100], 1 << 17 | 1));
    assert_eq!(pad.0.controls().gamepad(1), None);
    pad.0.port(&[]).plug(None);
    pad.0.wait(100);
    assert_eq!(pad.0.controls().gamepad(0), None);
}

#[test]
fn players_are_numbered_as_their_gamepads_came() {
    let pad = || Device::hid(Low, &[(0, real::LUNA_GAMEPAD)]);
    let mut board = Board::with(Some(Device::pi_3b().with(4, pad())));
    board.port(&[2]).plug(Some(pad()));
    board.wait(1500);
    board.device(&[2]).send(1, &[1, 4, 0, 15, 128, 128, 128, 128, 0, 0], 8);
    board.wait(100);
    assert_eq!([0, 1].map(|index| board.controls().gamepad(index).unwrap().buttons), [0, 4]);
}

#[test]
fn a_keyboard_may_number_its_reports() {
    let mut keyboard = Plugged::new(real::APPLE_KEYBOARD, "keyboard");
    assert_eq!(keyboard.send(&[1, 2, 0, A, 0x39, 0, 0, 0, 0]), "A");
    assert_eq!(keyboard.0.device(&[]).state.lamps, [1, 0b11]);
    assert_eq!(keyboard.send(&[0x11, 0xff]), "");
    keyboard.0.wait(200);
    assert!(keyboard.0.controls().is_down(KeyName::Character('a')));
}

#[test]
fn a_keyboard_with_a_bit_for_each_key_can_hold_more_than_six() {
    let mut keyboard = Plugged::new(real::TOPRE_KEYBOARD, "keyboard");
    let mut report = [0; 31];
    report[..4].copy_from_slice(&[2, 0, 1 << A | 1 << B, 0xff]);
    assert_eq!(keyboard.send(&report), "abefghijkl");
}

#[test]
fn a_descriptor_cannot_ask_for_endless_memory() {
    let mouse = "05 01 09 02 a1 01 09 30 09 31 15 81 25 7f 75 08 95 02 81 06";
    let endless = "1b 00 00 00 00 2b ff ff ff ff 77 ff ff ff ff 97 ff ff ff ff 81 02 81 00 91 02";
    let descriptor = [mouse, &"a1 00 a4 ".repeat(500), endless].join(" ");
    assert_eq!(Plugged::new(&descriptor, "mouse").point(&[1, 2]), ([501, 502], 0));
}
