//! Every program in `examples/` that deals in text, run on the real kernel.

use scute_tests::{Pi, Setup, example_names, examples_card, load_example, root};
use std::{collections::BTreeSet, fs, process::Command};

fn with(name: &str) -> Pi {
    load_example(name).0
}

#[test]
fn examples_redefine_nothing_and_share_one_session() {
    let card = examples_card();
    let mut pi = Setup::new().card(&card).boot();
    let mut defined = BTreeSet::new();
    for name in example_names() {
        let source = fs::read_to_string(root().join(format!("examples/{name}.lsp"))).unwrap();
        let functions: Vec<_> = source
            .lines()
            .filter_map(|line| line.strip_prefix("(de ").or(line.strip_prefix("(dm ")))
            .map(|rest| rest.split(' ').next().unwrap().to_owned())
            .collect();
        let taken = "'(lambda (name) (and (getd name) (list name)))";
        assert_eq!(pi.value(&format!("(mapcan '({}) {taken})", functions.join("\n"))), "nil");
        assert!(functions.into_iter().all(|function| defined.insert(function)), "in {name}");

        let output = pi.run(&format!("(load \"examples/{name}.lsp\")"));
        assert!(output.lines().count() > 2, "{name} says nothing:\n{output}");
        assert_eq!(output.contains("+++ Error"), name == "debugging", "{output}");
    }
    assert_eq!(pi.value("(eval (derivative '(* 3 (expt 2 1)) 'x))"), "0");
}

#[test]
fn collatz() {
    let mut pi = with("collatz");
    assert_eq!(pi.value("(collatz 6)"), "(6 3 10 5 16 8 4 2 1)");
    assert_eq!(pi.value("(longest_collatz 1000)"), "(871 179)");
    assert_eq!(pi.value("(length (collatz (expt 2 100)))"), "101");
    assert!(pi.error("(collatz 0)").contains("1 or more"));
}

#[test]
fn formulae() {
    let mut pi = with("formulae");
    let mersenne = pi.value("(formula_value '(- (^ 2 n) 1) '((n . 89)))");
    assert_eq!(mersenne, ((1u128 << 89) - 1).to_string());
    assert_eq!(pi.value("(formula_value '(- 100 (- 5) (/ 9 3) 2) nil)"), "100");
    assert!(pi.error("(formula_value '(+ 1 stranger) nil)").contains("stranger"));
}

#[test]
fn sorting() {
    let mut pi = with("sorting");
    assert_eq!(pi.value("(tree_sort '(3 1 4 1 5 9 2 6) 'greaterp)"), "(9 6 5 4 3 2 1 1)");
    assert_eq!(pi.value("(tree_sort '(ant b an ant a) 'alphabetically)"), "(a an ant ant b)");
    let by_key = "'(lambda (p q) (< (car p) (car q)))";
    let stable = pi.value(&format!("(tree_sort '((2 a) (1 b) (2 c) (1 d)) {by_key})"));
    assert_eq!(stable, "((1 b) (1 d) (2 a) (2 c))");
}

#[test]
fn long_arithmetic() {
    let (mut pi, greeting) = load_example("long-arithmetic");
    assert!(greeting.contains(&(1u128 << 100).to_string()), "{greeting}");
    let power = pi.run("(long_print (long_power (long_from 10001) 9))");
    assert!(power.contains(&format!("\n{}\n", 10001u128.pow(9))), "{power}");
    assert_eq!(pi.value("(equal (long_power '(7) 500) (long_from (expt 7 500)))"), "t");
    assert_eq!(pi.value("(long_plus (long_from 99999999) (long_from 1))"), "(0 0 1)");
    assert_eq!(pi.value("(long_times (long_from 12345) (long_from 0))"), "nil");
}

#[test]
fn layout() {
    let mut pi = with("layout");
    let small = pi.run("(lay_out '(de cube (n) (times n n n) . end) 16)");
    assert!(small.contains("\n(de cube (n)\n  (times n n n) . end)\n"), "{small}");

    let output = pi.run("(lay_out (cdr (getd 'lay_out_stack)) 50)");
    let lines: Vec<_> = output.lines().skip(1).filter(|line| !line.starts_with("Value")).collect();
    assert!(lines.iter().all(|line| line.len() <= 50), "{output}");
    let read_back = format!("(equal (cdr (getd 'lay_out_stack)) '{})", lines.join("\n"));
    assert_eq!(pi.value(&read_back), "t");
}

#[test]
fn debugging() {
    let (mut pi, output) = load_example("debugging");
    let (traced, rest) = output.split_once("errorset can catch").unwrap();
    let (silent, loud) = rest.split_once("Or it can show").unwrap();
    assert!(traced.matches("sum_of_leaves").count() >= 5 && traced.contains('7'), "{traced}");
    assert!(silent.ends_with("\nunknown\n"), "{silent}");
    assert!(loud.contains("three") && loud.contains("sum_of_leaves"), "{loud}");
    assert_eq!(pi.value("(value_or '(sum_of_leaves '(1 (2 3))) 'unknown)"), "6");
}

#[test]
fn animals() {
    let mut pi = with("animals");
    assert_eq!(pi.value("(animals)\nyes\nperhaps\nY\nyes"), "guessed");
    assert_eq!(pi.value("(animals)\nno\nno\nno\nGiant sloth\nIs it slow?"), "learned");
    let game = pi.run("(animals)\nn\nn\ny\ny");
    assert!(game.contains("Is it slow?") && game.contains("Is it the Giant sloth?"), "{game}");
    assert!(pi.run("(animals)\nn\nn\nn\ny").contains("Is it the camel?"));
}

#[test]
fn routes() {
    let mut pi = with("routes");
    let mut route = |ends| pi.value(&format!("(shortest_route {ends} island_roads)"));
    assert_eq!(route("'harbour 'lighthouse"), "(19 harbour market mill abbey quarry lighthouse)");
    assert_eq!(route("'lighthouse 'dunes"), "(14 lighthouse quarry abbey mill dunes)");
    assert_eq!(route("'mill 'mill"), "(0 mill)");
    assert_eq!(route("'mill 'wreck"), "nil");
}

#[test]
fn tak() {
    let (mut pi, greeting) = load_example("tak");
    assert!(greeting.contains("(tak 18 12 6) is 7, found in "), "{greeting}");
    assert_eq!(pi.value("(stopwatch '(tak 12 8 4))"), "5");
}

#[test]
fn derivatives() {
    let mut pi = with("derivatives");
    assert_eq!(pi.value("(equal (derivative '(+ (expt x 3) y) 'x) '(* 3 (expt x 2)))"), "t");
    assert!(pi.error("(derivative '(tan x) 'x)").contains("tan"));

    let formula = "(- (/ (sin (* x x)) (log x)) (* (exp x) (cos x)))";
    let slope = pi.value(&format!("(setq x 2.0) (eval (derivative '{formula} 'x))"));
    let curve = |x: f64| (x * x).sin() / x.ln() - x.exp() * x.cos();
    let measured = (curve(2.0 + 1e-6) - curve(2.0 - 1e-6)) / 2e-6;
    assert!((slope.parse::<f64>().unwrap() - measured).abs() < 1e-6, "{slope} or {measured}");
}

#[test]
fn parser() {
    let mut pi = with("parser");
    assert_eq!(
        pi.value(r#"(infix "a - b - c*1.5")"#),
        "(difference (difference a b) (times c 1.5))"
    );
    assert_eq!(pi.value(r#"(eval (infix "2 ^ 3 ^ 2 - (10 + 2)"))"#), "500");
    assert_eq!(pi.value(r#"(infix "-x^2*y")"#), "(times (minus (expt x 2)) y)");
    assert!(pi.error(r#"(infix "(1 + 2")"#).contains("ends too soon"));
    assert!(pi.error(r#"(infix "1 + * 2")"#).contains("unexpected"));
    assert!(pi.error(r#"(infix "1 2")"#).contains("unexpected"));
}

#[test]
fn macros() {
    let mut pi = with("macros");
    let expanded = pi.value("(expand_all '(provided '(provided a) (provided b c)))");
    assert!(
        expanded.contains("(provided a)") && expanded.ends_with("(cond (b c))))"),
        "{expanded}"
    );

    pi.value("(setq low 9 high 2) (setq form (expand_all '(when t (put_in_order low high))))");
    assert!(!pi.value("form").contains("swap_values"));
    assert_eq!(pi.value("(eval form) (list low high)"), "(2 9)");
}

#[test]
fn compiler() {
    let (mut pi, output) = load_example("compiler");
    let functions = &output[output.find("long ").unwrap()..=output.rfind('}').unwrap()];
    let main = "int main(void) { return common_factor(84, 210) + ackermann(2, 3); }";
    let folder = tempfile::TempDir::new().unwrap();
    fs::write(folder.path().join("out.c"), format!("{functions}\n{main}\n")).unwrap();
    assert!(Command::new("cc").arg("out.c").current_dir(&folder).status().unwrap().success());
    let status = Command::new(folder.path().join("a.out")).status().unwrap();
    assert_eq!(status.code(), Some(42 + 9));
    assert!(pi.error("(de first_of (x) (car x)) (compile_to_c '(first_of))").contains("car"));
}

#[test]
fn dungeon() {
    let mut pi = with("dungeon");
    let game = pi.run("(dungeon)\nnorth\ndown\ndance\nhint\nquit");
    for words in ["without a lantern", "Type the name", "\n(east take)\n", "Value: goodbye"] {
        assert!(game.contains(words), "{game}");
    }
    let to_the_pearl = "north east take west down west take east north take";
    let game = pi.run(&format!("(dungeon)\n{to_the_pearl} hint\nsouth up south"));
    assert!(game.contains("(south up south)") && game.contains("Value: you_win"), "{game}");
}
