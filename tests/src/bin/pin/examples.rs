//! The examples of a kernel's reference that show their value.

use scute_tests::{Card, Setup};

/// Its value depends on the words of every help text.
const UNSTEADY: &str = "(apropos ";

/// A line for each, and one more for each other name of its function.
pub fn of_reference(setup: &Setup) -> String {
    let card = Card::new();
    let writing = r#"(progn (wrs (open "page" 'output)) (help "everything") (close (wrs nil)))"#;
    setup.clone().card(&card).boot().value(writing);
    let mut examples = String::new();
    for line in card.read_text("page").lines().filter(|line| line.starts_with("- `")) {
        let (open, close) = if line.ends_with(" ``") { (" `` ", " ``") } else { (" `", "`") };
        let Some((entry, example)) = line.strip_suffix(close).and_then(|it| it.rsplit_once(open))
        else {
            continue;
        };
        if !example.contains(" => ") || example.starts_with(UNSTEADY) {
            continue;
        }
        examples += &format!("{example}\n");
        let name = entry.split(['(', ' ', ')']).nth(2).unwrap();
        if let Some((_, synonyms)) = entry.split_once("Also called ") {
            for synonym in synonyms.trim_end_matches('.').replace('\\', "").split(", ") {
                examples += &example.replace(&format!("({name}"), &format!("({synonym}"));
                examples += "\n";
            }
        }
    }
    examples
}
