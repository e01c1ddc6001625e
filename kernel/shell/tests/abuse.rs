//! Every primitive that the shell adds, given every wrong type, count and extreme value. None may
//! panic or hang. The language's own have their turn in `kernel/lisp`.

use std::{cell::Cell, sync::mpsc, thread, time::Duration};

use scute_hal::Clock;
use scute_hosted::{Desktop, FileCard, MemoryScreen, Terminal};
use scute_tests::Card;

const SWEEP: &str = include_str!("abuse.lsp");
/// These end the session, wait for a person, or print a circular list until Ctrl-C.
const LEFT_OUT: [&str; 6] = ["stop", "reboot", "restart!-csl", "edit", "break", "princolor"];
const HANG: Duration = Duration::from_secs(90);

/// No wait takes any time.
struct Hasty(Cell<u64>);

impl Clock for Hasty {
    fn microseconds(&self) -> u64 {
        self.0.replace(self.0.get().saturating_add(100))
    }

    fn idle(&self, deadline: Option<u64>) {
        self.0.set(self.0.get().max(deadline.unwrap_or(0)));
    }
}

fn output_of(card: &Card, input: &str) -> String {
    let terminal = Terminal::scripted(input);
    let mut desktop = Desktop::new(&terminal);
    desktop.heap_bytes = 32 << 20;
    desktop.screen = Some(MemoryScreen::new(640, 480));
    desktop.card = Some(Box::new(FileCard::open(card.path()).unwrap()));
    desktop.clock = Some(Box::new(Hasty(Cell::new(0))));
    let (finished, ending) = mpsc::channel();
    thread::spawn(move || finished.send(desktop.run(scute_kernel::run)));
    let (ending, output) = (ending.recv_timeout(HANG), terminal.take_output());
    assert!(ending.is_ok(), "{ending:?} after:\n{output}");
    output
}

#[test]
fn no_arguments_do_any_harm() {
    let card = Card::new();
    let reference = output_of(&card, "(help \"everything\")\n");
    let names: Vec<&str> = (reference.split("\n## "))
        .skip_while(|topic| !topic.starts_with("Files"))
        .filter(|topic| !topic.starts_with("The system"))
        .flat_map(|topic| topic.split("\n- `(").skip(1))
        .filter_map(|entry| entry.split([' ', ')']).next())
        .filter(|name| !LEFT_OUT.contains(name))
        .collect();
    assert!(names.contains(&"deletefile") && names.contains(&"fillpolygon"), "{names:?}");

    card.write("abuse.lsp", SWEEP);
    for name in names {
        let output = output_of(&card, &format!("(progn (load \"abuse.lsp\") (sweep '{name}))\n"));
        assert!(output.contains("Value: unharmed"), "{output}");
    }
    card.check();
}

#[test]
fn nor_do_they_beside_sprites_and_maps_in_any_mode() {
    let card = Card::new();
    card.write("abuse.lsp", SWEEP);
    let output = output_of(&card, "(progn (load \"abuse.lsp\") (spoil_pictures))\n");
    assert!(output.contains("Value: unharmed"), "{output}");
}
