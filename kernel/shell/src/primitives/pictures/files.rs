//! Pictures on the card, and the examples that the kernel carries for `demo`.

use alloc::{format, string::String, vec::Vec};

use scute_lisp::{
    Lisp, ListBuilder, Outcome, Value,
    primitives::{
        Code::{One, Zero},
        Primitive, Topic,
    },
};

use super::{machine, with_picture};
use crate::{
    files::Files,
    graphics::{Picture, png},
};

pub const FILES: Topic = Topic {
    title: "Pictures",
    primitives: &[
        Primitive::new(
            "(savepicture file)",
            One(save),
            "Writes the whole picture to the card as a PNG file.",
            r#"(savepicture "mine.png") => nil"#,
        ),
        Primitive::new(
            "(loadpicture file)",
            One(load),
            "Draws a PNG file round the pen, and gives its width and height.",
            r#"(progn (savepicture "mine.png") (loadpicture "mine.png"))"#,
        ),
        Primitive::private("(demo_programs)", Zero(demo_programs)),
    ],
};

macro_rules! examples {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../../../../examples/", $name)))),*]
    };
}

const DEMO_PROGRAMS: [(&str, &str); 6] = examples![
    "snowflake.lsp",
    "tree.lsp",
    "plotter.lsp",
    "turtle.lsp",
    "mandelbrot.lsp",
    "dragon.lsp"
];

fn save(lisp: &mut Lisp, name: Value) -> Outcome {
    let (path, files) = (lisp.string(name)?, machine(lisp).files.clone());
    let file = with_picture(lisp, |picture| png::encode(&picture.bitmap))?;
    let saved = file.and_then(|file| files.with(|card| card.write(path, &file)));
    saved.map(|()| Value::NIL).map_err(|why| lisp.file_error(format!("cannot write {path}: {why}")))
}

fn load(lisp: &mut Lisp, name: Value) -> Outcome {
    let path = lisp.string(name)?;
    let file = read(&machine(lisp).files, path);
    let size = with_picture(lisp, |Picture { bitmap, turtle, .. }| {
        png::draw(file?, bitmap, turtle.position)
    })?;
    let size = size.map_err(|why| lisp.file_error(format!("cannot read {path}: {why}")))?;
    lisp.list(size.map(Value::count))
}

fn read(files: &Files, path: &str) -> Result<Vec<u8>, String> {
    let size = files.with(|card| card.metadata(path))?.map_or(0, |file| file.size as usize);
    png::ensure_room(3 * size)?;
    files.with(|card| card.read(path))
}

/// A list of pairs of a file's name and its text.
fn demo_programs(lisp: &mut Lisp) -> Outcome {
    let mut programs = ListBuilder::default();
    for (name, text) in DEMO_PROGRAMS {
        let (name, text) = (lisp.new_string(name)?, lisp.new_string(text)?);
        let program = lisp.cons(name, text)?;
        programs.push(lisp, program)?;
    }
    Ok(programs.finish())
}
