//! A Lisp with a scripted console and files in memory.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, VecDeque};
use std::io::{Cursor, Read, Write};
use std::rc::Rc;
use std::sync::atomic::AtomicUsize;
use std::time::{Duration, Instant};

use scute_heap::{Heap, MachineStack};
use scute_lisp::host::{
    Entry, FIRST_DATE, Host, Interruption, Line, LineReader, OutputMode, Sink, Source,
};
use scute_lisp::primitives::Topic;
use scute_lisp::{Config, Lisp, Outcome, Value};

const STACK: usize = 64 << 20;
const HEAP: usize = 256 << 20;

pub type Files = Rc<RefCell<HashMap<String, Vec<u8>>>>;

#[derive(Default)]
struct Script {
    lines: VecDeque<String>,
    output: String,
    clock: u64,
    files: Files,
    /// Those that have been made. Any other folder exists while it has a file.
    folders: BTreeSet<String>,
    /// After this, pulling the tripwire is Ctrl-C.
    patience: Option<Instant>,
    has_pressed_control_c: bool,
}

struct Reading(Cursor<Vec<u8>>);

impl Source for Reading {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, String> {
        Ok(self.0.read(buffer).unwrap())
    }

    fn size(&self) -> usize {
        self.0.get_ref().len()
    }

    fn set_position(&mut self, position: usize) -> Result<(), String> {
        self.0.set_position(position as u64);
        Ok(())
    }
}

struct Writing(Files, String, Cursor<Vec<u8>>);

impl Sink for Writing {
    fn write(&mut self, bytes: &[u8]) -> Result<(), String> {
        self.2.write_all(bytes).map_err(|error| error.to_string())
    }

    fn close(mut self: Box<Self>) -> Result<(), String> {
        self.flush()
    }

    fn flush(&mut self) -> Result<(), String> {
        self.0.borrow_mut().insert(self.1.clone(), self.2.get_ref().clone());
        Ok(())
    }

    fn size(&self) -> Result<usize, String> {
        Ok(self.2.get_ref().len())
    }

    fn position(&self) -> Result<usize, String> {
        Ok(self.2.position() as usize)
    }

    fn set_position(&mut self, position: usize) -> Result<(), String> {
        self.2.set_position(position as u64);
        Ok(())
    }
}

impl Script {
    fn names_in(&self, folder: &str) -> BTreeSet<String> {
        let prefix = if folder.is_empty() { String::new() } else { format!("{folder}/") };
        let files = self.files.borrow();
        let inside =
            files.keys().chain(&self.folders).filter_map(|path| path.strip_prefix(&prefix));
        inside.filter_map(|path| path.split('/').next()).map(String::from).collect()
    }

    fn entry_at(&self, path: &str) -> Option<Entry> {
        let path = path.trim_matches('/');
        let is_folder =
            path.is_empty() || self.folders.contains(path) || !self.names_in(path).is_empty();
        let name = path.rsplit('/').next()?.into();
        let exists = is_folder || self.files.borrow().contains_key(path);
        exists.then_some(Entry { name, is_folder, date: FIRST_DATE })
    }
}

impl Host for Script {
    fn line_reader(&self) -> LineReader {
        |lisp, _| {
            Ok(lisp.host_as::<Script>().lines.pop_front().map_or(Line::EndOfInput, Line::Typed))
        }
    }

    fn write(&mut self, text: &str) {
        self.output += text;
    }

    fn take_interruption(&mut self) -> Option<Interruption> {
        let is_pressed = std::mem::take(&mut self.has_pressed_control_c)
            || self.patience.take_if(|end| Instant::now() > *end).is_some();
        is_pressed.then_some(Interruption::ControlC)
    }

    fn open_input(&mut self, path: &str) -> Result<Option<Box<dyn Source>>, String> {
        Ok(self
            .files
            .borrow()
            .get(path)
            .map(|bytes| Box::new(Reading(Cursor::new(bytes.clone()))) as _))
    }

    fn open_output(&mut self, path: &str, mode: OutputMode) -> Result<Box<dyn Sink>, String> {
        let old = self.files.borrow().get(path).filter(|_| mode == OutputMode::Append).cloned();
        let mut sink = Writing(self.files.clone(), path.into(), Cursor::default());
        sink.write(&old.unwrap_or_default())?;
        Ok(Box::new(sink))
    }

    fn entry(&mut self, path: &str) -> Result<Option<Entry>, String> {
        Ok(self.entry_at(path))
    }

    fn entries(&mut self, folder: &str) -> Result<Vec<Entry>, String> {
        let folder = folder.trim_matches('/');
        let names = self.names_in(folder);
        Ok(names.iter().filter_map(|name| self.entry_at(&format!("{folder}/{name}"))).collect())
    }

    fn make_folder(&mut self, path: &str) -> Result<(), String> {
        self.folders.insert(path.trim_matches('/').into());
        Ok(())
    }

    fn delete(&mut self, path: &str) -> Result<(), String> {
        let path = path.trim_matches('/');
        let was_there = self.files.borrow_mut().remove(path).is_some() || self.folders.remove(path);
        if was_there { Ok(()) } else { Err("there is no such file".into()) }
    }

    fn rename(&mut self, from: &str, to: &str) -> Result<(), String> {
        if self.entry_at(to).is_some() {
            return Err("that name is taken".into());
        }
        let bytes = self.files.borrow_mut().remove(from).ok_or("there is no such file")?;
        self.files.borrow_mut().insert(to.into(), bytes);
        Ok(())
    }

    fn microseconds(&self) -> u64 {
        self.clock
    }

    /// Time passes only here. An impatient user ends every wait, and any user an endless one.
    fn idle(&mut self, deadline: Option<u64>) {
        match deadline.filter(|_| self.patience.is_none()) {
            Some(deadline) => self.clock = self.clock.max(deadline),
            None => self.has_pressed_control_c = true,
        }
    }

    fn entropy(&mut self) -> u64 {
        1
    }
}

pub struct Session {
    pub lisp: Box<Lisp>,
    pub files: Files,
}

impl Session {
    /// Types some lines, and returns all that is printed.
    pub fn output(&mut self, text: &str) -> String {
        self.lisp.host_as::<Script>().lines.extend(text.lines().map(String::from));
        while self.lisp.read_eval_print() {}
        std::mem::take(&mut self.lisp.host_as::<Script>().output)
    }

    /// The last value, on one line. Any error fails the test.
    #[track_caller]
    pub fn value(&mut self, text: &str) -> String {
        let output = self.output(text);
        assert!(!output.contains("+++ Error"), "{text}\n{output}");
        output.rsplit_once("Value: ").unwrap().1.trim_end().replace('\n', " ")
    }

    /// The value of a form, which is not printed.
    pub fn eval(&mut self, form: &str) -> Value {
        let form = self.lisp.read_standard(form).unwrap();
        self.lisp.eval(form).unwrap_or_else(|_| panic!("{}", self.lisp.failure().message))
    }

    pub fn set(&mut self, variable: &str, value: Value) {
        self.lisp.intern(variable).unwrap().as_symbol().unwrap().set_value(value);
    }

    /// Runs `body` as if typed, and gives its error, if any. Whoever pulls the tripwire after
    /// `patience` interrupts it, and so does every `sleep`.
    pub fn impatiently(
        &mut self,
        patience: Duration,
        body: impl FnOnce(&mut Lisp) -> Outcome,
    ) -> Option<&str> {
        self.lisp.host_as::<Script>().patience = Some(Instant::now() + patience);
        let has_succeeded = self.lisp.at_prompt(|lisp| body(lisp).map(drop));
        let script = self.lisp.host_as::<Script>();
        (script.patience, script.output) = (None, String::new());
        (!has_succeeded).then(|| self.lisp.failure().message.as_str())
    }

    pub fn put(&self, path: &str, bytes: impl Into<Vec<u8>>) {
        self.files.borrow_mut().insert(path.into(), bytes.into());
    }

    pub fn get(&self, path: &str) -> Vec<u8> {
        self.files.borrow()[path].clone()
    }
}

pub fn with_session(test: impl FnOnce(&mut Session) + Send + 'static) {
    with_topics(Vec::new(), test);
}

pub fn with_topics(topics: Vec<&'static Topic>, test: impl FnOnce(&mut Session) + Send + 'static) {
    let run = || {
        MachineStack::enter(STACK, |stack| {
            let script = Script::default();
            let files = script.files.clone();
            let lisp = Lisp::new(Config {
                heap: Heap::new(Box::leak(Box::new_uninit_slice(HEAP)), stack),
                host: Box::new(script),
                tripwire: Box::leak(Box::new(AtomicUsize::new(0))),
                topics,
                libraries: Vec::new(),
            });
            test(&mut Session { lisp, files })
        })
    };
    let thread = std::thread::Builder::new().stack_size(STACK + (1 << 20)).spawn(run).unwrap();
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}
