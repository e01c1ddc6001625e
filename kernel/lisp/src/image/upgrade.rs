//! The way from a stored world to one of today's kernel. Every image, of any age, comes by it.
//!
//! 1. What a release wrote opens whole, for ever. `tests/releases/` has worlds that show it.
//! 2. Only this module knows an old shape. A change to a name, a layout or a property that images
//!    hold adds a step to [`open`] and raises `format::VERSION`. The rest of the kernel, the writer
//!    included, sees only today's shapes.
//! 3. A step takes one format to the next, so an old image goes through each in turn, and a step
//!    that has been released never changes.
//! 4. A step changes only the description, and trusts nothing in it. The running world is still
//!    there, and must be as it was if the image is refused.
//! 5. What is only added needs no step. A stored world is laid over a cold one, so whatever it does
//!    not mention is today's, and its own definition of a name replaces a newer built-in.
//!
//! So far things have only been added, and rule 5 is the whole upgrade.

use alloc::{boxed::Box, format};

use scute_heap::{Flag, Kind, Symbol, Value};

use super::{AS_PROVIDED, format::set_flags, read::read_image};
use crate::Lisp;
use crate::base::error::Outcome;
use crate::base::host::Source;
use crate::code::function::Function;
use crate::data::list::Items;
use crate::world::Settings;

/// Reads an image, and gives a sound description in today's shape.
pub fn open(lisp: &mut Lisp, source: Box<dyn Source>, path: &str) -> Outcome {
    let description = read_image(lisp, source, path)?;
    match visit(lisp, description, |_| ()) {
        Some(_) => Ok(description),
        None => Err(lisp.error(format!("{path} is damaged: it does not describe a world"))),
    }
}

/// Gives the start function. The description is from [`open`], or is nil and changes nothing.
pub fn lay_over_cold_world(lisp: &mut Lisp, description: Value) -> Outcome {
    // Common Lisp's own variables must be there first, for the stored values to replace.
    let mut uses_common = false;
    visit(lisp, description, |entry| {
        uses_common |= entry.symbol == lisp.world.names.common && entry.properties.is_true();
    });
    lisp.speaking(uses_common, |_| Ok(()))?;
    let (start, settings) =
        visit(lisp, description, Entry::install).unwrap_or((Value::NIL, Settings::INITIAL));
    lisp.world.settings = settings;
    lisp.give_way_to_all();
    Ok(start)
}

/// What a stored world says of one symbol.
struct Entry {
    symbol: Symbol,
    flags: Value,
    value: Value,
    function: Value,
    properties: Value,
}

impl Entry {
    fn of(lisp: &Lisp, stored: Value) -> Option<Entry> {
        let stored = stored.as_record(Kind::Vector).filter(|stored| stored.len() == 5)?;
        let [name, flags, value, function, properties] =
            core::array::from_fn(|index| stored.get(index));
        Items::of(properties)?;
        if function != AS_PROVIDED && function.is_true() {
            Function::of(function)?;
        }
        Some(Entry { symbol: lisp.heap.symbol(name)?, flags, value, function, properties })
    }

    fn install(self) {
        set_flags(self.symbol, self.flags.as_count().unwrap_or(0));
        if self.value != AS_PROVIDED && !self.symbol.has(Flag::Constant) {
            self.symbol.set_value(self.value);
        }
        if self.function != AS_PROVIDED {
            self.symbol.set_function(self.function);
        }
        self.symbol.set_properties(self.properties);
    }
}

/// Returns the start function and the settings, or `None` if the description is malformed.
fn visit(
    lisp: &Lisp,
    description: Value,
    mut take: impl FnMut(Entry),
) -> Option<(Value, Settings)> {
    let mut items = Items::of(description)?;
    let start = items.next()?;
    let settings = Settings {
        radix: items.next()?.as_count().filter(|radix| (2..=36).contains(radix))? as u32,
        float_digits: items.next()?.as_count().filter(|digits| (1..=17).contains(digits))?,
        gensyms_named: items.next()?.as_count()?,
    };
    for stored in items {
        take(Entry::of(lisp, stored)?);
    }
    Some((start, settings))
}
