//! `examples/station.lsp`: a logger, a timer and an animation, of which one is changed as it runs.

use scute_tests::{Drawing, Setup, examples_card};

#[test]
fn one_of_three_tasks_is_broken_into_mended_and_continued() {
    let card = examples_card();
    let mut pi = Setup::new().card(&card).boot();
    pi.value(r#"(load "examples/station.lsp") (setq all (station "levels.txt"))"#);
    pi.wait_for_screen(|screen| Drawing::on(screen).at(5, 5) == [255, 0, 0]);
    assert_eq!(pi.value("(while (zerop station_level) (sleep 10)) (length (tasks))"), "3");

    pi.send("(break (caddr all))\n");
    pi.wait_for("In task 3 station_animation");
    pi.wait_for("1> ");
    // The other two carry on meanwhile.
    pi.send("(de station_sample () 777)\n(while (neq station_level 777) (sleep 10))\n");
    pi.send("(de station_draw (level) (clearscreen) (pencolor 'blue) (fillcircle 50))\n");
    pi.wait_for("Value: station_draw");
    assert_ne!(pi.drawing().at(5, 5), [0, 0, 255]);
    pi.send("(continue)\n");
    pi.wait_for_screen(|screen| Drawing::on(screen).at(5, 5) == [0, 0, 255]);

    assert_eq!(pi.value("(length (tasks))"), "3");
    assert_eq!(pi.value("(stoptasks) (list (tasks) (openfiles))"), "(nil nil)");
    drop(pi);
    let log = card.read_text("levels.txt");
    let levels: Vec<i32> = log.lines().map(|line| line.parse().unwrap()).collect();
    let change = levels.iter().position(|&level| level == 777).expect("the change was logged");
    assert!(change > 0 && levels[..change].iter().all(|level| level.abs() <= 100), "{log}");
    assert!(levels[change..].iter().all(|&level| level == 777), "{log}");
    card.check();
}
