//! A host whose console is the process's, and whose card is the current folder.

use std::io::{self, Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};
use std::{fs, thread};

use scute_lisp::host::{Entry, Host, Interruption, Line, LineReader, OutputMode, Sink, Source};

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

fn seconds_of(time: SystemTime) -> i64 {
    time.duration_since(SystemTime::UNIX_EPOCH).map_or(0, |since| since.as_secs() as i64)
}

fn entry_at(path: &Path) -> Option<Entry> {
    let metadata = fs::metadata(path).ok()?;
    Some(Entry {
        name: path.file_name().unwrap_or_default().to_string_lossy().into(),
        is_folder: metadata.is_dir(),
        date: metadata.modified().map_or(0, seconds_of),
    })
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
        if sink.path.is_dir() || !sink.path.parent().is_some_and(Path::is_dir) {
            return Err("no file can be made there".into());
        }
        if mode == OutputMode::Append {
            sink.write(&fs::read(&sink.path).unwrap_or_default())?;
        }
        Ok(Box::new(sink))
    }

    fn entry(&mut self, path: &str) -> Result<Option<Entry>, String> {
        Ok(entry_at(&located(path)))
    }

    fn entries(&mut self, folder: &str) -> Result<Vec<Entry>, String> {
        let listing = fs::read_dir(located(folder)).map_err(|error| error.to_string())?;
        let mut entries: Vec<_> = listing.filter_map(|file| entry_at(&file.ok()?.path())).collect();
        entries.sort_by_cached_key(|entry| entry.name.to_lowercase());
        Ok(entries)
    }

    fn make_folder(&mut self, path: &str) -> Result<(), String> {
        fs::create_dir_all(located(path)).map_err(|error| error.to_string())
    }

    fn delete(&mut self, path: &str) -> Result<(), String> {
        let path = located(path);
        let outcome = if path.is_dir() { fs::remove_dir(path) } else { fs::remove_file(path) };
        outcome.map_err(|error| error.to_string())
    }

    fn rename(&mut self, from: &str, to: &str) -> Result<(), String> {
        if located(to).exists() {
            return Err("that name is taken".into());
        }
        fs::rename(located(from), located(to)).map_err(|error| error.to_string())
    }

    fn date(&self) -> i64 {
        seconds_of(SystemTime::now())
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
