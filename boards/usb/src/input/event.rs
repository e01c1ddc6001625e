//! What a driver says of its device, and of what the user does with it.

use scute_hal::input::Gamepad;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// Keys have their numbers in the HID Usage Tables, which go by position and not by legend.
    KeyDown(u8),
    KeyUp(u8),
    /// In pixels, rightwards and downwards.
    Move([i32; 2]),
    /// Up to [`super::FULL_SCALE`].
    PointAt([u16; 2]),
    /// In notches, away from the user.
    Wheel(i32),
    /// All of a pointer's, as in [`scute_hal::input::Inputs::buttons`].
    Buttons(u8),
    /// With its number among those of the same source.
    Gamepad(u8, Gamepad),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Keyboard,
    Mouse,
    Tablet,
    TouchScreen,
    Gamepad(u8),
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Keyboard => "keyboard",
            Self::Mouse => "mouse",
            Self::Tablet => "tablet",
            Self::TouchScreen => "touch screen",
            Self::Gamepad(_) => "gamepad",
        }
    }

    pub fn points(self) -> bool {
        matches!(self, Self::Mouse | Self::Tablet | Self::TouchScreen)
    }
}
