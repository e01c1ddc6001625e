//! The board's devices, gathered into the host that Lisp runs on.

use alloc::{boxed::Box, rc::Rc, string::String};
use core::cell::RefCell;

use scute_console::{console::Console, editor::Editor, screen::Display};
use scute_hal::{Board, Bus, Clock, Keyboards, Memory, Power, Random, WorkingSpace, pins::Pins};
use scute_lisp::host::{Host, Interruption, Names, OutputMode, Sink, Source};

use crate::{
    files::{Asker, Files, Nudges},
    prompt::{Prompt, for_lisp},
    wxplot::Wxplot,
};

pub struct Machine {
    pub name: &'static str,
    pub console: Console,
    pub files: Files,
    pub clock: Rc<dyn Clock>,
    pub power: Box<dyn Power>,
    pub bus: Box<dyn Bus>,
    pub keyboards: Box<dyn Keyboards>,
    pub pins: Box<dyn Pins>,
    pub i2c_hertz: u32,
    pub working_space: fn() -> WorkingSpace,
    pub editor: Editor,
    nudges: Rc<Nudges>,
    prompt: Prompt,
    random: Box<dyn Random>,
    display: Option<Rc<RefCell<Display>>>,
}

impl Machine {
    /// Takes the board's devices, and gives back its memory.
    pub fn new(board: Board) -> (Self, Memory) {
        let clock = Rc::from(board.clock);
        let nudges = Nudges::new(Rc::clone(&clock));
        let files = Files::mount(board.card, nudges.clock_for(Asker::Logs));
        let display = board.screen.map(|screen| {
            Display::new(screen, nudges.clock_for(Asker::Screen), board.working_space)
        });
        let display = display.map(|display| Rc::new(RefCell::new(display)));
        let screen = display.clone().map(|display| Box::new(display) as _);
        let service = Rc::new(files.clone());
        let machine = Self {
            name: board.name,
            console: Console::new(
                board.serial,
                screen,
                Rc::clone(&clock),
                board.attention,
                service,
            ),
            files,
            clock,
            power: board.power,
            bus: board.bus,
            keyboards: board.keyboards,
            pins: board.pins,
            i2c_hertz: 100_000,
            working_space: board.working_space,
            editor: Editor::default(),
            nudges,
            prompt: Prompt::default(),
            random: board.random,
            display,
        };
        (machine, board.memory)
    }

    pub fn display(&self) -> Result<&Rc<RefCell<Display>>, String> {
        self.display.as_ref().ok_or_else(|| "there is no screen to draw on".into())
    }

    fn open_pipe(&self, program: &str) -> Result<Box<dyn Sink>, String> {
        if !Wxplot::NAMES.contains(&program) {
            return Err("the only program that a pipe can lead to is ./wxplot".into());
        }
        Ok(Box::new(Wxplot::open(Rc::clone(self.display()?))?))
    }
}

impl Host for Machine {
    fn read_line(&mut self, prompt: &str, names: Names) -> Result<Option<String>, Interruption> {
        self.display.iter().for_each(|display| display.borrow_mut().end_animation());
        self.prompt.read_line(&self.console, &self.files, prompt, names)
    }

    fn expect_common_lisp(&mut self, is_common: bool) {
        self.prompt.expect_common_lisp(is_common);
    }

    fn write(&mut self, text: &str) {
        self.console.write(text);
    }

    fn take_interruption(&mut self) -> Option<Interruption> {
        self.nudges.ask_for_next();
        self.files.tend_logs(self.clock.microseconds());
        self.display.iter().for_each(|display| display.borrow_mut().draw_if_overdue());
        self.console.take_interruption().map(for_lisp)
    }

    fn is_short_of_memory(&self) -> bool {
        (self.working_space)().is_full
    }

    fn open_input(&mut self, path: &str) -> Result<Option<Box<dyn Source>>, String> {
        self.files.open(path)
    }

    fn open_output(&mut self, path: &str, mode: OutputMode) -> Result<Box<dyn Sink>, String> {
        match mode {
            OutputMode::Pipe => self.open_pipe(path),
            OutputMode::Replace => self.files.create(path),
            OutputMode::Append => self.files.append(path),
        }
    }

    fn microseconds(&self) -> u64 {
        self.clock.microseconds()
    }

    fn sleep_until(&mut self, microseconds: u64) -> Result<(), Interruption> {
        self.console.sleep_until(microseconds).map_err(for_lisp)
    }

    fn entropy(&mut self) -> u64 {
        self.random.next().unwrap_or_else(|| self.clock.microseconds())
    }
}
