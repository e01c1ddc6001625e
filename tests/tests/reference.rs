//! `docs/reference.md`, which the real kernel writes from its declarations.

use std::{env, fs};

use scute_tests::{Card, Pi, Setup, root};

fn reference() -> String {
    let card = Card::new();
    let writing = r#"(progn (wrs (open "page" 'output)) (help "everything") (close (wrs nil)))"#;
    Setup::new().card(&card).boot().value(writing);
    card.read_text("page")
}

struct Entry<'a> {
    topic: &'a str,
    usage: &'a str,
    help: &'a str,
    example: &'a str,
}

fn entries(page: &str) -> Vec<Entry<'_>> {
    let mut entries = Vec::new();
    for section in page.split("\n## ").skip(1).filter(|section| !section.starts_with("Variables")) {
        let (topic, lines) = section.split_once("\n\n").unwrap();
        for line in lines.lines() {
            let (open, close) = if line.starts_with("- `` ") { ("`` ", " ``") } else { ("`", "`") };
            let (usage, rest) = line[2 + open.len()..].split_once(close).unwrap();
            let (open, close) = if line.ends_with(" ``") { (" `` ", " ``") } else { (" `", "`") };
            let (help, example) = rest.strip_suffix(close).unwrap().rsplit_once(open).unwrap();
            entries.push(Entry { topic, usage, help, example });
        }
    }
    entries
}

#[test]
fn the_page_is_current() {
    let (page, path) = (reference(), root().join("docs/reference.md"));
    if env::var_os("SCUTE_RETAKE").is_some() {
        fs::write(&path, &page).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == page, "it is out of date: run `make reference`");
}

#[test]
fn every_function_has_help_and_an_example() {
    let page = reference();
    let entries = entries(&page);
    for Entry { usage, help, example, .. } in &entries {
        let name = usage[1..].split([' ', ')']).next().unwrap();
        assert!(help.ends_with('.'), "{usage} needs a sentence of help");
        assert!(example.contains(name), "{usage} needs an example that uses it");
    }
    let defined = Pi::boot().value("(filter (oblist) 'getd)");
    for name in defined.trim_matches(['(', ')']).split(' ').map(|name| name.replace('!', "")) {
        let has_it = |entry: &Entry| {
            let synonyms = entry.help.split_once("Also called").map_or("", |(_, names)| names);
            let names = format!("{}{synonyms}", entry.usage.split(' ').next().unwrap());
            names
                .replace(['!', '\\'], "")
                .split(['(', ')', ' ', ',', '.'])
                .any(|other| other == name)
        };
        // The two commas are defined only so as to complain.
        assert!(name.starts_with(',') || entries.iter().any(has_it), "{name} has no help");
    }
}

#[test]
fn every_example_gives_the_value_that_it_shows() {
    let (page, card) = (reference(), Card::new());
    let mut pi = Setup::new().card(&card).boot();
    // Not every QEMU has the devices on the pins, which have tests of their own.
    for entry in entries(&page).iter().filter(|entry| entry.topic != "Pins") {
        if let Some((form, value)) = entry.example.split_once(" => ") {
            let output = pi.run(&format!("(restart!-csl nil) {form}"));
            let is_right =
                output.ends_with(&format!("Value: {value}\n")) && !output.contains("+++");
            assert!(is_right, "{}\n{output}", entry.example);
        }
    }
}
