//! Programs in the manner of the Visible Lisp book's sections 18.14 and 18.15: they replace the
//! built-in `draw`, `turn` and `circle` with their own, which print to wxplot.

use super::*;

const WANDERER: &str = r#"
(de turn (degrees) (setq bearing (remainder (plus bearing degrees) 360)))
(de draw (stride)
  (setq east (plus east (times stride (cos (times bearing 0.01745329252)))))
  (setq north (plus north (times stride (sin (times bearing 0.01745329252)))))
  (mapcar (list "D " (fix east) " " (fix north)) 'princ)
  (terpri))
(de circle (steps)
  (prog (east north bearing)
    (setq east 0.0 north 160.0 bearing 0)
    (wrs (open "./wxplot" 'pipe))
    (mapcar '("x 100 200 220" "c 200 30 180" "V 0 160") 'printc)
    (dotimes (n steps) (draw 8.0) (turn (quotient (times 11 (add1 n) (plus n 2)) 2)))
    (close (wrs nil))))"#;

#[test]
fn the_figure_of_five_thousand_steps() {
    let figure = drawn(&mut Pi::boot(), &format!("{WANDERER} (circle 5000)"));
    assert_eq!(figure.background, [100, 200, 220]);
    let (mut x, mut y, mut heading) = (0.0, 160.0, 0);
    let mut near_the_path = BTreeSet::new();
    for step in 1..=5000u64 {
        let (sin, cos) = (heading as f64 * 0.01745329252).sin_cos();
        (x, y) = (x + 8.0 * cos, y + 8.0 * sin);
        heading = (heading + 11 * step * (step + 1) / 2) % 360;
        let (x, y) = (x as i32, y as i32);
        assert_eq!(figure.at(x, y), [200, 30, 180], "step {step}");
        near_the_path.extend(block(x - 5..=x + 5, y - 5..=y + 5));
    }
    assert!(figure.fits() && figure.ink.keys().all(|point| near_the_path.contains(point)));
}
