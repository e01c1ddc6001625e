//! The images whose work is not in the running world, and so must be copied before they are saved
//! over. Boot's image starts as one, because safe mode, or a card put in late, passes it by.

use alloc::{string::String, vec, vec::Vec};

use crate::Lisp;
use crate::base::error::Outcome;

pub struct Unopened(Vec<Vec<String>>);

impl Default for Unopened {
    fn default() -> Self {
        Unopened(vec![names_in(BOOT_IMAGE)])
    }
}

/// The image that boot restores.
pub const BOOT_IMAGE: &str = "lisp.img";

/// The same for every spelling of one path.
fn names_in(path: &str) -> Vec<String> {
    let mut names = Vec::new();
    for name in path.split('/') {
        match name {
            "" | "." => {}
            ".." => drop(names.pop()),
            _ => names.push(name.to_lowercase()),
        }
    }
    names
}

impl Unopened {
    pub fn note(&mut self, path: &str, was_opened: bool) {
        let names = names_in(path);
        self.0.retain(|other| *other != names);
        self.0.extend((!was_opened).then_some(names));
    }
}

impl Lisp {
    pub(crate) fn keep_if_unopened(&mut self, path: &str) -> Outcome<()> {
        if self.world.unopened_images.0.contains(&names_in(path)) {
            self.keep_a_copy(path, "had not been opened")?;
            self.world.unopened_images.note(path, true);
        }
        Ok(())
    }
}
