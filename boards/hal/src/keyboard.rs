//! Keyboards. What is typed on one joins the serial line's input, as the bytes that xterm would
//! send for the same keys, so there is nothing to read here.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    #[default]
    Us,
    Uk,
    German,
}

impl Layout {
    pub const ALL: [Self; 3] = [Self::Us, Self::Uk, Self::German];
}

pub trait Keyboards {
    /// How many are plugged in and working.
    fn count(&self) -> usize;

    fn layout(&self) -> Layout;

    fn set_layout(&mut self, layout: Layout);
}
