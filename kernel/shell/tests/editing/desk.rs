//! A machine on the desktop, with a typist in front of it and a terminal that we did not write.
//!
//! Its clock moves only while it idles, so the gaps between keys are exact on any computer.

use std::{
    cell::{Cell, RefCell},
    collections::VecDeque,
    panic,
    sync::mpsc::{self, Receiver, Sender},
    thread,
    time::Duration,
};

use scute_hal::Clock;
use scute_hosted::{Desktop, Ending, FileCard, Terminal};
use scute_tests::Card;

/// In microseconds.
const KEY_GAP: u64 = 200_000;
const BYTE_ON_A_WIRE: u64 = 87;

/// Bytes, each lot with the time that passes before it.
type Script = VecDeque<(u64, Vec<u8>)>;

pub struct Desk {
    pub terminal: vt100::Parser,
    line: Terminal,
    scripts: Sender<Script>,
    finished: Receiver<()>,
}

impl Desk {
    /// No card, and a terminal that has sent no escapes yet.
    pub fn plain() -> Self {
        Self::start(None)
    }

    pub fn with(card: &Card) -> Self {
        Self::start(Some(FileCard::open(card.path()).unwrap())).sized(24, 80)
    }

    /// Has the terminal tell its size, which shows that it obeys escapes.
    pub fn sized(mut self, rows: u16, columns: u16) -> Self {
        self.press("\x0c");
        self.terminal.screen_mut().set_size(rows, columns);
        self.press(&format!("\x1b[8;{rows};{columns}t\x0c"));
        self
    }

    fn start(card: Option<FileCard>) -> Self {
        let line = Terminal::recording();
        let ((scripts, next), (done, finished)) = (mpsc::channel(), mpsc::channel());
        let (now, script) = Default::default();
        let typist = Typist { line: line.clone(), now, script, next, done };
        let mut desktop = Desktop::new(&line);
        desktop.card = card.map(|card| Box::new(card) as _);
        desktop.clock = Some(Box::new(typist));
        // A heap is never given back, and with too many a process can start no other.
        desktop.heap_bytes = 64 << 20;
        thread::spawn(move || desktop.run(scute_kernel::run));
        let mut desk = Self { terminal: vt100::Parser::new(24, 80, 0), line, scripts, finished };
        desk.settle();
        desk
    }

    /// Presses keys one by one, as a person would. Returns the bytes that came back.
    pub fn press(&mut self, mut keys: &str) -> String {
        let mut script = Script::new();
        while let Some(first) = keys.chars().next() {
            let length = match keys.as_bytes() {
                [0x1b, b'[' | b'O', rest @ ..] => 3 + rest.iter().position(|&b| b >= b'@').unwrap(),
                [0x1b, _, ..] => 2,
                _ => first.len_utf8(),
            };
            script.push_back((KEY_GAP, keys[..length].into()));
            keys = &keys[length..];
        }
        self.play(script)
    }

    /// Each lot of bytes has a pause before it, in milliseconds.
    pub fn send_after_pauses(&mut self, lots: &[(u64, &str)]) -> String {
        self.play(lots.iter().map(|&(pause, bytes)| (1000 * pause, bytes.into())).collect())
    }

    /// Sends bytes as fast as the serial line can carry them.
    pub fn paste(&mut self, text: impl AsRef<[u8]>) -> String {
        let mut script: Script = text.as_ref().iter().map(|&b| (BYTE_ON_A_WIRE, vec![b])).collect();
        script[0].0 = KEY_GAP;
        self.play(script)
    }

    /// Sends bytes far faster than a wire could, as QEMU's serial line does.
    pub fn flood(&mut self, text: &str) -> String {
        let mut script: Script = text.as_bytes().chunks(4096).map(|lot| (1, lot.into())).collect();
        script[0].0 = KEY_GAP;
        self.play(script)
    }

    /// What the terminal shows, without blanks at the ends of lines or of the whole.
    pub fn shown(&self) -> String {
        let screen = self.terminal.screen();
        let rows: Vec<_> =
            screen.rows(0, screen.size().1).map(|row| row.trim_end().to_owned()).collect();
        rows.join("\n").trim_end().into()
    }

    #[track_caller]
    pub fn expect(&self, text: &str) {
        assert!(self.shown().contains(text), "no {text:?} in:\n{}", self.shown());
    }

    pub fn is_editing(&self) -> bool {
        self.terminal.screen().alternate_screen()
    }

    /// Row and column.
    pub fn cursor(&self) -> (u16, u16) {
        self.terminal.screen().cursor_position()
    }

    /// The characters whose cells pass `test`, in reading order.
    pub fn cells(&self, test: impl Fn(&vt100::Cell) -> bool) -> String {
        let (screen, (rows, columns)) = (self.terminal.screen(), self.terminal.screen().size());
        let cells =
            (0..rows).flat_map(|row| (0..columns).filter_map(move |at| screen.cell(row, at)));
        cells.filter(|cell| test(cell)).map(vt100::Cell::contents).collect()
    }

    fn play(&mut self, script: Script) -> String {
        self.scripts.send(script).unwrap();
        self.settle()
    }

    fn settle(&mut self) -> String {
        self.finished
            .recv_timeout(Duration::from_secs(60))
            .expect("the machine has crashed or hung");
        let output = self.line.take_output();
        self.terminal.process(output.as_bytes());
        output
    }
}

struct Typist {
    line: Terminal,
    now: Cell<u64>,
    script: RefCell<Script>,
    next: Receiver<Script>,
    done: Sender<()>,
}

impl Clock for Typist {
    fn microseconds(&self) -> u64 {
        self.now.get()
    }

    fn idle(&self, deadline: Option<u64>) {
        let mut script = self.script.borrow_mut();
        let patience = deadline.map(|deadline| deadline.saturating_sub(self.now.get()));
        if let Some((gap, _)) = script.front_mut() {
            let wait = patience.unwrap_or(*gap).min(*gap);
            *gap -= wait;
            self.now.set(self.now.get() + wait);
            script
                .pop_front_if(|(gap, _)| *gap == 0)
                .into_iter()
                .for_each(|(_, keys)| self.line.send(keys));
        } else if let Some(patience) = patience {
            self.now.set(self.now.get() + patience);
        } else {
            let next = self.done.send(()).ok().and_then(|()| self.next.recv().ok());
            *script = next.unwrap_or_else(|| panic::resume_unwind(Box::new(Ending::Halted(0))));
        }
    }
}
