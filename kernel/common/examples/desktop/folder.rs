//! A host whose console is the process's, and whose card is the current folder.

use std::io::{self, Cursor, Read, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};
use std::{fs, thread};

use scute_lisp::host::{Host, Interruption, Line, LineReader, OutputMode, Sink, Source};

pub struct Folder {
    started: Instant,
}

impl Folder {
    pub fn new() -> Folder {
        Folder { started: Instant::now() }
    }
}

/// As on the card, `..` at the top stays at the top.
fn located(path: &str) -> PathBuf {
    let mut names = Vec::new();
    for name in path.split('/') {
        match name {
            "" | "." => {}
            ".." => drop(names.pop()),
            _ => names.push(name),
        }
    }
    ["."].into_iter().chain(names).collect()
}

impl Host for Folder {
    fn line_reader(&self) -> LineReader {
        |_, _| {
            Ok(io::stdin()
                .lines()
                .next()
                .and_then(Result::ok)
                .map_or(Line::EndOfInput, Line::Typed))
        }
    }

    fn write(&mut self, text: &str) {
        print!("{text}");
    }

    fn take_interruption(&mut self) -> Option<Interruption> {
        None
    }

    fn open_input(&mut self, path: &str) -> Result<Option<Box<dyn Source>>, String> {
        match fs::read(located(path)) {
            Ok(bytes) => Ok(Some(Box::new(Reading(Cursor::new(bytes))))),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(error.to_string()),
        }
    }

    fn open_output(&mut self, path: &str, mode: OutputMode) -> Result<Box<dyn Sink>, String> {
        let mut sink = Writing { path: located(path), bytes: Cursor::default() };
        if mode == OutputMode::Append {
            sink.write(&fs::read(&sink.path).unwrap_or_default())?;
        }
        Ok(Box::new(sink))
    }

    fn microseconds(&self) -> u64 {
        self.started.elapsed().as_micros() as u64
    }

    fn idle(&mut self, _: Option<u64>) {
        thread::sleep(Duration::from_millis(1));
    }

    fn entropy(&mut self) -> u64 {
        1
    }
}

struct Reading(Cursor<Vec<u8>>);

impl Source for Reading {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, String> {
        self.0.read(buffer).map_err(|error| error.to_string())
    }

    fn size(&self) -> usize {
        self.0.get_ref().len()
    }

    fn set_position(&mut self, position: usize) -> Result<(), String> {
        self.0.set_position(position as u64);
        Ok(())
    }
}

struct Writing {
    path: PathBuf,
    bytes: Cursor<Vec<u8>>,
}

impl Sink for Writing {
    fn write(&mut self, bytes: &[u8]) -> Result<(), String> {
        self.bytes.write_all(bytes).map_err(|error| error.to_string())
    }

    fn close(mut self: Box<Self>) -> Result<(), String> {
        self.flush()
    }

    fn flush(&mut self) -> Result<(), String> {
        fs::write(&self.path, self.bytes.get_ref()).map_err(|error| error.to_string())
    }

    fn size(&self) -> Result<usize, String> {
        Ok(self.bytes.get_ref().len())
    }

    fn position(&self) -> Result<usize, String> {
        Ok(self.bytes.position() as usize)
    }

    fn set_position(&mut self, position: usize) -> Result<(), String> {
        self.bytes.set_position(position as u64);
        Ok(())
    }
}
