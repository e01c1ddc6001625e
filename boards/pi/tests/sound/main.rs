//! The drivers of the headphone jack and of HDMI sound, against a model of the chip. Its numbers are
//! written out afresh, so that they check the drivers'. It cannot show what silicon does otherwise.

#[path = "../../src/drivers/sound/hardware.rs"]
mod hardware;
#[path = "../../src/drivers/sound/hdmi.rs"]
mod hdmi;
#[allow(dead_code, reason = "the pins are set by a file that needs the real chip")]
#[path = "../../src/drivers/sound/jack.rs"]
mod jack;
#[path = "../../src/drivers/sound/outlet.rs"]
mod outlet;
#[path = "../../src/drivers/sound/stream.rs"]
mod stream;

mod chip;
mod headphones;
mod television;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use chip::{Chip, Wiring};
use hdmi::{Clocks, Socket};
use jack::Jack;
use outlet::Outlet;
use scute_hal::sound::{Frame, Source};

/// Plays frames that are all different, up to a limit.
#[derive(Default)]
struct Counter {
    given: AtomicUsize,
    limit: AtomicUsize,
}

fn frame(number: usize) -> Frame {
    let left = (number * 331 + 5000) as i16;
    [left, !left ^ 0x2000]
}

impl Source for Counter {
    fn fill(&self, frames: &mut [Frame]) {
        frames.fill_with(|| frame(self.given.fetch_add(1, Relaxed)));
    }

    fn is_playing(&self) -> bool {
        self.given.load(Relaxed) < self.limit.load(Relaxed)
    }
}

const EVERY_WIRING: [Wiring; 5] =
    [Wiring::Pi3Jack, Wiring::Pi4Jack, Wiring::Pi3Hdmi, Wiring::Pi4Hdmi0, Wiring::Pi4Hdmi1];

fn open(chip: &mut Chip) -> Result<Outlet, &'static str> {
    let pi_4 = Clocks::of_pi_4(148_500_000);
    match chip.wiring {
        Wiring::Pi3Jack => Outlet::jack(chip, Jack::PI_3),
        Wiring::Pi4Jack => Outlet::jack(chip, Jack::PI_4),
        Wiring::Pi3Hdmi => {
            let clocks = Clocks::of_pi_3(chip).ok_or("no clocks")?;
            Outlet::hdmi(chip, Socket::PI_3, clocks)
        }
        Wiring::Pi4Hdmi0 => Outlet::hdmi(chip, Socket::PI_4[0], pi_4),
        Wiring::Pi4Hdmi1 => Outlet::hdmi(chip, Socket::PI_4[1], pi_4),
    }
}

struct Bench {
    chip: Chip,
    outlet: Outlet,
    source: Counter,
    interrupts: usize,
}

impl Bench {
    fn new(wiring: Wiring) -> Self {
        let mut chip = Chip::new(wiring);
        let outlet = open(&mut chip).unwrap();
        Self { chip, outlet, source: Counter::default(), interrupts: 0 }
    }

    fn play(&mut self, frames: usize) {
        self.source.limit.fetch_add(frames, Relaxed);
        self.outlet.stream.wake(&mut self.chip, &self.source);
    }

    /// Interrupts are let in only every `latency` microseconds.
    fn wait(&mut self, microseconds: u64, latency: u64) {
        for _ in 0..microseconds / latency {
            self.chip.pass_time(latency);
            if self.chip.is_interrupting() {
                self.interrupts += 1;
                self.outlet.stream.on_interrupt(&mut self.chip, &self.source);
                assert!(!self.chip.is_interrupting(), "the interrupt never ends");
            }
        }
    }

    /// Checks that all that was heard is silence, then these frames, then silence. Gives the
    /// milliseconds of the first silence.
    #[track_caller]
    fn assert_heard(&mut self, numbers: std::ops::Range<usize>) -> usize {
        // The jack has only some 11 bits.
        let is_jack = matches!(self.chip.wiring, Wiring::Pi3Jack | Wiring::Pi4Jack);
        let slack = if is_jack { 26 } else { 0 };
        let is_near = |a: &Frame, b: Frame| (0..2).all(|side| a[side].abs_diff(b[side]) <= slack);
        let heard = std::mem::take(&mut self.chip.heard);
        let delay = heard.iter().position(|it| !is_near(it, [0; 2])).unwrap();
        let (sound, after) = heard[delay..].split_at(numbers.len());
        let wrong = sound.iter().zip(numbers).position(|(it, number)| !is_near(it, frame(number)));
        assert_eq!(wrong, None, "{:?}", self.chip.wiring);
        assert!(after.iter().all(|it| is_near(it, [0; 2])));
        delay / 48
    }
}

#[test]
fn every_frame_is_heard_once_though_interrupts_are_late() {
    for wiring in EVERY_WIRING {
        for latency in [50, 3000, 19_000] {
            let mut bench = Bench::new(wiring);
            bench.play(19_200);
            bench.wait(500_000, latency);
            assert!(bench.assert_heard(0..19_200) <= 9);
            assert_eq!(bench.chip.starved_frames, 0);
        }
    }
}

#[test]
fn the_rate_is_within_a_hundredth_of_a_per_cent() {
    for wiring in EVERY_WIRING {
        let mut bench = Bench::new(wiring);
        bench.chip.heard.clear();
        bench.wait(1_000_000, 10_000);
        assert!(bench.chip.heard.len().abs_diff(48_000) <= 4, "{wiring:?}");
    }
}

#[test]
fn silence_needs_no_interrupts_and_a_sound_may_start_at_any_moment() {
    for wiring in [Wiring::Pi3Jack, Wiring::Pi4Hdmi0] {
        let mut bench = Bench::new(wiring);
        // Some start while the stream is at rest, and some while it is just coming to rest.
        for round in 0..120 {
            bench.chip.heard.clear();
            bench.play(960);
            bench.wait(10_000 + 500 * round as u64, 100);
            bench.play(960);
            bench.wait(100_000, 100);
            let is_sound = |[left, right]: &Frame| left.abs_diff(0).max(right.abs_diff(0)) > 26;
            bench.chip.heard.retain(is_sound);
            bench.assert_heard(1920 * round..1920 * (round + 1));
        }
        bench.interrupts = 0;
        bench.wait(500_000, 1000);
        assert_eq!((bench.interrupts, bench.chip.starved_frames), (0, 0));
        assert!(!bench.outlet.stream.has_stalled(&bench.chip));
    }
}

#[test]
fn a_device_that_stops_asking_is_noticed_and_can_be_opened_again() {
    for wiring in EVERY_WIRING {
        let mut bench = Bench::new(wiring);
        bench.play(96_000);
        bench.wait(300_000, 1000);
        assert!(!bench.outlet.stream.has_stalled(&bench.chip));
        bench.chip.is_frozen = true;
        bench.wait(300_000, 1000);
        assert!(bench.outlet.stream.has_stalled(&bench.chip));

        let Bench { mut chip, outlet, .. } = bench;
        outlet.close(&mut chip);
        chip.is_frozen = false;
        chip.heard.clear();
        chip.pass_time(50_000);
        assert!(chip.heard.is_empty() && !chip.is_interrupting());
        let outlet = open(&mut chip).unwrap();
        let mut bench = Bench { chip, outlet, source: Counter::default(), interrupts: 0 };
        bench.play(960);
        bench.wait(100_000, 1000);
        bench.assert_heard(0..960);
    }
}

/// Where QEMU has no device it has RAM, and its DMA controller would never leave a ring.
#[test]
fn with_no_device_the_dma_controller_is_never_started() {
    for wiring in EVERY_WIRING {
        let mut chip = Chip::new(wiring);
        chip.is_only_ram = true;
        chip.registers.clear();
        assert!(open(&mut chip).is_err() && chip.get(0x7500) & 1 == 0 && chip.now < 300_000);
    }
}

#[test]
fn a_dvi_monitor_or_a_stopped_clock_leaves_hdmi_untouched() {
    let mut chip = Chip::new(Wiring::Pi3Hdmi);
    chip.registers.insert(0x90_20a0, 0);
    let before = chip.registers.clone();
    assert!(open(&mut chip).is_err_and(|why| why.contains("takes no sound")));
    assert_eq!(chip.registers, before);
    chip.registers.insert(0x10_1088, 0);
    assert_eq!(open(&mut chip).err(), Some("no clocks"));
}
