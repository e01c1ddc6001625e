//! Sprites as Lisp values. They are wholly in the Lisp heap, so that images keep them.
//!
//! Each is an instance, like a structure of Common Lisp's, whose first field names its type.

use alloc::format;

use scute_graphics::{LONGEST_SIDE, Sprite};
use scute_hal::Colour;
use scute_heap::{Fields, Kind, Packing, Placement};
use scute_lisp::{Lisp, Outcome, Value};

const SPRITE: &str = "sprite";

pub fn new_instance<const N: usize>(lisp: &mut Lisp, name: &str, fields: [Value; N]) -> Outcome {
    let name = lisp.intern(name)?;
    let lineage = lisp.list([name])?;
    let layout = lisp.list([lineage])?;
    let instance = lisp.heap.record(Kind::Instance, 1 + N, layout, Placement::Movable)?;
    (1..).zip(fields).for_each(|(index, field)| instance.set(index, field));
    Ok(instance.into())
}

/// All its fields, the first included, if it is of this type.
#[inline]
pub fn fields_of<const N: usize>(value: Value, name: &str) -> Option<[Value; N]> {
    let fields = Fields::<N>::of(value, Kind::Instance)?;
    let lineage = fields.get(0).as_pair()?.car().as_pair()?;
    (lineage.car().as_symbol()?.name() == Some(name))
        .then(|| core::array::from_fn(|index| fields.get(index)))
}

/// Hold it as you would hold the value.
pub fn as_sprite<'heap>(value: Value) -> Option<Sprite<'heap>> {
    let [_, width, height, pixels] = fields_of(value, SPRITE)?;
    Sprite::new(width.as_count()?, height.as_count()?, pixels.as_packed()?.as_word32s()?)
}

pub fn sprite<'heap>(lisp: &mut Lisp, value: Value) -> Outcome<Sprite<'heap>> {
    as_sprite(value).ok_or_else(|| lisp.expected("a sprite", value))
}

/// `colour` is given each column and row, counting from the top left.
pub fn new_sprite(
    lisp: &mut Lisp,
    size: [usize; 2],
    colour: impl FnMut(i32, i32) -> Colour,
) -> Outcome {
    let value = clear_sprite(lisp, size)?;
    sprite(lisp, value)?.paint(colour);
    Ok(value)
}

pub fn clear_sprite(lisp: &mut Lisp, [width, height]: [usize; 2]) -> Outcome {
    if ![width, height].iter().all(|side| (1..=LONGEST_SIDE).contains(side)) {
        return Err(lisp.refuse(format!(
            "a sprite's sides are from 1 to {LONGEST_SIDE} pixels, not {width} by {height}"
        )));
    }
    let pixels = lisp.heap.packed(Packing::Word32, width * height)?;
    new_instance(lisp, SPRITE, [Value::count(width), Value::count(height), pixels.into()])
}
