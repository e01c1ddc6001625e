//! The card's files, as Lisp sees them.

use alloc::{
    boxed::Box,
    string::{String, ToString},
};

use scute_card::Card;
use scute_hal::BlockDevice;

/// The card, or the reason why there is none to use.
pub struct Files(Result<Card, String>);

impl Files {
    pub fn mount(device: Option<Box<dyn BlockDevice>>) -> Self {
        let device = device.ok_or_else(|| "there is no card".to_string());
        Self(device.and_then(|device| Card::mount(device).map_err(|error| error.to_string())))
    }

    pub fn card(&self) -> Result<&Card, String> {
        self.0.as_ref().map_err(String::clone)
    }

    pub fn exists(&self, path: &str) -> bool {
        self.0.as_ref().is_ok_and(|card| matches!(card.metadata(path), Ok(Some(_))))
    }
}
