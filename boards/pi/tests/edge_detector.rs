//! The edge detector's driver against a model of its registers, in which a pin can change between
//! any two accesses. The numbers are written out afresh, so that they check the driver's.

#[path = "../src/drivers/edge_detector.rs"]
mod edge_detector;

use std::collections::HashMap;

use edge_detector::{EdgeDetector, Registers};
use scute_hal::{edges::Edges, pins::Edge};

const GPLEV0: usize = 0x34;
const GPEDS0: usize = 0x40;
const GPREN0: usize = 0x4c;
const GPFEN0: usize = 0x58;
const GPHEN0: usize = 0x64;
const GPLEN0: usize = 0x70;
const GPAREN0: usize = 0x7c;
const GPAFEN0: usize = 0x88;
const ENABLES: [usize; 6] = [GPREN0, GPFEN0, GPHEN0, GPLEN0, GPAREN0, GPAFEN0];

const PIN: u8 = 27;

#[derive(Default)]
struct Gpio {
    enables: HashMap<usize, u32>,
    levels: u32,
    flags: u32,
    /// For each access to come, from the lowest bit up, whether `PIN` changes just before it.
    flips: u32,
}

impl Gpio {
    fn enabled(&self, offset: usize) -> u32 {
        self.enables.get(&offset).copied().unwrap_or(0)
    }

    fn set_levels(&mut self, levels: u32) {
        let (rising, falling) = (levels & !self.levels, self.levels & !levels);
        self.levels = levels;
        self.flags |= rising & (self.enabled(GPREN0) | self.enabled(GPAREN0))
            | falling & (self.enabled(GPFEN0) | self.enabled(GPAFEN0))
            | levels & self.enabled(GPHEN0)
            | !levels & self.enabled(GPLEN0);
    }

    fn flip(&mut self) {
        self.set_levels(self.levels ^ 1 << PIN);
    }

    fn pass_time(&mut self) {
        self.set_levels(self.levels ^ (self.flips & 1) << PIN);
        self.flips >>= 1;
    }

    /// The interrupt of the first bank, which is pins 0 to 27.
    fn is_interrupting(&self) -> bool {
        self.flags & 0x0fff_ffff != 0
    }
}

impl Registers for Gpio {
    fn read(&mut self, offset: usize) -> u32 {
        self.pass_time();
        match offset {
            GPLEV0 => self.levels,
            GPEDS0 => self.flags,
            _ if ENABLES.contains(&offset) => self.enabled(offset),
            _ => panic!("{offset:#x} is read"),
        }
    }

    fn write(&mut self, offset: usize, value: u32) {
        self.pass_time();
        match offset {
            GPEDS0 => self.flags &= !value,
            _ if ENABLES.contains(&offset) => _ = self.enables.insert(offset, value),
            _ => panic!("{offset:#x} is written"),
        }
    }
}

fn watching(gpio: Gpio) -> (Box<Edges>, EdgeDetector<Gpio>) {
    let (mut edges, mut detector) = (Box::new(Edges::empty()), EdgeDetector(gpio));
    detector.reset();
    edges.watch(&mut detector, PIN, Edge::Both, 0);
    (edges, detector)
}

/// Serves interrupts until there are none, and gives the levels that were reported.
fn serve(edges: &mut Edges, detector: &mut EdgeDetector<Gpio>) -> Vec<bool> {
    for _ in 0..20 {
        if detector.0.is_interrupting() {
            edges.on_interrupt(detector, 0);
        }
    }
    assert!(!detector.0.is_interrupting(), "the interrupt never ends");
    std::iter::from_fn(|| edges.take()).map(|event| event.level).collect()
}

#[test]
fn each_edge_interrupts_and_so_does_a_pulse_that_is_over_by_then() {
    let (mut edges, mut detector) = watching(Gpio::default());
    for (flips, levels) in [(1, &[true][..]), (2, &[false, true]), (1, &[false]), (0, &[])] {
        (0..flips).for_each(|_| detector.0.flip());
        assert_eq!(serve(&mut edges, &mut detector), levels);
    }
    edges.unwatch(&mut detector, PIN);
    detector.0.flip();
    assert!(!detector.0.is_interrupting());
}

#[test]
fn an_edge_between_any_two_accesses_is_neither_lost_nor_doubled() {
    for flips in 0u32..1 << 10 {
        let (mut edges, mut detector) = watching(Gpio::default());
        detector.0.flip();
        detector.0.flips = flips;
        let levels = serve(&mut edges, &mut detector);
        let real_edges = (1 + flips.count_ones() - detector.0.flips.count_ones()) as usize;

        assert!(levels.iter().enumerate().all(|(index, &level)| level == (index % 2 == 0)));
        assert_eq!(levels.last(), Some(&(detector.0.levels != 0)), "{flips:b}");
        // One flag cannot tell one edge from three.
        assert!(
            levels.len() <= real_edges && levels.len() >= real_edges.min(2) - real_edges % 2,
            "{flips:b}"
        );
    }
}

#[test]
fn an_edge_that_was_found_by_looking_does_not_interrupt_as_well() {
    let (mut edges, mut detector) = watching(Gpio::default());
    detector.0.flip();
    edges.look(&mut detector, 0);
    assert!(!detector.0.is_interrupting());
    assert_eq!(serve(&mut edges, &mut detector), [true]);
}

#[test]
fn what_the_firmware_left_on_is_undone_for_the_header_only() {
    let enables = ENABLES.map(|offset| (offset, u32::MAX)).into();
    let (mut edges, mut detector) = watching(Gpio { enables, flags: u32::MAX, ..Gpio::default() });
    assert_eq!(serve(&mut edges, &mut detector), []);
    let (firmwares, ours) = (0xf000_0000, 1 << PIN);
    let enabled = ENABLES.map(|offset| detector.0.enabled(offset) ^ firmwares);
    assert_eq!((enabled, detector.0.flags), ([ours, ours, 0, 0, 0, 0], firmwares));
}
