//! Drawing out of sight, on a sprite.
//!
//! `drawon` opens a *canvas*: a picture of its own that starts as a copy of the sprite. All that
//! its task draws goes there, and closing it copies the pixels back.

use alloc::vec::Vec;

use scute_graphics::Picture;
use scute_hal::Colour;
use scute_lisp::{
    Library, Lisp, Outcome, Value,
    primitives::{
        Code::{One, Two, Zero},
        Primitive, Topic,
    },
};

use super::{drop_stale_alarm, machine, objects::sprite};

pub const CANVASES: Topic = Topic {
    title: "Sprites",
    primitives: &[
        Primitive::private("(canvases_open)", Zero(|lisp| Ok(Value::count(count(lisp))))),
        Primitive::private("(open_canvas sprite)", One(open)),
        Primitive::private("(close_canvas sprite others)", Two(close)),
    ],
};

pub const CANVAS_LIBRARY: Library =
    Library { title: CANVASES.title, text: include_str!("../../../../library/sprites.lsp") };

/// Each has the number of its task. The innermost are last.
#[derive(Default)]
pub struct Canvases(Vec<(usize, Picture)>);

impl Canvases {
    fn innermost(&self, task: usize) -> Option<usize> {
        self.0.iter().rposition(|&(owner, _)| owner == task)
    }

    #[inline]
    pub fn of_task(&mut self, task: usize) -> Option<&mut Picture> {
        self.innermost(task).map(|index| &mut self.0[index].1)
    }
}

fn count(lisp: &mut Lisp) -> usize {
    let task = lisp.task_number();
    machine(lisp).canvases.0.iter().filter(|&&(owner, _)| owner == task).count()
}

fn open(lisp: &mut Lisp, value: Value) -> Outcome {
    let bitmap = sprite(lisp, value)?.to_bitmap().filter(|_| !lisp.host.is_short_of_memory());
    let Some(bitmap) = bitmap else {
        drop_stale_alarm(lisp)?;
        return Err(lisp.refuse("no memory is left for drawing on the sprite"));
    };
    let task = lisp.task_number();
    machine(lisp).canvases.0.push((task, Picture::on(bitmap)));
    Ok(Value::NIL)
}

/// `others` is how many were open before. There may be no more now, if opening failed.
fn close(lisp: &mut Lisp, value: Value, others: Value) -> Outcome {
    let others = lisp.count(others)?;
    let task = lisp.task_number();
    let mut outermost = None;
    for _ in others..count(lisp) {
        let canvases = &mut machine(lisp).canvases;
        outermost = canvases.innermost(task).map(|index| canvases.0.remove(index));
    }
    if let Some((_, Picture { bitmap, .. })) = outermost {
        sprite(lisp, value)?.paint(|x, y| bitmap.pixel(x, y).unwrap_or(Colour::TRANSPARENT));
    }
    Ok(value)
}
