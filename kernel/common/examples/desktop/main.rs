//! Common Lisp on the desktop, for working on its library: `desktop LIBRARY [IMAGE]`.
//!
//! The library is read from that folder, so a change to it needs no build. The prompt reads
//! standard input, and the current folder stands for the card. There is no compiler.

mod folder;

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicUsize;
use std::{env, fs, io, thread};

use scute_heap::{Heap, MachineStack};
use scute_lisp::dialect::Dialect;
use scute_lisp::{Config, Library, Lisp};

const STACK: usize = 128 << 20;
const HEAP: usize = 900 << 20;

fn sorted_entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
    paths.sort();
    Ok(paths)
}

fn dialect_with_library(folder: &Path) -> io::Result<Dialect> {
    let mut libraries = Vec::new();
    for chapter in sorted_entries(folder)? {
        for file in sorted_entries(&chapter)? {
            let text = fs::read_to_string(file)?.leak();
            libraries.push(Library { title: "Common Lisp", text });
        }
    }
    Ok(Dialect { libraries: libraries.leak(), ..scute_common::DIALECT })
}

fn converse(stack: MachineStack, dialect: Dialect, image: Option<String>) {
    let mut lisp = Lisp::new(Config {
        heap: Heap::new(Box::leak(Box::new_uninit_slice(HEAP)), stack),
        host: Box::new(folder::Folder::new()),
        tripwire: Box::leak(Box::new(AtomicUsize::new(0))),
        topics: vec![&scute_common::SWITCH],
        libraries: Vec::new(),
    });
    lisp.set_dialect(Box::leak(Box::new(dialect)));
    lisp.at_prompt(|lisp| match image {
        Some(image) => lisp.restore_image(&image).map(drop),
        None => lisp.switch_to_common(true),
    });
    while lisp.read_eval_print() {}
}

fn main() -> io::Result<()> {
    let mut arguments = env::args().skip(1);
    let library = arguments.next().ok_or(io::Error::other("usage: desktop LIBRARY [IMAGE]"))?;
    let dialect = dialect_with_library(Path::new(&library))?;
    let image = arguments.next();
    let run = || MachineStack::enter(STACK, |stack| converse(stack, dialect, image));
    let machine = thread::Builder::new().stack_size(STACK + (1 << 20)).spawn(run)?;
    machine.join().map_err(|_| io::Error::other("the kernel panicked"))
}
