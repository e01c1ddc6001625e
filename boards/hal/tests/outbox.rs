//! The outbox against a model of a UART at 115200 baud, driven as the Pi drives it.

use scute_hal::outbox::{GAP_NOTICE, Line, Outbox};

const FIFO: usize = 16;
/// The UART interrupts when its FIFO has emptied to this level.
const LOW_WATER: usize = 4;
const MICROSECONDS_A_BYTE: u64 = 87;

#[derive(Default)]
struct SlowLine {
    now: u64,
    in_fifo: usize,
    carried: Vec<u8>,
    has_cable: bool,
    sensings: u32,
}

impl Line for SlowLine {
    fn try_send(&mut self, byte: u8) -> bool {
        let has_room = self.in_fifo < FIFO;
        if has_room {
            self.in_fifo += 1;
            self.carried.push(byte);
        }
        has_room
    }

    fn has_cable(&mut self) -> bool {
        self.sensings += 1;
        self.has_cable
    }

    fn microseconds(&self) -> u64 {
        self.now
    }
}

struct Board {
    outbox: Box<Outbox>,
    line: SlowLine,
    microseconds_waited: u64,
}

impl Board {
    fn without_screen() -> Self {
        Self {
            outbox: Box::new(Outbox::empty()),
            line: SlowLine::default(),
            microseconds_waited: 0,
        }
    }

    fn with_screen() -> Self {
        let mut board = Self::without_screen();
        board.outbox.note_screen();
        board
    }

    /// One byte's time passes.
    fn tick(&mut self) {
        self.line.now += MICROSECONDS_A_BYTE;
        self.line.in_fifo = self.line.in_fifo.saturating_sub(1);
        if self.line.in_fifo == LOW_WATER {
            self.outbox.send(&mut self.line);
        }
        assert!(self.outbox.is_empty() || self.line.in_fifo > LOW_WATER, "no interrupt will come");
    }

    /// Each line takes the program a byte's time to make.
    fn print(&mut self, text: &str) {
        for line in text.split_inclusive('\n') {
            let mut rest = self.outbox.write(line.as_bytes(), &mut self.line);
            while !rest.is_empty() {
                self.tick();
                self.microseconds_waited += MICROSECONDS_A_BYTE;
                rest = self.outbox.write(rest, &mut self.line);
            }
            self.tick();
        }
    }

    /// All that the line has carried since the last call, once it has caught up.
    fn drain(&mut self) -> Vec<u8> {
        while !self.outbox.is_empty() {
            self.tick();
        }
        std::mem::take(&mut self.line.carried)
    }
}

/// Lines of 81 bytes.
fn rows(count: usize) -> String {
    (0..count).map(|number| format!("row {number:05} {}\r\n", "é".repeat(34) + ".")).collect()
}

fn after_last_notice(carried: &[u8]) -> &str {
    let start = carried.windows(GAP_NOTICE.len()).rposition(|part| part == GAP_NOTICE).unwrap();
    str::from_utf8(&carried[start + GAP_NOTICE.len()..]).unwrap()
}

#[test]
fn a_screen_does_not_wait_for_a_line_that_nobody_is_using() {
    let (mut board, text) = (Board::with_screen(), rows(20_000));
    board.print(&text);
    // Only for the first kilobyte, out of 140 seconds.
    assert!(board.microseconds_waited < 100_000, "{}", board.microseconds_waited);
    assert!(board.line.sensings <= 2);

    let carried = board.drain();
    assert_eq!(carried[..1024], text.as_bytes()[..1024]);
    let last_words = after_last_notice(&carried);
    assert!(last_words.starts_with("row ") && last_words.len() > 16_000);
    assert!(text.ends_with(last_words));
    let notices = carried.windows(GAP_NOTICE.len()).filter(|&part| part == GAP_NOTICE).count();
    let text_sent = carried.len() - notices * GAP_NOTICE.len();
    assert_eq!(text_sent + board.outbox.bytes_dropped(), text.len());
}

#[test]
fn a_line_in_use_loses_nothing_and_never_falls_far_behind() {
    let mut typed_on = Board::with_screen();
    typed_on.outbox.note_input();
    let mut listened_to = Board::with_screen();
    listened_to.line.has_cable = true;

    // A file transfer or a long string is one write that is bigger than the ring.
    let text = rows(2000) + &"x".repeat(100_000);
    for mut board in [typed_on, listened_to, Board::without_screen()] {
        board.print(&text);
        assert!(text.len() - board.line.carried.len() <= 4096);
        assert!(board.drain() == text.as_bytes());
        assert_eq!(board.outbox.bytes_dropped(), 0);
    }
}

#[test]
fn a_page_of_the_editor_waits_for_no_line() {
    let mut board = Board::with_screen();
    board.outbox.note_input();
    board.print(&rows(40));
    assert_eq!(board.microseconds_waited, 0);
}

#[test]
fn a_listener_who_cannot_be_sensed_gets_whole_bursts_and_everything_after_a_key() {
    let mut board = Board::with_screen();
    for _ in 0..3 {
        board.print(&rows(400));
        assert!(board.drain() == rows(400).as_bytes());
    }

    let (before, after) = (rows(1000), rows(2000));
    board.print(&before);
    board.outbox.note_input();
    board.print(&after);
    let carried = board.drain();
    let last_words = after_last_notice(&carried);
    assert!(last_words.len() > after.len() + 16_000 && (before + &after).ends_with(last_words));
}

#[test]
fn a_cable_is_noticed_within_a_second_of_going_in_or_coming_out() {
    const A_SECOND_OF_ROWS: usize = 12_000;
    let mut board = Board::with_screen();
    board.print(&rows(1000));

    board.line.has_cable = true;
    board.print(&rows(A_SECOND_OF_ROWS));
    let dropped = board.outbox.bytes_dropped();
    board.print(&rows(1000));
    assert_eq!(board.outbox.bytes_dropped(), dropped);

    board.line.has_cable = false;
    board.microseconds_waited = 0;
    board.print(&rows(A_SECOND_OF_ROWS));
    assert!(board.microseconds_waited <= 1_000_000);
}

#[test]
fn a_gap_in_an_endless_line_ends_between_characters() {
    for padding in ["", "a", "aa"] {
        let mut board = Board::with_screen();
        board.print(&rows(100));
        board.drain();
        board.print(&(padding.to_owned() + &"€".repeat(30_000)));
        assert!(after_last_notice(&board.drain()).starts_with('€'));
    }
}
