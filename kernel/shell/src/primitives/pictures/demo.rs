//! `demo`, and the examples that the kernel carries for it.

use scute_lisp::{
    Library, Lisp, ListBuilder, Outcome,
    primitives::{Code::Zero, Primitive, Topic},
};

pub const DEMO: Topic = Topic {
    title: "Pictures",
    primitives: &[Primitive::private("(demo_programs)", Zero(demo_programs))],
};

pub const DEMO_LIBRARY: Library =
    Library { title: DEMO.title, text: include_str!("../../../library/demo.lsp") };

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

/// A list of pairs of a file's name and its text.
fn demo_programs(lisp: &mut Lisp) -> Outcome {
    let mut programs = ListBuilder::default();
    for (name, text) in DEMO_PROGRAMS {
        let name = lisp.new_string(name)?;
        let text = lisp.new_string(text)?;
        let program = lisp.cons(name, text)?;
        programs.push(lisp, program)?;
    }
    Ok(programs.finish())
}
