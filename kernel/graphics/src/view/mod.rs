//! Keeps a screen up to date with a picture, writing only what has changed.
//!
//! A screen's memory is slow, and a small picture is magnified to fill a lot of it. So a copy is
//! kept of such a picture, and what has been cleared and then drawn again the same is left alone.

mod magnifier;
mod overlay;
mod viewport;

use alloc::vec::Vec;
use core::{mem, ops::Range};

use scute_hal::{Colour, Screen};

pub use viewport::Viewport;

use super::{Bitmap, Picture, Turtle, damage::Damage, lens::Lens};
use magnifier::Magnifier;
use overlay::Overlay;

/// A picture is copied only if the screen has this many times its pixels.
const WORTH_A_COPY: usize = 4;

/// It is made for one size of bitmap and one viewport. At first it takes the screen to show nothing.
pub struct Projector {
    magnifier: Magnifier,
    /// The bitmap as it was last shown, or nothing.
    copy: Vec<Colour>,
    /// Where the page that is shown differs from that, as it does under the turtles.
    stale: Damage,
    /// Where the hidden page differs from the one that is shown.
    hidden_stale: Damage,
    spare: Damage,
    turtles: Vec<Turtle>,
    lens: Lens,
    pointer: Option<[usize; 2]>,
    /// Whether ink has been shown since those were, which may have covered them.
    is_overlay_spoilt: bool,
}

impl Projector {
    pub fn new(picture: &Picture, viewport: Viewport) -> Self {
        let Bitmap { width, height, ref pixels, .. } = picture.bitmap;
        let shown_pixels = viewport.across.in_view().len() * viewport.down.in_view().len();
        let mut copy = Vec::new();
        if shown_pixels >= WORTH_A_COPY * pixels.len() && copy.try_reserve(pixels.len()).is_ok() {
            copy.extend_from_slice(pixels);
        }
        let everything = || {
            let mut damage = Damage::none(height);
            damage.add_all(width);
            damage
        };
        Self {
            magnifier: Magnifier::new(viewport),
            copy,
            stale: everything(),
            hidden_stale: everything(),
            spare: Damage::none(height),
            turtles: Vec::new(),
            lens: picture.lens,
            pointer: None,
            is_overlay_spoilt: false,
        }
    }

    pub fn viewport(&self) -> Viewport {
        self.magnifier.viewport
    }

    pub fn have_turtles_changed(&self, picture: &Picture) -> bool {
        !picture.visible_turtles().eq(self.turtles.iter().copied())
            || !self.turtles.is_empty() && self.lens != picture.lens
    }

    pub fn has_overlay_changed(&self, picture: &Picture, pointer: Option<[usize; 2]>) -> bool {
        self.is_overlay_spoilt || self.pointer != pointer || self.have_turtles_changed(picture)
    }

    /// For when the hidden page has been left behind.
    pub fn forget_hidden_page(&mut self) {
        self.hidden_stale.add_all(self.magnifier.viewport.across.length);
    }

    pub fn show_ink(&mut self, bitmap: &mut Bitmap, screen: &mut dyn Screen) {
        let has_overlay = !self.turtles.is_empty() || self.pointer.is_some();
        self.is_overlay_spoilt |= has_overlay && bitmap.has_changed();
        let Bitmap { width, pixels, changes, .. } = bitmap;
        changes.drain(|columns, y| {
            let columns = really_changed(&mut self.copy, pixels, y * *width, columns);
            self.magnifier.show(screen, pixels, columns, y);
        });
    }

    /// Ink, turtles and pointer. It costs as much as many short lines.
    pub fn show(
        &mut self,
        picture: &mut Picture,
        pointer: Option<[usize; 2]>,
        screen: &mut dyn Screen,
    ) {
        self.take_changes(&mut picture.bitmap);
        let pixels = picture.bitmap.pixels();
        self.stale.drain(|columns, y| self.magnifier.show(screen, pixels, columns, y));
        self.paint_overlay(picture, pointer, screen);
    }

    /// Likewise, on a hidden page that is about to be flipped to. That page has also missed what
    /// the last call drew on the other.
    pub fn show_on_hidden_page(
        &mut self,
        picture: &mut Picture,
        pointer: Option<[usize; 2]>,
        screen: &mut dyn Screen,
    ) {
        self.take_changes(&mut picture.bitmap);
        self.stale.drain(|columns, y| {
            self.hidden_stale.add(columns.clone(), y);
            self.spare.add(columns, y);
        });
        mem::swap(&mut self.stale, &mut self.hidden_stale);
        mem::swap(&mut self.hidden_stale, &mut self.spare);
        self.show(picture, pointer, screen);
    }

    fn take_changes(&mut self, Bitmap { width, pixels, changes, .. }: &mut Bitmap) {
        changes.drain(|columns, y| {
            self.stale.add(really_changed(&mut self.copy, pixels, y * *width, columns), y);
        });
    }

    fn paint_overlay(
        &mut self,
        picture: &Picture,
        pointer: Option<[usize; 2]>,
        screen: &mut dyn Screen,
    ) {
        self.turtles.clear();
        self.turtles.extend(picture.visible_turtles());
        self.lens = picture.lens;
        self.pointer = pointer;
        self.is_overlay_spoilt = false;
        let viewport = self.magnifier.viewport;
        let covered = &mut |columns, y| self.stale.add(columns, y);
        let mut overlay = Overlay { screen, viewport, covered };
        for &turtle in &self.turtles {
            overlay.turtle(turtle, picture.lens);
        }
        if let Some([x, y]) = pointer {
            overlay.pointer([viewport.across.nearest_in_view(x), viewport.down.nearest_in_view(y)]);
        }
    }
}

/// Trims columns of the row that starts at `row` to where they differ from the copy, if there is
/// one, and brings that up to date.
#[inline]
fn really_changed(
    copy: &mut [Colour],
    pixels: &[Colour],
    row: usize,
    columns: Range<usize>,
) -> Range<usize> {
    if copy.is_empty() {
        return columns;
    }
    let old = &mut copy[row..][columns.clone()];
    let new = &pixels[row..][columns.clone()];
    let differences = || old.iter().zip(new).map(|(old, new)| old != new);
    let Some(first) = differences().position(|differs| differs) else { return 0..0 };
    let end = differences().rposition(|differs| differs).unwrap_or(first) + 1;
    old[first..end].copy_from_slice(&new[first..end]);
    columns.start + first..columns.start + end
}
