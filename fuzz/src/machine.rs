//! One hosted machine, which lives as long as the process because booting is slow.

use std::{
    sync::{
        LazyLock, Mutex,
        mpsc::{self, Receiver, Sender},
    },
    thread,
};

use scute_hal::Board;
use scute_hosted::{Desktop, MemoryCard, MemoryScreen, Terminal};
use scute_lisp::{Lisp, Outcome, host::OutputMode};

type Job = Box<dyn FnOnce(&mut Lisp) + Send>;

static JOBS: LazyLock<(Sender<Job>, Mutex<Receiver<Job>>)> = LazyLock::new(|| {
    let (sender, receiver) = mpsc::channel();
    (sender, Mutex::new(receiver))
});

static TERMINAL: LazyLock<Terminal> = LazyLock::new(|| {
    let terminal = Terminal::scripted("");
    let desktop = Desktop {
        screen: Some(MemoryScreen::new(320, 240)),
        card: Some(Box::new(formatted_card())),
        heap_bytes: 32 << 20,
        ..Desktop::new(&terminal)
    };
    thread::spawn(move || desktop.run(serve));
    terminal
});

pub fn formatted_card() -> MemoryCard {
    let card = MemoryCard::blank(64);
    scute_card::format(Box::new(card.clone()), 1).unwrap();
    card
}

fn serve(board: Board) -> ! {
    scute_kernel::run_with(board, |lisp| JOBS.1.lock().unwrap().iter().for_each(|job| job(lisp)))
}

/// Runs `job` on the machine's own thread, and waits for it.
pub fn with_lisp(input: &[u8], job: fn(&mut Lisp, &[u8])) {
    let (input, (done, wait)) = (input.to_vec(), mpsc::channel());
    let job = move |lisp: &mut Lisp| {
        job(lisp, &input);
        done.send(()).unwrap();
    };
    TERMINAL.take_output();
    JOBS.0.send(Box::new(job)).unwrap();
    wait.recv().expect("the machine panicked");
}

pub fn put_file(lisp: &mut Lisp, path: &str, contents: &[u8]) {
    let mut file = lisp.host.open_output(path, OutputMode::Replace).unwrap();
    file.write(contents).unwrap();
    file.close().unwrap();
}

pub fn evaluate(lisp: &mut Lisp, source: &str) -> Outcome {
    lisp.read_standard(source).and_then(|form| lisp.eval(form))
}
