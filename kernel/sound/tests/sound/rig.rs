//! A board for the player, and an ear.

use std::{
    cell::{Cell, RefCell},
    f64::consts::TAU,
    rc::Rc,
    sync::Arc,
};

use scute_hal::{
    Attention, Clock,
    sound::{Choice, Frame, Output, RATE, Source, Speakers},
};
use scute_sound::{Player, SoundId, Tune};

pub const MILLISECOND: usize = 48;

#[derive(Default)]
pub struct Board {
    pub time: Cell<u64>,
    pub is_deaf: Cell<bool>,
    source: RefCell<Option<Arc<dyn Source>>>,
}

impl Clock for Board {
    fn microseconds(&self) -> u64 {
        self.time.get()
    }

    fn idle(&self, _: Option<u64>) {}
}

struct Outputs(Rc<Board>);

impl Speakers for Outputs {
    fn connect(&mut self, source: Arc<dyn Source>) {
        self.0.source.replace(Some(source));
    }

    fn hold(&self, change: &mut dyn FnMut()) {
        change();
    }

    fn choose(&mut self, _: Choice) -> Result<(), &'static str> {
        Ok(())
    }

    fn output(&mut self) -> Option<Output> {
        (!self.0.is_deaf.get()).then_some(Output::Usb)
    }

    fn wake(&mut self) {}
}

pub struct Rig {
    pub player: Player,
    pub board: Rc<Board>,
    pub attention: &'static Attention,
    /// Stands for a long collection, in which the program does nothing.
    pub is_busy: bool,
}

impl Rig {
    pub fn new() -> Self {
        let board = Rc::new(Board::default());
        let attention = Box::leak(Box::new(Attention::new()));
        let player = Player::new(Box::new(Outputs(board.clone())), board.clone(), attention);
        Self { player, board, attention, is_busy: false }
    }

    pub fn play(&mut self, parts: &[&str]) -> SoundId {
        let mut tune = Tune::default();
        parts.iter().for_each(|part| tune.add_part(part).unwrap());
        self.player.play(tune)
    }

    fn source(&self) -> Arc<dyn Source> {
        self.board.source.borrow().clone().unwrap()
    }

    pub fn listen(&mut self, milliseconds: usize) -> Vec<Frame> {
        let mut frames = vec![[0; 2]; milliseconds * MILLISECOND];
        for packet in frames.chunks_mut(MILLISECOND) {
            self.source().fill(packet);
            self.board.time.set(self.board.time.get() + 1000);
            if !self.is_busy {
                self.player.tend();
            }
        }
        frames
    }

    pub fn listen_to_the_end(&mut self) -> Vec<Frame> {
        let mut frames = Vec::new();
        while self.source().is_playing() {
            frames.extend(self.listen(1));
            assert!(frames.len() < 60 * RATE as usize, "it never ends");
        }
        frames
    }
}

pub fn heard(parts: &[&str]) -> Vec<Frame> {
    let mut rig = Rig::new();
    rig.play(parts);
    rig.listen_to_the_end()
}

pub fn part(frames: &[Frame], from: usize, to: usize) -> &[Frame] {
    &frames[from * MILLISECOND..to * MILLISECOND]
}

/// The amplitude of one pitch on the left.
pub fn strength(frames: &[Frame], hertz: f64) -> f64 {
    let (mut sines, mut cosines) = (0.0, 0.0);
    for (index, frame) in frames.iter().enumerate() {
        let window = 1.0 - (TAU * index as f64 / frames.len() as f64).cos();
        let (sin, cos) = (TAU * hertz * index as f64 / f64::from(RATE)).sin_cos();
        sines += sin * window * f64::from(frame[0]);
        cosines += cos * window * f64::from(frame[0]);
    }
    2.0 * f64::hypot(sines, cosines) / frames.len() as f64
}

/// Of a wave on the left that rises through zero once in a cycle.
pub fn pitch(frames: &[Frame]) -> f64 {
    let rises = |&index: &usize| frames[index - 1][0] < 0 && frames[index][0] >= 0;
    let crossings: Vec<_> = (1..frames.len()).filter(rises).collect();
    let cycles = crossings.len() - 1;
    cycles as f64 * f64::from(RATE) / (crossings[cycles] - crossings[0]) as f64
}

pub fn peak(frames: &[Frame]) -> u16 {
    frames.iter().map(|frame| frame[0].unsigned_abs()).max().unwrap_or(0)
}

/// The largest change from one sample to the next, on the left. A click is a large one.
pub fn steepest(frames: &[Frame]) -> u16 {
    frames.array_windows().map(|[a, b]| a[0].abs_diff(b[0])).max().unwrap_or(0)
}

#[track_caller]
pub fn assert_near(actual: f64, expected: f64, share: f64) {
    assert!((actual / expected - 1.0).abs() <= share, "{actual} is not near {expected}");
}
