//! Logo's commands. They drive the same pen, and show it as a turtle.

use scute_graphics::Turtle;
use scute_lisp::{
    Lisp, Outcome, Value,
    primitives::{
        Code::{One, Zero},
        Primitive, Topic,
    },
};

use super::{arguments::finite, change, pen::advance};

pub const LOGO: Topic = Topic {
    title: "The turtle",
    primitives: &[
        Primitive::new(
            "(forward distance)",
            One(|lisp, distance| crawl(lisp, distance, 1.0)),
            "Moves the turtle forward. It draws, if its pen is down.",
            "(forward 100) => nil",
        ),
        Primitive::new(
            "(back distance)",
            One(|lisp, distance| crawl(lisp, distance, -1.0)),
            "Moves the turtle backward. It draws, if its pen is down.",
            "(back 50) => nil",
        ),
        Primitive::new(
            "(left degrees)",
            One(|lisp, degrees| steer(lisp, degrees, Turtle::turn)),
            "Turns the turtle to its left.",
            "(left 90) => nil",
        ),
        Primitive::new(
            "(right degrees)",
            One(|lisp, degrees| steer(lisp, degrees, |turtle, by| turtle.turn(-by))),
            "Turns the turtle to its right.",
            "(right 45) => nil",
        ),
        Primitive::new(
            "(setheading degrees)",
            One(|lisp, degrees| steer(lisp, degrees, Turtle::face)),
            "Points the turtle that far anticlockwise from east, so 90 is up.",
            "(setheading 90) => nil",
        ),
        Primitive::new(
            "(penup)",
            Zero(|lisp| command(lisp, |turtle| turtle.is_pen_down = false)),
            "Stops forward and back from drawing.",
            "(penup) => nil",
        ),
        Primitive::new(
            "(pendown)",
            Zero(|lisp| command(lisp, |turtle| turtle.is_pen_down = true)),
            "Makes forward and back draw again.",
            "(pendown) => nil",
        ),
        Primitive::new(
            "(showturtle)",
            Zero(|lisp| command(lisp, |turtle| turtle.is_visible = Some(true))),
            "Shows the turtle.",
            "(showturtle) => nil",
        ),
        Primitive::new(
            "(hideturtle)",
            Zero(|lisp| command(lisp, |turtle| turtle.is_visible = Some(false))),
            "Hides the turtle. It can still draw.",
            "(hideturtle) => nil",
        ),
    ],
};

fn command(lisp: &mut Lisp, job: impl FnOnce(&mut Turtle)) -> Outcome {
    change(lisp, |picture| {
        picture.turtle.is_visible.get_or_insert(true);
        job(&mut picture.turtle);
    })
}

fn steer(lisp: &mut Lisp, degrees: Value, how: fn(&mut Turtle, f64)) -> Outcome {
    let degrees = finite(lisp, degrees)?;
    command(lisp, |turtle| how(turtle, degrees))
}

fn crawl(lisp: &mut Lisp, distance: Value, direction: f64) -> Outcome {
    let distance = finite(lisp, distance)?;
    advance(lisp, distance * direction, |picture, to| {
        picture.turtle.is_visible.get_or_insert(true);
        if picture.turtle.is_pen_down { picture.draw_to(to) } else { picture.move_to(to) }
    })
}
