//! The invaders game and the piano, played on a USB keyboard and judged by their pixels and sound.

use scute_tests::{
    Card, Colour, Pi, Recorder, Recording, Screen, Setup, examples_card, wait_until,
};
use std::ops::Range;

const HULL: Colour = [0xc2, 0xc3, 0xc7];
const GREEN_ALIEN: Colour = [0x00, 0xe4, 0x36];
const SHOT: Colour = [0xff, 0xec, 0x27];
const GOLD: Colour = [255, 215, 0];

/// Its time is the guest's own.
fn start(name: &str, card: &Card, recorder: &Recorder) -> Pi {
    let setup = Setup::new().card(card).recorder(recorder);
    let mut pi = setup.options(&["-device", "usb-kbd", "-icount", "shift=1,sleep=on"]).boot();
    pi.value(&format!("(load \"examples/{name}.lsp\") (devices) (randomseed 1)"));
    pi.send(format!("({name})\n"));
    pi
}

/// The x of each pixel of a colour that is within these heights, in the program's units. Two of
/// those are five of QEMU's pixels.
fn find(screen: &Screen, colour: Colour, heights: Range<i32>) -> Vec<i32> {
    let pixels = screen.positions_of(colour).into_iter();
    let within = pixels.filter(|&(_, y)| heights.contains(&(120 - y as i32 * 2 / 5)));
    within.map(|(x, _)| x as i32 * 2 / 5 - 160).collect()
}

fn ship_x(screen: &Screen) -> Option<i32> {
    let hull = find(screen, HULL, -77..-67);
    Some((hull.iter().min()? + hull.iter().max()?) / 2)
}

fn green_pixels(screen: &Screen) -> usize {
    find(screen, GREEN_ALIEN, -45..80).len()
}

/// Waits for a moment of sound that passes a test.
#[track_caller]
fn hear(recorder: &mut Recorder, what: &str, test: impl Fn(&Recording) -> bool) {
    let mut heard = Recording(Vec::new());
    wait_until(what, || {
        heard.0.extend(recorder.take().0);
        let is_heard = heard.moments(100).any(|moment| test(&moment));
        heard.0.drain(..heard.0.len().saturating_sub(4800));
        is_heard
    });
}

fn loudness(samples: impl Iterator<Item = i16>) -> u16 {
    samples.map(i16::unsigned_abs).max().unwrap_or(0)
}

#[test]
fn invaders_is_played_by_held_keys() {
    let (card, mut recorder) = (examples_card(), Recorder::default());
    card.write("invaders.txt", r#"((90000 "TOP") (5 "LOW"))"#);
    let mut pi = start("invaders", &card, &recorder);
    // The tune's first and second notes, over the bass's first.
    for hertz in [440.0, 523.25] {
        hear(&mut recorder, "the music played", |it| {
            it.strength(hertz) > 0.015 && it.strength(110.0) > 0.015
        });
    }

    pi.move_keys([("spc", true)]);
    let at_first = pi.wait_for_screen(|screen| ship_x(screen).is_some());
    assert!(ship_x(&at_first).unwrap().abs() <= 1);
    // It moves while it fires, so a shot is left behind it.
    pi.move_keys([("left", true)]);
    pi.wait_for_screen(|screen| {
        let shots = find(screen, SHOT, -60..10);
        ship_x(screen).is_some_and(|x| x < -20 && shots.iter().any(|&shot| shot > x + 4))
    });
    pi.wait_for_screen(|screen| ship_x(screen).is_some_and(|x| x < -80));
    // The music is in the middle, so only a shot from the left makes the sides differ.
    hear(&mut recorder, "a shot came from the left", |it| {
        let difference = Recording(it.0.iter().map(|&[left, right]| [left - right; 2]).collect());
        loudness(difference.0.iter().map(|it| it[0])) > 1200
            && it.0.iter().map(|&[l, r]| i64::from(l).pow(2) - i64::from(r).pow(2)).sum::<i64>() > 0
            && (700.0..2100.0).contains(&difference.pitch())
    });

    // Under the aliens, the shots soon take two of the bottom rows' 22.
    pi.move_keys([("left", false), ("right", true)]);
    pi.wait_for_screen(|screen| ship_x(screen).is_some_and(|x| x > -10));
    pi.move_keys([("right", false)]);
    pi.wait_for_screen(|screen| green_pixels(screen) < green_pixels(&at_first) * 19 / 22);
    pi.move_keys([("spc", false)]);

    pi.tap("q");
    pi.wait_for_screen(|screen| !find(screen, GOLD, 32..48).is_empty() && ship_x(screen).is_none());
    pi.send("abx\x7fc\rq");
    assert!(pi.wait_for_prompt().ends_with("Value: 90000"));
    let score: u32 = pi.value("invaders_score").parse().unwrap();
    assert!(score >= 20 && pi.value("(playingp)") == "nil", "{score}");
    let expected = format!(r#"((90000 "TOP") ({score} "ABC") (5 "LOW"))"#);
    assert_eq!(card.read_text("invaders.txt").trim(), expected);
}

#[test]
fn the_piano_holds_a_chord_until_it_is_let_go() {
    const IVORY: Colour = [0xff, 0xf8, 0xee];
    let (card, mut recorder) = (examples_card(), Recorder::default());
    let mut pi = start("piano", &card, &recorder);
    let is_up =
        |screen: &Screen, key: i32| find(screen, IVORY, -64..-63).contains(&(30 * key - 135));
    pi.wait_for_screen(|screen| (0..10).all(|key| is_up(screen, key)));

    pi.move_keys([("a", true), ("e", true), ("g", true)]);
    pi.wait_for_screen(|screen| (0..10).filter(|&key| !is_up(screen, key)).eq([0, 4]));
    let c_minor = [261.63, 311.13, 392.0];
    hear(&mut recorder, "a chord", |it| c_minor.iter().all(|&hertz| it.strength(hertz) > 0.05));
    pi.move_keys([("a", false), ("e", false), ("g", false)]);
    pi.wait_for_screen(|screen| (0..10).all(|key| is_up(screen, key)));
    hear(&mut recorder, "silence", |it| loudness(it.0.iter().map(|it| it[0])) == 0);

    pi.move_keys([("up", true), ("up", false), ("h", true)]);
    hear(&mut recorder, "a higher octave", |it| {
        it.strength(880.0) > 0.1 && it.strength(440.0) < 0.01
    });
    pi.move_keys([("h", false)]);
    pi.send("q");
    assert!(pi.wait_for_prompt().ends_with("Value: nil"));
}
