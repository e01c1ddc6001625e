//! The built-in functions that draw, and that arrange the screen.

mod arguments;
mod files;
mod logo;
mod pen;
mod shapes;
mod views;

use scute_lisp::{Library, Lisp, Outcome, Value};

use super::machine;
use crate::{graphics::Picture, screen::Display};

pub use {files::FILES, logo::LOGO, pen::PEN, shapes::SHAPES, views::VIEWS};

pub const DEMO: Library =
    Library { title: "Pictures", text: include_str!("../../../library/demo.lsp") };

fn with_display<T>(lisp: &mut Lisp, job: impl FnOnce(&mut Display) -> T) -> Outcome<T> {
    let result = machine(lisp).display().map(|display| job(&mut display.borrow_mut()));
    result.map_err(|why| lisp.refuse(why))
}

fn with_picture<T>(lisp: &mut Lisp, job: impl FnOnce(&mut Picture) -> T) -> Outcome<T> {
    with_display(lisp, |display| display.draw(job))?.map_err(|why| lisp.refuse(why))
}

/// For the many primitives whose value is nil.
fn change(lisp: &mut Lisp, job: impl FnOnce(&mut Picture)) -> Outcome {
    with_picture(lisp, job).and(Ok(Value::NIL))
}
