//! A recursion without end, with a cleanup at every level.

use scute_tests::{Figures, Setup};
use std::{thread, time::Duration};

#[test]
fn the_figures_give_the_cost_of_each_level() {
    let mut pi = Setup::new().with_little_ram().counting_instructions().boot();
    pi.value(
        "(de down (n) (if (zerop n) (car end) (unwind!-protect (down (sub1 n)) (setq tidied (add1 tidied)))))
         (de try (end n) (setq tidied 0) (errorset '(down n) nil nil))
         (try '(1) 100) (try 1 100)",
    );
    let [returning, failing] = ["(1)", "1"].map(|end| {
        let count = pi.count(&format!("(try '{end} 20000)"));
        assert_eq!(pi.value("tidied"), "20000");
        count / 20_000
    });
    let mut figures = Figures::of("docs/limits.md");
    figures.after("each `unwind!-protect` that it passes costs", failing);
    figures.after("where returning costs", returning);
}

/// Each cleanup is endless, so a Ctrl-C that did not skip the rest would only start the next.
#[test]
fn a_third_quick_control_c_skips_every_cleanup() {
    let mut pi = Setup::new().with_little_ram().boot();
    for switch in ["t", "nil"] {
        pi.send(format!(
            "(setq !*comp {switch} depth 0 begun 0)
             (de stall () (setq begun (add1 begun)) (printc (add1 41)) (while t))
             (de down () (setq depth (add1 depth)) (unwind!-protect (down) (stall)))
             (down)\n"
        ));
        // How soon each arrives depends on the host, so it may take more than three.
        let mut pressed = 0;
        loop {
            match pi.wait_for("\n").as_str() {
                "+++ Error: interrupted by Ctrl-C" => break,
                "42" => {
                    thread::sleep(Duration::from_millis(50));
                    pi.send([3]);
                    pressed += 1;
                }
                _ => {}
            }
        }
        assert!((3..100).contains(&pressed), "{pressed} with !*comp {switch}");
        // The deepest few cleanups overflow the stack again, and so end by themselves.
        assert_eq!(pi.value("(list (lessp begun 1000) (greaterp depth 10000))"), "(t t)");
    }
}
