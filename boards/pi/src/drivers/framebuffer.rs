//! The screen: 32-bit pixels in memory that the firmware allocates and the GPU shows.
//!
//! The buffer is twice as high as the screen, if the firmware allows. Its halves are the two
//! pages, and flipping them only tells the GPU which row to start from.

use core::{arch::asm, ops::Range};

use scute_hal::{Colour, Pages, Screen};

use super::{mailbox, timer};
use crate::memory::{map::Map, uncached::BUS_ALIAS};

const ALLOCATE: u32 = 0x4_0001;
const GET_DISPLAY_SIZE: u32 = 0x4_0003;
const GET_PITCH: u32 = 0x4_0008;
const SET_DISPLAY_SIZE: u32 = 0x4_8003;
const SET_BUFFER_SIZE: u32 = 0x4_8004;
const SET_DEPTH: u32 = 0x4_8005;
const SET_PIXEL_ORDER: u32 = 0x4_8006;
const SET_BUFFER_OFFSET: u32 = 0x4_8009;
const WAIT_FOR_VERTICAL_SYNC: u32 = 0x4_800e;

const BLUE_FIRST: u32 = 0;
/// What QEMU reports, and a Pi that has found no monitor.
const UNKNOWN_MONITOR: [u32; 2] = [640, 480];
/// Room for a picture with text below it. The GPU scales it to whatever the monitor shows.
const DEFAULT_SIZE: [u32; 2] = [800, 600];
/// QEMU heeds the offset only if the buffer is wider than the screen, as well as higher.
const SPARE_COLUMNS: u32 = 16;
/// Longer than any monitor's frame. A monitor that is switched off may have no frames at all.
const LONGEST_FLIP_MICROSECONDS: u64 = 50_000;
/// QEMU forgets a flip that comes while it is drawing its window, and would show the wrong page
/// until the next. So the last flip is repeated, this many microseconds after it.
const REMINDERS: &[u64] = &[50_000, 150_000, 400_000, 1_000_000];

pub struct Framebuffer {
    pixels: &'static mut [u32],
    width: usize,
    height: usize,
    /// Rows may be padded, so this can exceed the width.
    pixels_per_row: usize,
    blue_first: bool,
    page_count: usize,
    shown_page: usize,
    drawn_pages: Pages,
    flipped_at: u64,
    reminders_left: &'static [u64],
}

#[derive(Clone, Copy)]
pub struct Geometry {
    pub address: usize,
    pub width: usize,
    pub height: usize,
    pub pixels_per_row: usize,
    pub blue_first: bool,
    pub page_count: usize,
}

impl Framebuffer {
    /// Call it once. `None` if there is no screen, as on a Pi 4 without a monitor.
    pub fn open(map: &Map) -> Option<Self> {
        let size = mailbox::ask(GET_DISPLAY_SIZE, [0, 0])
            .filter(|&[width, height]| width > UNKNOWN_MONITOR[0] && height >= UNKNOWN_MONITOR[1])
            .unwrap_or(DEFAULT_SIZE);
        Self::allocate(map, size, 2).or_else(|| Self::allocate(map, size, 1))
    }

    fn allocate(map: &Map, mut size: [u32; 2], pages: u32) -> Option<Self> {
        let mut buffer_size = [size[0] + (pages - 1) * SPARE_COLUMNS, pages * size[1]];
        let mut depth = [32];
        let mut order = [BLUE_FIRST];
        let mut buffer = [4096, 0];
        let mut pitch = [0];
        // The firmware wants these in one message, and may answer with other values.
        mailbox::exchange(&mut [
            (SET_DISPLAY_SIZE, &mut size),
            (SET_BUFFER_SIZE, &mut buffer_size),
            (SET_BUFFER_OFFSET, &mut [0, 0]),
            (SET_DEPTH, &mut depth),
            (SET_PIXEL_ORDER, &mut order),
            (ALLOCATE, &mut buffer),
            (GET_PITCH, &mut pitch),
        ])?;

        let [width, height] = size.map(|pixels| pixels as usize);
        let page_count = pages as usize;
        let pixels_per_row = pitch[0] as usize / 4;
        let start = (buffer[0] & !BUS_ALIAS) as usize;
        let length = pixels_per_row * height * page_count;
        let is_usable = depth == [32]
            && (1..=pixels_per_row).contains(&width)
            && (pages == 1 || buffer_size[0] > size[0])
            && (1..=buffer[1] as usize / 4).contains(&length)
            && map.gpu.start <= start
            && start + 4 * length <= map.gpu.end;
        is_usable.then(|| Self {
            // SAFETY: the firmware gave us this memory, which lies in the mapped GPU share.
            pixels: unsafe { core::slice::from_raw_parts_mut(start as *mut u32, length) },
            width,
            height,
            pixels_per_row,
            blue_first: order == [BLUE_FIRST],
            page_count,
            shown_page: 0,
            drawn_pages: Pages::Shown,
            flipped_at: 0,
            reminders_left: &[],
        })
    }

    pub fn geometry(&self) -> Geometry {
        let Self { width, height, pixels_per_row, blue_first, page_count, .. } = *self;
        let address = self.pixels.as_ptr().expose_provenance();
        Geometry { address, width, height, pixels_per_row, blue_first, page_count }
    }

    fn offset(&self) -> [u32; 2] {
        [0, (self.shown_page * self.height) as u32]
    }

    fn hidden_page(&self) -> usize {
        self.page_count - 1 - self.shown_page
    }

    fn pages_to_draw_on(&self) -> Range<usize> {
        match self.drawn_pages {
            Pages::Shown => self.shown_page..self.shown_page + 1,
            Pages::Hidden => self.hidden_page()..self.hidden_page() + 1,
            Pages::Both => 0..self.page_count,
        }
    }

    fn index_of(&self, page: usize, x: usize, y: usize) -> usize {
        (page * self.height + y) * self.pixels_per_row + x
    }

    fn copy_to_page(&mut self, page: usize, columns: &Range<usize>, top: usize, pixels: &[Colour]) {
        let start = self.index_of(page, columns.start, top);
        let target = &mut self.pixels[start..];
        let stride = self.pixels_per_row;
        match columns.len() {
            width if !self.blue_first => {
                for (target, row) in target.chunks_mut(stride).zip(pixels.chunks(width)) {
                    let swapped = row.iter().map(|colour| swap_red_and_blue(colour.packed()));
                    target.iter_mut().zip(swapped).for_each(|(pixel, value)| *pixel = value);
                }
            }
            // The widths of the console's letters, for which the loop is then unrolled.
            10 => copy_rows(target, stride, pixels, 10),
            18 => copy_rows(target, stride, pixels, 18),
            width => copy_rows(target, stride, pixels, width),
        }
    }

    /// Converts between a [`Colour`]'s order of red and blue and the screen's, either way.
    fn reorder(&self, pixel: u32) -> u32 {
        if self.blue_first { pixel } else { swap_red_and_blue(pixel) }
    }
}

fn swap_red_and_blue(pixel: u32) -> u32 {
    pixel.swap_bytes().rotate_right(8)
}

impl Screen for Framebuffer {
    fn width(&self) -> usize {
        self.width
    }

    fn height(&self) -> usize {
        self.height
    }

    fn pixel(&self, x: usize, y: usize) -> Colour {
        let pixel = self.reorder(self.pixels[self.index_of(self.shown_page, x, y)]);
        let [_, red, green, blue] = pixel.to_be_bytes();
        Colour::new(red, green, blue)
    }

    fn paint(&mut self, columns: Range<usize>, y: usize, colour: Colour) {
        let pixel = self.reorder(colour.packed());
        for page in self.pages_to_draw_on() {
            let row = self.index_of(page, 0, y);
            fill_row(&mut self.pixels[row..][columns.clone()], pixel);
        }
    }

    fn copy(&mut self, columns: Range<usize>, top: usize, pixels: &[Colour]) {
        for page in self.pages_to_draw_on() {
            self.copy_to_page(page, &columns, top, pixels);
        }
    }

    fn has_hidden_page(&self) -> bool {
        self.page_count > 1
    }

    fn draw_on(&mut self, pages: Pages) {
        self.drawn_pages = pages;
    }

    fn flip(&mut self) {
        self.shown_page = self.hidden_page();
        self.flipped_at = timer::microseconds();
        self.reminders_left = REMINDERS;
        let mut offset = self.offset();
        if mailbox::is_errand_done() {
            mailbox::send_errand(&[
                (SET_BUFFER_OFFSET, &mut offset),
                (WAIT_FOR_VERTICAL_SYNC, &mut [0]),
            ]);
        } else {
            mailbox::ask(SET_BUFFER_OFFSET, offset);
        }
    }

    fn is_flipping(&self) -> bool {
        !mailbox::is_errand_done()
            && timer::microseconds() < self.flipped_at + LONGEST_FLIP_MICROSECONDS
    }

    fn tend(&mut self) -> Option<u64> {
        let (delay, later) = self.reminders_left.split_first()?;
        if timer::microseconds() >= self.flipped_at + delay {
            self.reminders_left = later;
            mailbox::ask(SET_BUFFER_OFFSET, self.offset());
        }
        self.reminders_left.first().map(|delay| self.flipped_at + delay)
    }
}

/// The compiler stores two pixels at a time, and clearing a big screen would be half of boot.
#[inline(always)]
fn fill_row(target: &mut [u32], pixel: u32) {
    let (blocks, rest) = target.as_chunks_mut::<32>();
    for block in blocks {
        // SAFETY: the array is 32 words, and these instructions need only word alignment.
        unsafe {
            asm!("dup v0.4s, {pixel:w}", "mov v1.16b, v0.16b", "mov v2.16b, v0.16b",
                "mov v3.16b, v0.16b", "st1 {{v0.4s-v3.4s}}, [{to}], #64", "st1 {{v0.4s-v3.4s}}, [{to}]",
                pixel = in(reg) pixel, to = inout(reg) block.as_mut_ptr() => _,
                out("v0") _, out("v1") _, out("v2") _, out("v3") _,
                options(nostack, preserves_flags));
        }
    }
    rest.fill(pixel);
}

/// The compiler would call `memcpy`, as it may not assume that pixels are aligned.
#[inline(always)]
fn copy_rows(target: &mut [u32], stride: usize, pixels: &[Colour], width: usize) {
    for (y, row) in pixels.chunks_exact(width).enumerate() {
        let (blocks, row) = row.as_chunks::<32>();
        let (target_blocks, target) = target[y * stride..][..width].as_chunks_mut::<32>();
        for (index, block) in blocks.iter().enumerate() {
            let target = &mut target_blocks[index];
            // SAFETY: each array is 32 words, and these instructions need only word alignment.
            unsafe {
                asm!("ld1 {{v0.4s-v3.4s}}, [{from}], #64", "ld1 {{v4.4s-v7.4s}}, [{from}]",
                    "st1 {{v0.4s-v3.4s}}, [{to}], #64", "st1 {{v4.4s-v7.4s}}, [{to}]",
                    from = inout(reg) block.as_ptr() => _, to = inout(reg) target.as_mut_ptr() => _,
                    out("v0") _, out("v1") _, out("v2") _, out("v3") _,
                    out("v4") _, out("v5") _, out("v6") _, out("v7") _,
                    options(nostack, preserves_flags));
            }
        }
        let (eights, rest) = row.as_chunks::<8>();
        let (target_eights, target_rest) = target.as_chunks_mut::<8>();
        for (index, eight) in eights.iter().enumerate() {
            let target = &mut target_eights[index];
            // SAFETY: each array is eight words, and these instructions need only word alignment.
            unsafe {
                asm!("ld1 {{v0.4s, v1.4s}}, [{}]", "st1 {{v0.4s, v1.4s}}, [{}]",
                    in(reg) eight.as_ptr(), in(reg) target.as_mut_ptr(), out("v0") _, out("v1") _,
                    options(nostack, preserves_flags));
            }
        }
        for (index, colour) in rest.iter().enumerate() {
            target_rest[index] = colour.packed();
        }
    }
}
