//! The queue of edges and the debouncing, on a detector that is served as soon as it flags a pin.

use scute_hal::{
    edges::{Detector, Edges, QUEUE_LENGTH},
    pins::Edge::{self, Both, Falling, Rising},
};

const PIN: u8 = 17;
const OTHER: u8 = 4;

#[derive(Default)]
struct Flags {
    enabled: u32,
    flags: u32,
    levels: u32,
}

impl Detector for Flags {
    fn enable(&mut self, pins: u32) {
        self.enabled = pins;
    }

    fn flags(&mut self) -> u32 {
        self.flags
    }

    fn clear_flags(&mut self, pins: u32) {
        self.flags &= !pins;
    }

    fn levels(&mut self) -> u32 {
        self.levels
    }
}

struct Board {
    edges: Box<Edges>,
    detector: Flags,
    interrupts: u32,
}

impl Board {
    fn watching(edge: Edge, debounce: u64) -> Self {
        let mut board =
            Self { edges: Box::new(Edges::empty()), detector: Flags::default(), interrupts: 0 };
        board.edges.watch(&mut board.detector, PIN, edge, debounce);
        board
    }

    fn wait_until(&mut self, now: u64) {
        while let Some(time) = self.edges.next_look().filter(|&time| time <= now) {
            self.edges.look(&mut self.detector, time);
        }
    }

    fn flip(&mut self, pin: u8, times: impl IntoIterator<Item = u64>) {
        for now in times {
            self.wait_until(now);
            self.detector.levels ^= 1 << pin;
            self.detector.flags |= 1 << pin & self.detector.enabled;
            if self.detector.flags != 0 {
                self.interrupts += 1;
                self.edges.on_interrupt(&mut self.detector, now);
            }
        }
    }

    fn events(&mut self) -> Vec<(u8, bool, u64)> {
        std::iter::from_fn(|| self.edges.take())
            .map(|it| (it.pin, it.level, it.microseconds))
            .collect()
    }
}

#[test]
fn the_wanted_edges_come_in_order_with_their_times() {
    let all = [(PIN, true, 100), (PIN, false, 200), (PIN, true, 300)];
    for (edge, wanted) in [(Both, &all[..]), (Rising, &[all[0], all[2]]), (Falling, &[all[1]])] {
        let mut board = Board::watching(edge, 0);
        board.flip(OTHER, [50]);
        assert!(!board.edges.take_news());
        board.flip(PIN, [100, 200, 300]);
        assert!(board.edges.take_news());
        assert_eq!(board.events(), wanted);
        assert_eq!((board.edges.next_look(), board.edges.take_lost()), (None, 0));
    }
}

#[test]
fn a_bouncing_button_gives_one_edge_each_way_and_a_glitch_gives_none() {
    let mut board = Board::watching(Both, 5000);
    board.flip(PIN, [1000, 1100, 1300, 4000, 8000]);
    board.wait_until(12_999);
    assert!(!board.edges.take_news());
    board.wait_until(13_000);
    assert!(board.edges.take_news());

    board.flip(PIN, [50_000, 50_010]);
    board.flip(PIN, [90_000, 90_500, 91_000]);
    board.wait_until(1_000_000);
    assert_eq!(board.events(), [(PIN, true, 8000), (PIN, false, 91_000)]);
    assert_eq!(board.edges.next_look(), None);
}

#[test]
fn any_bouncing_ends_on_the_level_at_which_the_pin_settles() {
    let mut random = fastrand::Rng::with_seed(1);
    for debounce in [0, 300, 5000] {
        let (mut board, mut now, mut reported) = (Board::watching(Both, debounce), 0, false);
        for _ in 0..500 {
            let longest_gap = [3, 40, 8000][random.usize(..3)];
            for _ in 0..random.u32(1..300) {
                now += random.u64(1..=longest_gap);
                board.flip(PIN, [now]);
            }
            now += 2000 + debounce;
            board.wait_until(now);
            for (_, level, _) in board.events() {
                assert_ne!(std::mem::replace(&mut reported, level), level);
            }
            assert_eq!(reported, board.detector.levels != 0);
        }
        assert_eq!(board.edges.take_lost() == 0, debounce > 0);
    }
}

#[test]
fn a_full_queue_keeps_the_oldest_and_counts_the_rest() {
    let mut board = Board::watching(Both, 0);
    board.flip(PIN, (0..QUEUE_LENGTH as u64).map(|count| 100 * count));
    board.edges.take_news();
    board.flip(PIN, [5_000_000, 5_000_100, 5_000_200]);
    assert!(board.edges.take_news());
    assert_eq!([board.edges.take_lost(), board.edges.take_lost()], [3, 0]);
    let events = board.events();
    assert_eq!((events.len(), events[0]), (QUEUE_LENGTH, (PIN, true, 0)));

    board.flip(PIN, [6_000_000]);
    assert_eq!(board.events(), [(PIN, false, 6_000_000)]);
}

#[test]
fn a_signal_too_fast_to_follow_is_reported_and_leaves_time_for_the_rest() {
    let mut board = Board::watching(Both, 0);
    board.flip(PIN, (0..1000).map(|count| 16 * count));
    assert_eq!((board.events().len(), board.edges.take_lost()), (1000, 0));

    board.edges.watch(&mut board.detector, OTHER, Rising, 0);
    board.interrupts = 0;
    board.flip(PIN, 100_000..150_500);
    board.flip(OTHER, [150_500]);
    board.flip(PIN, 150_500..200_000);
    assert!(board.interrupts <= 6400, "{}", board.interrupts);
    assert!(board.edges.take_lost() > 0);
    assert!(board.events().contains(&(OTHER, true, 150_500)));
}

#[test]
fn unwatching_forgets_only_that_pin() {
    let mut board = Board::watching(Both, 0);
    board.edges.watch(&mut board.detector, OTHER, Both, 0);
    for now in [100, 200] {
        board.flip(PIN, [now]);
        board.flip(OTHER, [now]);
    }
    board.edges.unwatch(&mut board.detector, PIN);
    board.edges.unwatch(&mut board.detector, 200);
    board.flip(PIN, [300]);
    assert_eq!(board.events(), [(OTHER, true, 100), (OTHER, false, 200)]);

    // A new watch starts from the level that the pin has now.
    board.edges.watch(&mut board.detector, PIN, Both, 0);
    board.flip(PIN, [400]);
    assert_eq!(board.events(), [(PIN, false, 400)]);
}
