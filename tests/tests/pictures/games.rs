//! Screen modes, sprites, tile maps and page flipping.

use scute_tests::{Board, Card, Figures, Pi, Setup, can_emulate, plugins::Meter, text_on};

use super::{BLUE, RED, WHITE, block, drawn};

fn with_monitor(width: usize, height: usize) -> Setup {
    let size = [format!("bcm2835-fb.xres={width}"), format!("bcm2835-fb.yres={height}")];
    Setup::new().options(&["-global", &size[0], "-global", &size[1]])
}

#[test]
fn sprites_and_maps_survive_the_collector_a_file_and_an_image_in_both_dialects() {
    let card = Card::new();
    let pi = &mut Setup::new().card(&card).boot();
    pi.value(
        r##"(gcstress 50)
            (setq flag (makesprite '("rr.b" "rr.b") '(("r" "#f00") ("b" 0 0 255))))
            (savesprite flag "flag.png")
            (setq halves (cutsprite (loadsprite "flag.png") 2 2))
            (setq world (maketilemap '("x." "xy") `(("x" a ,(car halves)) ("y" b ,@halves))))
            (gcstress 0)"##,
    );
    assert_eq!(pi.value("(list flag world)"), "(#<sprite> #<tilemap>)");
    pi.value("(preserve) (setq flag nil world nil)");
    pi.run("(restart!-csl t)");

    let map = drawn(pi, "(camera 100 0) (drawtilemap world 110 0 1) (camera 0 0)");
    assert_eq!(map.points_of(RED), block(10..=11, 1..=4));
    assert_eq!(map.points_of(BLUE), block(13..=13, 1..=2));
    assert_eq!(pi.value("(settile world 3 3 'b) (findtiles world 'b)"), "((3 3) (3 1))");

    // A sprite keeps what was drawn on it before an error, and the picture and its pen get none.
    assert!(
        drawn(pi, "(errorset '(drawon flag (move 0 0) (floodfill) (car 1)) nil nil)")
            .ink
            .is_empty()
    );
    pi.value("(common!-lisp)");
    pi.value("(drawon |flag| (pencolor :transparent) (setpixel 1 1))");
    let flag = drawn(pi, "(drawsprite |flag| 0 0 :flipx :scale 2)");
    assert_eq!(flag.points_of(RED), block(0..=3, -1..=2));
    assert_eq!(flag.points_of(WHITE), block(-2..=-1, -1..=2));
    assert_eq!(flag.points_of(BLUE), block(-4..=-3, -1..=0));
}

#[test]
fn frames_go_to_the_two_pages_in_turn_and_text_goes_to_both() {
    let pi = &mut Pi::boot();
    assert!(pi.run("(selftest)").contains("pages: 2"));
    pi.value("(de pause (n) (print (list 'paused n)) (while (null (readkey)) (sleep 5)))");
    pi.send("(dotimes (n 5) (setpixel n 0) (nextframe) (pause n))\n");
    for frame in 0..5 {
        let wanted: Vec<_> = (0..=frame).map(|n| format!("(paused {n})")).collect();
        pi.wait_for_screen(|screen| text_on(screen).contains(&wanted.join("\n")));
        assert_eq!(pi.drawing().points_of(WHITE), block(0..=frame, 0..=0));
        pi.send("x");
    }
    pi.wait_for_screen_text("(paused 4)\nValue: nil\n>");
}

#[test]
fn a_mode_fills_a_4k_monitor_and_is_left_again() {
    let pi = &mut with_monitor(3840, 2160).boot();
    pi.value("(screenmode 320 180) (progn (fullscreen) (clearscreen 'blue) (setpixel -159 89) (nextframe))");
    let screen = pi.screen();
    let square: Vec<_> = (12..24).flat_map(|y| (12..24).map(move |x| (x, y))).collect();
    assert_eq!(screen.positions_of(WHITE), square);
    assert_eq!(screen.pixel(3839, 2159), BLUE);
    assert_eq!(pi.value("(screenmode 480 400 'fine) (screensize)"), "(1024 402)");
    assert!(pi.error("(screenmode 4096 4096)").contains("no memory"));
    assert_eq!(pi.value("(screensize)"), "(1024 402)");
    assert_eq!(pi.value("(screenmode) (screensize)"), "(3840 1510)");
}

/// The background changes too, so that every pixel of the screen is written in every frame.
const FRAMES: &str = "
    (setq ball (drawon (blanksprite 16 16) (pencolor 'gold) (fillcircle 7)))
    (de frames (count)
      (dotimes (frame count)
        (clearscreen 0 0 (* 9 frame))
        (dotimes (n 200)
          (drawsprite ball (- (remainder (+ frame (* 37 n)) 304) 152)
                           (- (remainder (+ frame (* 53 n)) 164) 82)))
        (nextframe)))
    (progn (screenmode 320 180) (frames 2))";

#[test]
fn figures_for_a_frame_of_200_sprites_at_1080p() {
    const COUNT: u64 = 10;
    // A QEMU that has the Pi 4 is new enough for the plugin.
    if !can_emulate(Board::Pi4B) {
        return;
    }
    let meter = Meter::default();
    let pi = &mut with_monitor(1920, 1080).options(&["-plugin", &meter.plugin()]).boot();
    pi.value(FRAMES);
    pi.send(format!(
        "(progn (fullscreen) (frames 2) (print (list 'ready 1)) (while (null (readkey)) (sleep 50)) \
         (frames {COUNT}))\n"
    ));
    pi.wait_for("(ready 1)");
    let cost = meter.measure(|| {
        pi.send("x");
        pi.wait_for_prompt();
    });
    assert!(cost.instructions / COUNT < 8_000_000);
    let mut page = Figures::of("docs/sprites.md");
    page.cell("200 sprites on a cleared picture", "Instructions", cost.instructions / COUNT);
    page.cell("200 sprites on a cleared picture", "Modelled cycles", cost.cycles / COUNT);
}
