//! Any bytes as a report descriptor, and as the reports of the device that has it.
//!
//! The first byte chooses the layout, and the next two give the descriptor's length. After the
//! descriptor, each report has a byte for its length.

use std::{cell::RefCell, rc::Rc};

use scute_hal::input::{Gamepad, Inputs, KeyName, Layout};
use scute_usb::{
    Timer,
    hid::Reader,
    input::{Controls, Source},
};

use crate::Target;

pub const TARGET: Target = Target { name: "hid", run: |input| _ = effects_of(input), seeds };

const SCREEN: [usize; 2] = [640, 480];

pub const KEYBOARD: &[u8] =
    b"\x05\x01\x09\x06\xa1\x01\x05\x07\x19\xe0\x29\xe7\x25\x01\x75\x01\x95\x08\
      \x81\x02\x81\x01\x05\x08\x19\x01\x29\x08\x91\x02\x05\x07\x19\x00\x29\xff\x25\xff\x75\x08\
      \x95\x06\x81\x00\xc0";
const MOUSE: &[u8] = b"\x05\x01\x09\x02\xa1\x01\x09\x30\x09\x31\x09\x38\x15\x81\x25\x7f\x75\x08\
      \x95\x03\x81\x06\xc0";
const GAMEPAD: &[u8] = b"\x05\x01\x09\x05\xa1\x01\x85\x01\x09\x39\x09\x30\x25\x07\x75\x04\x95\x02\
      \x81\x42\x05\x09\x19\x01\x29\x08\x75\x01\x95\x08\x81\x02\xc0";
const TOUCH_SCREEN: &[u8] = b"\x05\x0d\x09\x04\xa1\x01\x25\x7f\x75\x08\x95\x01\x09\x54\x81\x02\xa1\
      \x02\x09\x42\x09\x51\x95\x02\x81\x02\x05\x01\x09\x30\x09\x31\x81\x02\xc0\xc0";

/// What has been typed, where the pointer is, and the buttons of the first gamepad.
fn effects_of(input: &[u8]) -> Option<(String, Option<[usize; 2]>, Option<u32>)> {
    let [layout, low, high, ref rest @ ..] = *input else { return None };
    let (descriptor, mut reports) =
        rest.split_at_checked(u16::from_le_bytes([low, high]).into())?;
    let mut reader = Reader::new(descriptor);
    let controls = Rc::new(RefCell::new(Controls::new(Timer::new(|| 0))));
    controls.borrow_mut().set_layout(Layout::ALL[usize::from(layout) % Layout::ALL.len()]);
    controls.borrow_mut().confine_pointer(SCREEN, SCREEN.map(|length| 0..length));
    let source = Source::new(Rc::clone(&controls), 0, &reader.roles());
    while let Some(&length) = reports.split_off_first()
        && let Some(report) = reports.split_off(..usize::from(length))
    {
        reader.read(report, &mut |event| source.tell(event));
        reader.lamp_report(source.lamps());
    }

    let mut controls = controls.borrow_mut();
    let position = controls.position();
    assert!(position.is_none_or(|[x, y]| x < SCREEN[0] && y < SCREEN[1]));
    let gamepad = controls.gamepad(0);
    let mut tilts =
        gamepad.iter().flat_map(|it| it.axes.into_iter().flatten().chain(it.direction()));
    assert!(tilts.all(|tilt| tilt.abs() <= Gamepad::FULL_TILT));
    controls.is_down(KeyName::Enter);
    let typed = String::from_utf8(controls.take_typed()).expect("keys type text");
    Some((typed, position, gamepad.map(|gamepad| gamepad.buttons)))
}

fn seeds() -> Vec<Vec<u8>> {
    let seed = |descriptor: &[u8], report: &[u8]| {
        [&[0, descriptor.len() as u8, 0], descriptor, &[report.len() as u8], report].concat()
    };
    vec![
        seed(KEYBOARD, &[2, 0, 4, 0, 0, 0, 0, 0]),
        seed(MOUSE, &[1, 2, 3]),
        seed(GAMEPAD, &[1, 0x73, 5]),
        seed(TOUCH_SCREEN, &[1, 1, 0, 127, 0]),
    ]
}

#[test]
fn the_seeds_have_their_effects() {
    let wanted = [
        ("A".into(), None, None),
        ("".into(), Some([321, 242]), None),
        ("".into(), None, Some(5)),
        ("".into(), Some([639, 0]), None),
    ];
    assert_eq!(seeds().iter().filter_map(|seed| effects_of(seed)).collect::<Vec<_>>(), wanted);
}
