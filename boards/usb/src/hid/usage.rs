//! What a control is for, as the HID Usage Tables number it: a page, and a place on that page.

pub type Usage = (u16, u16);

pub const DESKTOP: u16 = 0x01;
pub const KEYS: u16 = 0x07;
pub const LAMPS: u16 = 0x08;
pub const BUTTONS: u16 = 0x09;
pub const DIGITIZERS: u16 = 0x0d;

// Kinds of device.
pub const POINTER: Usage = (DESKTOP, 0x01);
pub const MOUSE: Usage = (DESKTOP, 0x02);
pub const JOYSTICK: Usage = (DESKTOP, 0x04);
pub const GAMEPAD: Usage = (DESKTOP, 0x05);
pub const KEYBOARD: Usage = (DESKTOP, 0x06);
pub const KEYPAD: Usage = (DESKTOP, 0x07);
pub const DIGITIZER: Usage = (DIGITIZERS, 0x01);
pub const PEN: Usage = (DIGITIZERS, 0x02);
pub const TOUCH_SCREEN: Usage = (DIGITIZERS, 0x04);

// Axes run from `X` to `WHEEL`.
pub const X: Usage = (DESKTOP, 0x30);
pub const Y: Usage = (DESKTOP, 0x31);
pub const WHEEL: Usage = (DESKTOP, 0x38);
pub const HAT: Usage = (DESKTOP, 0x39);
pub const PAD_UP: Usage = (DESKTOP, 0x90);
pub const PAD_DOWN: Usage = (DESKTOP, 0x91);
pub const PAD_RIGHT: Usage = (DESKTOP, 0x92);
pub const PAD_LEFT: Usage = (DESKTOP, 0x93);

pub const IN_RANGE: Usage = (DIGITIZERS, 0x32);
pub const TIP_SWITCH: Usage = (DIGITIZERS, 0x42);
pub const BARREL_SWITCH: Usage = (DIGITIZERS, 0x44);
pub const CONTACT_ID: Usage = (DIGITIZERS, 0x51);
pub const CONTACT_COUNT: Usage = (DIGITIZERS, 0x54);
