//! The platform game and the paint program, played with a USB keyboard and a tablet.

use scute_tests::{Colour, Pi, Screen, Setup, examples_card, wait_until};

/// Runs to the right, and jumps at anything that is in the way or missing.
const ROBOT: &str = "
    (de robot_sees (across up) (tileat platform_map (+ hero_x across) (+ hero_y up)))
    (de robot_jumps ()
      (or (> hero_rise 0)
          (member (robot_sees 10 0) '(ground danger))
          (not (or (robot_sees 0 -8) (eq (robot_sees 0 -24) 'ground)))
          (filter platform_slimes (lambda (slime) (< 0 (- (getv slime 0) hero_x) 20)))))
    (de robot ()
      (platform_begin)
      (while (and (null platform_ending) (< platform_frame 3000))
        (platform_step 1 (robot_jumps)))
      (list platform_ending (> platform_coins 5)))";

/// The top left of the hero's cap, in the game's pixels, which are four of QEMU's.
fn cap(screen: &Screen) -> Option<(usize, usize)> {
    let pixels = screen.positions_of([255, 0, 77]).into_iter();
    pixels.map(|(x, y)| ((x - 16) / 4, (y - 84) / 4)).find(|&(_, y)| y > 12)
}

#[test]
fn platform() {
    let card = examples_card();
    let mut pi = Setup::new().card(&card).options(&["-device", "usb-kbd"]).boot();
    pi.value(r#"(load "examples/platform.lsp")"#);
    pi.value("(while (zerop (keyboards)) (sleep 20))");
    pi.send("(platform)\n");
    pi.wait_for_screen(|screen| cap(screen) == Some((18, 76)));
    // The view scrolls to keep the hero in the middle, until a wall is in the way.
    pi.move_keys([("right", true)]);
    pi.wait_for_screen(|screen| {
        cap(screen) == Some((94, 76)) && screen.pixel(16 + 4 * 101, 84 + 4 * 76) == [0, 228, 54]
    });
    pi.move_keys([("right", false), ("spc", true)]);
    pi.wait_for_screen(|screen| cap(screen).is_some_and(|(_, y)| y < 66));
    pi.move_keys([("spc", false)]);
    pi.tap("q");
    pi.wait_for_prompt();
    assert_eq!(pi.value("(screensize)"), "(800 418)");

    pi.value(ROBOT);
    assert_eq!(pi.value("(robot)"), r#"("You win!" t)"#);
    let never_jumping = "(platform_begin) (setq platform_lives 1 hero_x 150 hero_y 36)
        (repeat 99 (unless platform_ending (platform_step 1 nil))) platform_ending";
    assert_eq!(pi.value(never_jumping), r#""Game over""#);
}

const PAPER: Colour = [255, 241, 232];
const RED: Colour = [255, 0, 77];
const CHOSEN: Colour = [255, 163, 0];

/// A position in the paint program, whose pixels are two of QEMU's.
fn on_screen((x, y): (i32, i32)) -> (usize, usize) {
    ((400 + 2 * x) as usize, (300 - 2 * y) as usize)
}

fn wait_for_colour(pi: &mut Pi, position: (i32, i32), colour: Colour) {
    let (x, y) = on_screen(position);
    pi.wait_for_screen(|screen| screen.pixel(x, y) == colour);
}

/// Waits until the tip of the pointer is there, so the program has had a frame to notice.
fn point(pi: &mut Pi, position: (i32, i32), is_down: bool) {
    let (x, y) = on_screen(position);
    let share = |pixel: usize, pixels: usize| ((2 * pixel + 1) * 0x4000 / pixels) as i32;
    pi.move_pointer("abs", [share(x, 800), share(y, 600)]);
    pi.move_button("left", is_down);
    pi.wait_for_screen(|screen| {
        screen.pixel(x, y) == [0; 3] && screen.pixel(x + 1, y + 2) == [255; 3]
    });
}

/// Holds the button down at one place until a colour shows at another.
fn click(pi: &mut Pi, (x, y): (i32, i32), watched: (i32, i32), colour: Colour) {
    point(pi, (x, y), true);
    wait_for_colour(pi, watched, colour);
    // The second move shows that a whole frame has passed with the button up.
    point(pi, (x + 1, y), false);
    point(pi, (x + 2, y), false);
}

#[test]
fn paint() {
    let card = examples_card();
    let pi = &mut Setup::new().card(&card).options(&["-device", "usb-tablet"]).boot();
    pi.value(r#"(load "examples/paint.lsp")"#);
    wait_until("the tablet was working", || pi.run("(devices)").contains("tablet"));
    pi.send("(paint)\n");
    wait_for_colour(pi, (100, 50), PAPER);
    click(pi, (3, -100), (1, -95), [255; 3]);
    click(pi, (-140, 17), (-185, 17), CHOSEN);

    // Each try at the box replaces the one before.
    point(pi, (0, 0), true);
    wait_for_colour(pi, (-1, 0), RED);
    point(pi, (30, 30), true);
    wait_for_colour(pi, (15, 30), RED);
    click(pi, (60, 50), (15, 50), RED);
    wait_for_colour(pi, (15, 30), PAPER);

    click(pi, (-140, -15), (-185, -15), CHOSEN);
    click(pi, (40, 20), (15, 30), RED);
    click(pi, (-140, -66), (180, -75), [59, 70, 104]);
    click(pi, (-140, -36), (15, 30), PAPER);
    pi.send("q");
    assert!(pi.wait_for_prompt().ends_with("Value: #<sprite>"));
    let saved = r#"(setq saved (loadsprite "painting.png"))
        (list (spritepixel saved -20 19) (spritepixel saved 100 0))"#;
    assert_eq!(pi.value(saved), "((255 0 77) (255 241 232))");
}
