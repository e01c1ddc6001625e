//! Asks a kernel for its public names, and its stored worlds for the private ones.

use scute_tests::release::{World, image, manifest::Name};
use scute_tests::{Card, Setup};

use crate::usage;

const SURVEY: &str = include_str!("survey.lsp");

/// A closure that the library made is stored as source, with the plain names of what it calls.
const CALLED_BY_LIBRARY_CLOSURES: [&str; 1] = ["CALL-INNER"];

pub fn names(setup: &Setup, worlds: &[World]) -> Vec<Name> {
    let mut names = ask(setup, None, "(survey_table)", "standard");
    for name in ask(setup, None, "(common!-lisp) (standard-lisp) (survey_table)", "common") {
        if !names.iter().any(|known| (&known.name, &known.kind) == (&name.name, &name.kind)) {
            names.push(name);
        }
    }
    names.retain(|name| !is_for_the_kernel(&name.name));
    let passed_on: Vec<_> = names.iter().map(|it| keywords_passed_on(&it.name, &names)).collect();
    names.iter_mut().zip(passed_on).for_each(|(name, keywords)| name.arguments += &keywords);

    let mut contents = image::Contents::default();
    worlds.iter().for_each(|world| contents.add(&world.image()));
    let held = contents.built_ins.iter().map(String::as_str).chain(CALLED_BY_LIBRARY_CLOSURES);
    let private: Vec<&str> = held.filter(|held| !names.iter().any(|it| it.name == *held)).collect();
    names.extend(ask(setup, Some(image::naming(&private)), "(survey_held)", "private"));
    names
}

/// The keywords of a function that hands them to another, and so has none in its usage.
fn keywords_passed_on(name: &str, names: &[Name]) -> String {
    let other = match name {
        "WRITE-TO-STRING" => "WRITE".into(),
        "NUNION" | "NINTERSECTION" | "NSET-DIFFERENCE" => name[1..].into(),
        _ if name.starts_with("NSUBSTITUTE") || name.starts_with("NSTRING") => name[1..].into(),
        _ if name.starts_with("DELETE") => name.replace("DELETE", "REMOVE"),
        _ if name.starts_with("STRING") && name.ends_with(['=', '<', '>']) => "REPLACE".into(),
        _ if name.starts_with("STRING-") && is_comparison(name) => "REPLACE".into(),
        _ => return String::new(),
    };
    let keywords = names.iter().filter(|it| it.name == other).flat_map(Name::keywords);
    keywords.filter(|&it| it != ":stream").map(|keyword| format!(" {keyword}")).collect()
}

fn is_comparison(name: &str) -> bool {
    ["EQUAL", "LESSP", "GREATERP"].iter().any(|ending| name.ends_with(ending))
}

/// A stray comma is defined only so as to complain, and the analyser puts `F/2` in place of `F`.
fn is_for_the_kernel(name: &str) -> bool {
    let is_variant = name.trim_end_matches(char::is_numeric).ends_with('/') && !name.ends_with('/');
    is_variant || name.starts_with([',', '%']) || name.starts_with("survey_")
}

fn ask(setup: &Setup, image: Option<Vec<u8>>, forms: &str, scope: &str) -> Vec<Name> {
    let card = Card::new();
    card.write("survey.lsp", SURVEY);
    image.inspect(|image| card.write("lisp.img", image));
    setup.clone().card(&card).boot().value(&format!("(load \"survey.lsp\") {forms}"));
    let name = |line: &str| {
        let Name { kind, name, arguments: usage, .. } = Name::parse(&format!("\t{line}"));
        let arguments = match &*kind {
            "function" => usage::arguments(&usage),
            _ => usage::items(&usage).join(" "),
        };
        Name { scope: scope.into(), kind, name, arguments }
    };
    let mut names: Vec<Name> = card.read_text("names").lines().map(name).collect();
    names.sort_by_key(Name::line);
    names
}
