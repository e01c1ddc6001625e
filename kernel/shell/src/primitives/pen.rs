//! The pen: moving it, drawing with it and turning it.

use scute_hal::Colour;
use scute_heap::Window;
use scute_lisp::{
    Lisp, Outcome, Value,
    primitives::{
        Code::{Many, One, Three, Zero},
        Primitive, Topic,
    },
};

use super::machine;
use crate::graphics::{Picture, Position};

pub const PEN: Topic = Topic {
    title: "Pictures",
    primitives: &[
        Primitive::new(
            "(move x [y])",
            Many(|lisp, arguments| go(lisp, arguments, Picture::move_to)),
            "Moves the pen without drawing: to a point, or by one distance along its heading. \
             The centre is 0 0, y is upwards, and one unit is a pixel.",
            "(move -100 50) => nil",
        ),
        Primitive::new(
            "(draw x [y])",
            Many(|lisp, arguments| go(lisp, arguments, Picture::draw_to)),
            "Draws a line from the pen: to a point, or for one distance along its heading.",
            "(draw 100) => nil",
        ),
        Primitive::new(
            "(turn degrees)",
            One(turn),
            "Turns the pen's heading anticlockwise.",
            "(turn 90) => nil",
        ),
        Primitive::new(
            "(home)",
            Zero(|lisp| change(lisp, |picture| picture.turtle.home())),
            "Puts the pen at the centre, heading east.",
            "(home) => nil",
        ),
        Primitive::new(
            "(pencolor red green blue)",
            Three(pen_colour),
            "Sets the pen's colour. Each level is from 0 to 255.",
            "(pencolor 255 128 0) => nil",
        ),
        Primitive::new(
            "(clearscreen)",
            Zero(|lisp| change(lisp, |picture| picture.clear(Picture::BACKGROUND))),
            "Wipes the picture, and sends the pen home.",
            "(clearscreen) => nil",
        ),
    ],
};

pub fn with_picture<T>(lisp: &mut Lisp, job: impl FnOnce(&mut Picture) -> T) -> Outcome<T> {
    let result = machine(lisp).display().and_then(|display| display.borrow_mut().draw(job));
    result.map_err(|why| lisp.refuse(why))
}

fn change(lisp: &mut Lisp, job: impl FnOnce(&mut Picture)) -> Outcome {
    with_picture(lisp, job).and(Ok(Value::NIL))
}

fn finite(lisp: &mut Lisp, value: Value) -> Outcome<f64> {
    let number = lisp.number(value)?;
    if number.is_finite() { Ok(number) } else { Err(lisp.expected("a finite number", value)) }
}

fn go(lisp: &mut Lisp, arguments: Window, travel: fn(&mut Picture, Position)) -> Outcome {
    let first = finite(lisp, arguments.get(0))?;
    let second = arguments.optional(1).map(|y| finite(lisp, y)).transpose()?;
    let arrived = with_picture(lisp, |picture| {
        let target =
            second.map_or_else(|| picture.turtle.ahead(first), |y| Position::new(first, y));
        target.map(|target| travel(picture, target))
    })?;
    arrived.map(|()| Value::NIL).ok_or_else(|| lisp.refuse("that is further than a float can say"))
}

fn turn(lisp: &mut Lisp, degrees: Value) -> Outcome {
    let degrees = finite(lisp, degrees)?;
    change(lisp, |picture| picture.turtle.turn(degrees))
}

fn pen_colour(lisp: &mut Lisp, red: Value, green: Value, blue: Value) -> Outcome {
    let mut level = |value| match libm::round(lisp.number(value)?) {
        level @ 0.0..=255.0 => Ok(level as u8),
        _ => Err(lisp.expected("a level from 0 to 255", value)),
    };
    let colour = Colour::new(level(red)?, level(green)?, level(blue)?);
    change(lisp, |picture| picture.turtle.colour = colour)
}
