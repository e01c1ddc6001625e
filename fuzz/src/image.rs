//! Any bytes as an image, with the right checksum, so that damage reaches the later checks.
//! A world that opens must survive being printed, collected and saved, and then open again.

use crc::{CRC_32_ISO_HDLC, Crc};
use scute_lisp::{Lisp, Style, Symbol, Value};

use crate::{
    Target,
    machine::{put_file, with_lisp},
};

pub const TARGET: Target = Target { name: "image", run: |input| with_lisp(input, restore), seeds };

const CHECKSUM: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);
const SAMPLE: &[u8] = include_bytes!("../../kernel/lisp/tests/samples/format-1.img");

fn restore(lisp: &mut Lisp, input: &[u8]) {
    put_file(lisp, "input.img", &[input, &CHECKSUM.checksum(input).to_le_bytes()].concat());
    if lisp.restore_image("input.img").is_err() {
        return;
    }
    lisp.at_prompt(|lisp| {
        for name in scute_lisp::known_names(lisp, false) {
            let symbol = lisp.heap.find_symbol(&name);
            let parts =
                symbol.map(|symbol| [Symbol::value, Symbol::properties].map(|of| of(symbol)));
            for part in parts.into_iter().flatten().filter(|part| part.is_true()) {
                if part != Value::UNBOUND {
                    lisp.on_console(|lisp| lisp.print(part, Style::PROMPT))?;
                }
            }
        }
        Ok(())
    });
    lisp.heap.collect();
    // The world may have redefined the name, but not the built-in.
    let preserve = lisp.heap.find_symbol("preserve").unwrap().built_in();
    if lisp.at_prompt(|lisp| lisp.call(preserve, []).map(drop)) {
        assert!(lisp.restore_image("lisp.img").is_ok(), "a world that was saved does not open");
    }
}

fn seeds() -> Vec<Vec<u8>> {
    // In a world with one variable, most changes fall on its value. docs/images.md has the tags.
    let world = |value: &[u8]| {
        let settings = b"SCUTEIMG\x01\x02\x07\x00\x07\x04\x14\x07\x04\x1c\x07\x04\x00";
        [settings, &b"\x07\x0e\x05\x0b\x01x\x04\x00"[..], value, &[3, 0, 0]].concat()
    };
    let (ring, ratio, table) = ([5, 0, 7, 1, 6, 0], [25, 4, 2, 4, 6], [15, 3, 10, 1, b'k', 1]);
    let (closure, instance) = ([17, 1, 16, 0, 0, 0, 7, 0, 0, 0], [26, 2, 24, 65, 18, 22]);
    let mut seeds = [&ring[..], &ratio, &table, &closure, &instance].map(world).to_vec();
    seeds.push(SAMPLE[..SAMPLE.len() - size_of::<u32>()].into());
    seeds
}
