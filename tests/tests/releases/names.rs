//! Every released name is still there, is of the same kind, and takes the same arguments.

use scute_tests::release::{Release, image, manifest::Name};
use scute_tests::{Board, Card, Pi, Setup, can_emulate};

const PROBE: &str = include_str!("probe.lisp");
/// With no arguments, these would end the probing.
const ENDINGS: [&str; 4] = ["stop", "quit", "bye", "reboot"];
const TAKEOVERS: [&str; 3] = ["restart-csl", "edit", "demo"];
/// It is the same at either prompt.
const COLD_START: &str = r#"(funcall (readstring "restart!-csl") nil)"#;

fn released(scopes: &[&str]) -> Vec<Name> {
    let mut names: Vec<Name> = Release::all().iter().flat_map(Release::names).collect();
    names.retain(|name| scopes.contains(&&*name.scope));
    assert!(!names.is_empty());
    names
}

/// `symbol` is a form that gives the name.
fn probing(name: &Name, symbol: &str) -> String {
    if name.kind != "function" {
        return format!("(probe {symbol} {:?} nil nil)\n", name.kind);
    }
    let would_end = ENDINGS.iter().chain(&TAKEOVERS).any(|&it| it == name.name);
    let counts = name.counts().into_iter().filter(|&count| count > 0 || !would_end);
    let counts = counts.map(|count| count.to_string()).collect::<Vec<_>>().join(" ");
    format!("(probe {symbol} \"function\" '({counts}) '({}))\n", name.keywords().join(" "))
}

fn by_spelling(names: &[Name]) -> String {
    names.iter().map(|name| probing(name, &format!("'{}", name.spelling()))).collect()
}

/// The name of the file says which dialect reads the forms.
fn complaints(card: &Card, file: &str, forms: &str) -> Vec<String> {
    card.write("probe.lisp", PROBE);
    card.write(file, forms);
    let mut pi = Setup::new().card(card).boot();
    let greeting = pi.output.text();
    assert!(!greeting.contains("+++ Error"), "{greeting}");
    pi.value(r#"(load "probe.lisp")"#);
    // Nothing is typed ahead, since `readkey` would take it.
    pi.send(format!("(progn (load {file:?}) 12345)\n"));
    let output = pi.wait_for_prompt();
    assert!(output.contains("Value: 12345"), "{output}");
    output.lines().filter_map(|line| line.strip_prefix("Broken: ")).map(String::from).collect()
}

#[test]
fn standard_lisp_has_its_names() {
    let forms = by_spelling(&released(&["standard"]));
    assert_eq!(complaints(&Card::new(), "names.lsp", &forms), [""; 0]);
}

#[test]
fn common_lisp_has_its_names() {
    let forms = by_spelling(&released(&["common"]));
    assert_eq!(complaints(&Card::new(), "names.lisp", &forms), [""; 0]);
}

#[test]
fn an_image_can_name_every_built_in_and_call_the_private_ones() {
    let mut names = released(&["standard", "common", "private"]);
    names.retain(|name| name.kind != "variable");
    let card = Card::new();
    card.write("lisp.img", image::naming(&names.iter().map(|it| &*it.name).collect::<Vec<_>>()));
    let private = names.iter().enumerate().filter(|(_, name)| name.scope == "private");
    let forms: String =
        private.map(|(index, name)| probing(name, &format!("(car (getv held {index}))"))).collect();
    assert_eq!(complaints(&card, "names.lsp", &forms), [""; 0]);
}

#[test]
fn the_probe_sees_each_kind_of_break() {
    let broken = [
        "common\tfunction\tVANISHED\t1",
        "common\tfunction\tPENUP\t0",
        "common\tvariable\t*VANISHED*",
        "common\tfunction\tWHEN\t1",
        "common\tfunction\tCAR\t1-2",
        "common\tfunction\tMAKE-LIST\t0-1",
        "common\tfunction\tFIND\t2 :vanished",
    ];
    let complaints = complaints(&Card::new(), "names.lisp", &by_spelling(&broken.map(Name::parse)));
    assert_eq!(complaints.len(), broken.len(), "{complaints:#?}");
}

#[test]
fn what_ends_or_takes_over_a_session_needs_no_arguments() {
    for name in ENDINGS {
        let mut pi = Pi::boot();
        pi.send(format!("({name})\n"));
        pi.wait_for_ending();
    }
    let mut pi = Pi::boot();
    assert_eq!(pi.value("(setq n 1) (restart!-csl) (boundp 'n)"), "nil");
    pi.send("(demo)\n");
    pi.wait_for("Q leaves.");
    pi.send("q");
    pi.wait_for("Value: nil");
    pi.send("(edit)\n");
    pi.wait_for("F1 Help");
}

#[test]
fn the_released_examples_give_their_values() {
    let card = Card::new();
    let mut pi = Setup::new().card(&card).boot();
    let examples: String = Release::all().iter().map(|it| it.text("examples.txt")).collect();
    let mut differences = String::new();
    for (form, value) in examples.lines().map(|line| line.split_once(" => ").unwrap()) {
        // The QEMUs that have a Pi 4 are those that have these devices.
        let uses_bus = ["(i2c", "(spi ", "(pwm "].iter().any(|call| form.contains(call));
        if uses_bus && !can_emulate(Board::Pi4B) {
            continue;
        }
        let reply = pi.reply(&format!("(restart!-csl nil) {form}"));
        if !reply.ends_with(&format!("Value: {value}\n")) || reply.contains("+++") {
            differences += &format!("> {form}\nReleased: {value}\nNow:      {reply}\n");
        }
    }
    assert!(!examples.is_empty() && differences.is_empty(), "{differences}");
}

/// A released program was free to use any name that has been added since.
#[test]
fn a_definition_in_either_dialect_wins_over_a_newer_built_in() {
    let released = released(&["standard", "common"]);
    let mut pi = Pi::boot();
    let defined = pi.value("(filter (oblist) 'getd)").replace('!', "");
    let mut newer: Vec<&str> = defined.trim_matches(['(', ')']).split(' ').collect();
    newer.retain(|name| {
        !name.starts_with(',') && !released.iter().any(|it| it.name.eq_ignore_ascii_case(name))
    });
    assert!(newer.contains(&"spawn") && newer.contains(&"repeat"), "{newer:?}");
    let escaped = |name: &str| Name::parse(&format!("standard\tfunction\t{name}")).spelling();
    let mut losers = Vec::new();
    for is_defined_in_common in [false, true] {
        pi.run(COLD_START);
        pi.run(if is_defined_in_common { "(common!-lisp)" } else { "nil" });
        for name in &newer {
            pi.value(&match is_defined_in_common {
                true => format!("(defun {name} (x) 77)"),
                false => format!("(de {} (x) 77)", escaped(name)),
            });
        }
        pi.run(if is_defined_in_common { "(standard-lisp)" } else { "(common!-lisp)" });
        for &name in &newer {
            let call =
                format!("({} 1)", if is_defined_in_common { escaped(name) } else { name.into() });
            if !pi.reply(&call).ends_with("Value: 77\n") {
                losers.push(format!("{call}, defined in Common Lisp: {is_defined_in_common}"));
            }
        }
    }
    assert!(losers.is_empty(), "the built-in was called by:\n{}", losers.join("\n"));
}

#[test]
fn so_it_does_in_a_call_of_common_lisp_that_is_running() {
    for heat in ["0", "nil"] {
        let mut pi = Pi::boot();
        pi.value(&format!("(setq !*comp {heat}) (common!-lisp)"));
        pi.value(
            "(defun set-up () (defun phase (x) (list 'own x)) (eval '(|de| |room| (x) 77)))
             (defun main () (list (phase 1) (set-up) (phase 1) (mapcar #'phase '(2)) (room 3)))",
        );
        assert_eq!(pi.value("(main)"), "(0.0 |room| (OWN 1) ((OWN 2)) 77)");
    }
}

#[test]
fn every_function_that_common_lisp_has_gained_is_listed_as_newer() {
    let released = released(&["standard", "common"]);
    let listed = include_str!("../../../kernel/lisp/src/world/newer_names.txt");
    let mut pi = Pi::boot();
    pi.value("(common!-lisp)");
    let reply =
        pi.reply("(do-external-symbols (s :cl) (when (fboundp s) (write-line (string s))))");
    let names: Vec<&str> = reply.lines().filter(|line| !line.contains(' ')).collect();
    assert!(names.len() > 700, "{reply}");
    let is_known = |name: &str| {
        released.iter().any(|it| it.name.eq_ignore_ascii_case(name))
            || listed.split_whitespace().any(|it| it.eq_ignore_ascii_case(name))
    };
    assert_eq!(names.into_iter().filter(|name| !is_known(name)).collect::<Vec<_>>(), [""; 0]);
}

/// Scute has `catch` as a macro, which could otherwise be replaced without a word.
#[test]
fn a_special_operator_is_not_made_generic_unnoticed() {
    let mut pi = Pi::boot();
    pi.value("(common!-lisp)");
    let refusal = pi.value("(handler-case (eval '(defgeneric catch ())) (program-error (c) c))");
    assert!(refusal.contains("CATCH is a special operator already"), "{refusal}");
    assert_eq!(pi.value("(catch 'out (throw 'out 1))"), "1");
}

/// `added-worlds/own-names` shows that a released program may have its own.
#[test]
fn a_method_for_a_class_is_still_held_to_the_librarys_generic_function() {
    let mut pi = Pi::boot();
    pi.value("(common!-lisp) (defclass point () ())");
    let refusal = pi.error("(defmethod initialize-instance :after ((x point)) 1)");
    assert!(refusal.contains("only one of them has &REST or &KEY"), "{refusal}");
    let warning = pi.run("(defmethod describe-object ((x cons)) 1)");
    assert!(warning.contains("WARNING: DESCRIBE-OBJECT takes (X STREAM)"), "{warning}");
}
