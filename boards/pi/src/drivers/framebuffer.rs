//! The screen: 32-bit pixels in memory that the firmware allocates and the GPU shows.

use core::{arch::asm, ops::Range};

use scute_hal::{Colour, Screen};

use super::mailbox;
use crate::memory::{map::Map, uncached::BUS_ALIAS};

const ALLOCATE: u32 = 0x4_0001;
const GET_DISPLAY_SIZE: u32 = 0x4_0003;
const GET_PITCH: u32 = 0x4_0008;
const SET_DISPLAY_SIZE: u32 = 0x4_8003;
const SET_BUFFER_SIZE: u32 = 0x4_8004;
const SET_DEPTH: u32 = 0x4_8005;
const SET_PIXEL_ORDER: u32 = 0x4_8006;
const SET_BUFFER_OFFSET: u32 = 0x4_8009;

const BLUE_FIRST: u32 = 0;
/// What QEMU reports, and a Pi that has found no monitor.
const UNKNOWN_MONITOR: [u32; 2] = [640, 480];
/// Room for a picture with text below it. The GPU scales it to whatever the monitor shows.
const DEFAULT_SIZE: [u32; 2] = [800, 600];

pub struct Framebuffer {
    pixels: &'static mut [u32],
    width: usize,
    height: usize,
    /// Rows may be padded, so this can exceed the width.
    pixels_per_row: usize,
    blue_first: bool,
}

#[derive(Clone, Copy)]
pub struct Geometry {
    pub address: usize,
    pub width: usize,
    pub height: usize,
    pub pixels_per_row: usize,
    pub blue_first: bool,
}

impl Framebuffer {
    /// Call it once. `None` if there is no screen, as on a Pi 4 without a monitor.
    pub fn open(map: &Map) -> Option<Self> {
        let mut size = mailbox::ask(GET_DISPLAY_SIZE, [0, 0])
            .filter(|&[width, height]| width > UNKNOWN_MONITOR[0] && height >= UNKNOWN_MONITOR[1])
            .unwrap_or(DEFAULT_SIZE);
        let (mut depth, mut order, mut buffer, mut pitch) = ([32], [BLUE_FIRST], [4096, 0], [0]);
        // The firmware wants these in one message, and may answer with other values.
        mailbox::exchange(&mut [
            (SET_DISPLAY_SIZE, &mut size.clone()),
            (SET_BUFFER_SIZE, &mut size),
            (SET_BUFFER_OFFSET, &mut [0, 0]),
            (SET_DEPTH, &mut depth),
            (SET_PIXEL_ORDER, &mut order),
            (ALLOCATE, &mut buffer),
            (GET_PITCH, &mut pitch),
        ])?;

        let [width, height] = size.map(|pixels| pixels as usize);
        let pixels_per_row = pitch[0] as usize / 4;
        let start = (buffer[0] & !BUS_ALIAS) as usize;
        let length = pixels_per_row * height;
        let is_usable = depth == [32]
            && (1..=pixels_per_row).contains(&width)
            && (1..=buffer[1] as usize / 4).contains(&length)
            && map.gpu.start <= start
            && start + 4 * length <= map.gpu.end;
        if !is_usable {
            return None;
        }
        // SAFETY: the firmware gave us this memory, which lies in the mapped GPU share.
        let pixels = unsafe { core::slice::from_raw_parts_mut(start as *mut u32, length) };
        Some(Self { pixels, width, height, pixels_per_row, blue_first: order == [BLUE_FIRST] })
    }

    pub fn geometry(&self) -> Geometry {
        let Self { width, height, pixels_per_row, blue_first, .. } = *self;
        let address = self.pixels.as_ptr().expose_provenance();
        Geometry { address, width, height, pixels_per_row, blue_first }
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
        let pixel = self.reorder(self.pixels[y * self.pixels_per_row + x]);
        let [_, red, green, blue] = pixel.to_be_bytes();
        Colour::new(red, green, blue)
    }

    fn paint(&mut self, columns: Range<usize>, y: usize, colour: Colour) {
        let pixel = self.reorder(colour.packed());
        self.pixels[y * self.pixels_per_row..][columns].fill(pixel);
    }

    fn copy(&mut self, columns: Range<usize>, top: usize, pixels: &[Colour]) {
        let target = &mut self.pixels[top * self.pixels_per_row + columns.start..];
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
}

#[inline(always)]
fn copy_rows(target: &mut [u32], stride: usize, pixels: &[Colour], width: usize) {
    for (y, row) in pixels.chunks_exact(width).enumerate() {
        let (eights, rest) = row.as_chunks::<8>();
        let (target_eights, target_rest) = target[y * stride..][..width].as_chunks_mut::<8>();
        for (target, eight) in target_eights.iter_mut().zip(eights) {
            // The compiler would call `memcpy`, as it may not assume that pixels are aligned.
            // SAFETY: each array is eight words, and these instructions need only word alignment.
            unsafe {
                asm!("ld1 {{v0.4s, v1.4s}}, [{}]", "st1 {{v0.4s, v1.4s}}, [{}]",
                    in(reg) eight.as_ptr(), in(reg) target.as_mut_ptr(), out("v0") _, out("v1") _,
                    options(nostack, preserves_flags));
            }
        }
        for (pixel, colour) in target_rest.iter_mut().zip(rest) {
            *pixel = colour.packed();
        }
    }
}
