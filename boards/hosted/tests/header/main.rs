//! The header on the desktop: the whole of Scute, with the drivers on its card, and models of their
//! devices on its pins. Each model follows a datasheet, and panics at what that forbids.

mod bme280;
mod ds18b20;
mod ds3231;
mod edges;
mod lines;
mod one_wire;
mod ssd1306;
mod ws2812;

use std::{
    cell::Cell,
    fs,
    path::Path,
    sync::{Arc, Mutex},
};

use scute_card::Card;
use scute_hal::Clock;
use scute_hosted::{Desktop, MemoryCard, Terminal, wiring::Wiring};

/// Time passes only in waits, which take none of the test's.
struct Exact(Cell<u64>);

impl Clock for Exact {
    fn microseconds(&self) -> u64 {
        self.0.get()
    }

    fn idle(&self, deadline: Option<u64>) {
        self.0.set(self.0.get().max(deadline.expect("nothing else can end the wait")));
    }
}

fn shared<T>(model: T) -> Arc<Mutex<T>> {
    Arc::new(Mutex::new(model))
}

struct Bench {
    wiring: Wiring,
    card: MemoryCard,
}

impl Bench {
    fn new(wiring: Wiring) -> Self {
        let bench = Self { wiring, card: MemoryCard::blank(64) };
        scute_card::format(Box::new(bench.card.clone()), 1).unwrap();
        let card = bench.files();
        card.make_folder("drivers").unwrap();
        let drivers = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../drivers");
        for file in fs::read_dir(drivers).unwrap().map(Result::unwrap) {
            let name = format!("drivers/{}", file.file_name().display());
            card.write(&name, &fs::read(file.path()).unwrap()).unwrap();
        }
        bench
    }

    fn files(&self) -> Card {
        Card::mount(Box::new(self.card.clone())).unwrap()
    }

    /// Boots, types `input`, and gives all that was printed.
    fn output(&self, input: &str) -> String {
        let terminal = Terminal::scripted(format!("{input}\n"));
        let desktop = Desktop {
            card: Some(Box::new(self.card.clone())),
            clock: Some(Box::new(Exact(Cell::new(0)))),
            wiring: self.wiring.clone(),
            heap_bytes: 16 << 20,
            ..Desktop::new(&terminal)
        };
        desktop.run(scute_kernel::run);
        terminal.take_output().replace('\r', "")
    }

    /// The value of the last form, on one line. No form may fail.
    #[track_caller]
    fn value(&self, input: &str) -> String {
        let output = self.output(input);
        assert!(!output.contains("+++"), "{output}");
        let value = output.rsplit_once("Value: ").unwrap().1.split("\n>").next().unwrap();
        value.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    fn fails(&self, input: &str, reason: &str) {
        let output = self.output(input);
        let error = output.lines().find(|line| line.starts_with("+++ Error"));
        assert!(error.is_some_and(|error| error.contains(reason)), "{output}");
    }
}
