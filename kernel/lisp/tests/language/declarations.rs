use crate::session::with_session;

#[test]
fn every_example_gives_the_value_that_it_shows() {
    with_session(|session| {
        let mut failures = Vec::new();
        for declaration in session.lisp.declarations().to_vec() {
            let Some((form, value)) = declaration.example().split_once(" => ") else { continue };
            let output = session.output(&format!("(restart!-csl nil)\n{form}"));
            if !output.ends_with(&format!("Value: {value}\n")) || output.contains("+++") {
                failures.push(format!("{form} => {value}\n{output}"));
            }
        }
        assert!(failures.is_empty(), "{}", failures.join("\n"));
    });
}
