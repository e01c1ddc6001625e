//! The SD card. `slot` finds its controller, `sdhci` drives that, and `card` speaks to the card.

mod card;
mod sdhci;
mod slot;

pub use card::Card;
pub use slot::SLOT_PINS;
