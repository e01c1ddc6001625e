//! Pictures on the card.

use alloc::{
    format,
    string::{String, ToString},
    vec::Vec,
};

use scute_graphics::{Picture, png};
use scute_lisp::{
    Lisp, Outcome, Value,
    primitives::{Code::One, Primitive, Topic},
};

use super::{drop_stale_alarm, machine, with_picture};
use crate::files::Files;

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
    ],
};

fn save(lisp: &mut Lisp, name: Value) -> Outcome {
    let path = lisp.string(name)?;
    let files = machine(lisp).files.clone();
    let saved = with_picture(lisp, |picture| {
        files.with(|card| {
            let mut writer = card.create(path)?;
            png::encode(&picture.bitmap, |bytes| writer.write(bytes))?;
            writer.commit()
        })
    })?;
    saved.map(|()| Value::NIL).map_err(|why| lisp.file_error(format!("cannot write {path}: {why}")))
}

fn load(lisp: &mut Lisp, name: Value) -> Outcome {
    let path = lisp.string(name)?;
    let file = read(&machine(lisp).files, path);
    let size = with_picture(lisp, |Picture { bitmap, turtle, .. }| {
        png::draw(file?, bitmap, turtle.position)
    })?;
    drop_stale_alarm(lisp)?;
    let size = size.map_err(|why| lisp.file_error(format!("cannot read {path}: {why}")))?;
    lisp.list(size.map(Value::count))
}

fn read(files: &Files, path: &str) -> Result<Vec<u8>, String> {
    let mut reader = files.with(|card| card.open(path))?;
    let size = files.with(|card| card.metadata(path))?.map_or(0, |file| file.size as usize);
    let mut file = png::buffer_for(size)?;
    while let chunk @ [_, ..] = reader.next_chunk(usize::MAX).map_err(|why| why.to_string())? {
        file.extend_from_slice(chunk);
    }
    Ok(file)
}
