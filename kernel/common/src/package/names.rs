//! From a symbol to its name, its home, and what must be written before it.

use alloc::{format, string::String};

use scute_heap::{Flag, Home, Symbol};
use scute_lisp::dialect::{is_keyword, spelling};
use scute_lisp::{Lisp, Outcome, Value};

use super::registry::{EXTENSIONS, KEYWORD, USER};
use super::{Package, Status};

/// What goes before a name so that reading it gives the symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prefix<'heap> {
    /// It is accessible in `*package*`.
    None,
    Keyword,
    /// `#:`
    Homeless,
    /// The name of a package, and one colon or two.
    Package(&'heap str, &'static str),
}

/// The package that a name in the heap's table starts with, which is empty for a keyword.
fn split_prefix(stored: &str) -> Option<(&str, &str)> {
    let colon = stored.bytes().take("SCUTE:".len()).position(|byte| byte == b':')?;
    let (package, name) = (&stored[..colon], &stored[colon + 1..]);
    (package.is_empty() || EXTENSIONS.contains(&package)).then_some((package, name))
}

/// Empty for a gensym that has yet to be named.
#[inline]
pub fn bare_name<'heap>(symbol: Symbol) -> &'heap str {
    let stored = symbol.name().unwrap_or_default();
    match symbol.has(Flag::Interned) || symbol.has(Flag::Alias) {
        true => split_prefix(stored).map_or_else(|| spelling(stored), |(_, name)| name),
        false => stored,
    }
}

/// Without any package or colon.
pub fn symbol_name<'heap>(lisp: &mut Lisp, symbol: Value) -> Outcome<&'heap str> {
    let named = lisp.symbol(symbol)?;
    lisp.string(symbol).map(|_| bare_name(named))
}

/// A symbol that has yet to be claimed gives the package that would claim it.
pub fn home_of(lisp: &mut Lisp, symbol: Symbol) -> Outcome<Option<Package>> {
    let number = match symbol.home() {
        Home::Package(number) => number,
        Home::Unclaimed if symbol.has(Flag::Interned) => {
            match split_prefix(symbol.name().unwrap_or_default()) {
                Some(("", _)) => KEYWORD,
                Some((extension, _)) => return Package::globally_named(lisp, extension),
                None => USER,
            }
        }
        _ => return Ok(None),
    };
    Ok(Package::numbered(lisp, number))
}

/// Runs no Lisp.
pub fn prefix_of<'heap>(lisp: &mut Lisp, symbol: Symbol) -> Outcome<Prefix<'heap>> {
    if is_keyword(symbol.into()) && symbol.home() != Home::Lost {
        return Ok(Prefix::Keyword);
    } else if symbol.has(Flag::Alias) {
        return Ok(Prefix::None);
    }
    let Some(home) = home_of(lisp, symbol)? else { return Ok(Prefix::Homeless) };
    let status_in = |package: Package| {
        package.find(lisp, bare_name(symbol)).filter(|found| found.0 == symbol).map(|it| it.1)
    };
    let is_accessible = Package::current(lisp).is_none_or(|current| {
        status_in(current).is_some()
            || symbol.home() == Home::Unclaimed && current.number() == home.number()
    });
    if is_accessible {
        return Ok(Prefix::None);
    }
    let colons = if status_in(home) == Some(Status::External) { ":" } else { "::" };
    Ok(Prefix::Package(home.name().unwrap_or_default(), colons))
}

impl Prefix<'_> {
    /// `written` escapes the name of a package, or changes its case.
    pub fn text(self, written: impl FnOnce(&str) -> String) -> String {
        match self {
            Prefix::None => String::new(),
            Prefix::Keyword => ":".into(),
            Prefix::Homeless => "#:".into(),
            Prefix::Package(name, colons) => format!("{}{colons}", written(name)),
        }
    }
}
