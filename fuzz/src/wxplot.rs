//! Any bytes down the pipe to wxplot.

use scute_lisp::{Lisp, host::OutputMode};

use crate::{Target, machine::with_lisp};

pub const TARGET: Target = Target { name: "wxplot", run: |input| with_lisp(input, plot), seeds };

fn plot(lisp: &mut Lisp, input: &[u8]) {
    let mut pipe = lisp.host.open_output("./wxplot", OutputMode::Pipe).unwrap();
    // A bad line is an error, after which a program may carry on.
    for line in input.split_inclusive(|&byte| byte == b'\n') {
        let _ = pipe.write(line);
    }
    let _ = pipe.close();
}

fn seeds() -> Vec<Vec<u8>> {
    vec![
        "x 255 255 255\nc 0 -1 300\nV -100 50\nD 20.5 -7\nQ\n".into(),
        "V 1e308 -1e308\nD -1.7e308 1e-320\nD 2147483648 0\nD inf nan\n".into(),
    ]
}
