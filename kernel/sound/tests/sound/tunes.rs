//! The notation, the instruments and the envelopes, by what is heard.

use scute_sound::{Tune, hertz_of_note};

use crate::rig::*;

#[test]
fn every_pitched_instrument_is_in_tune() {
    for name in ["square", "pulse", "triangle", "saw", "sine", "piano", "bell", "organ", "pluck"] {
        let frames = heard(&[&format!("{name} (a4 300)")]);
        let held = part(&frames, 0, 280);
        let beside = strength(held, 415.3).max(strength(held, 466.2));
        assert!(strength(held, 440.0) > 1500.0 && beside < 100.0, "{name}");
        assert!(peak(&frames[frames.len() - 4..]) < 50, "{name} ends with a click");
    }
}

#[test]
fn a_sine_is_pure_and_a_high_saw_has_few_false_pitches() {
    let sine = heard(&["sine (1000 200)"]);
    assert_near(strength(part(&sine, 10, 180), 1000.0), 8192.0, 0.01);
    assert!((2..8).all(|n| strength(part(&sine, 10, 180), 1000.0 * f64::from(n)) < 2.0));
    // Its ninth harmonic would fold back to 3,000 Hz, with a ninth of the strength.
    let saw = heard(&["saw (5000 200)"]);
    assert!(strength(&saw, 3000.0) < strength(&saw, 5000.0) / 500.0);
}

#[test]
fn noise_has_no_pitch_and_each_drum_sounds() {
    let noise = heard(&["noise (1000 500)"]);
    assert!(peak(&noise) > 7000);
    assert!((1..40).all(|n| strength(&noise, 125.0 * f64::from(n)) < 500.0));
    for drum in ["kick", "snare", "hat"] {
        let frames = heard(&[drum]);
        assert!(peak(part(&frames, 0, 30)) > 4000 && peak(part(&frames, 170, 250)) == 0, "{drum}");
    }
}

#[test]
fn notes_have_their_pitches_in_every_spelling() {
    let notes = [
        ("A4", 440.0),
        ("c4", 261.626),
        ("f#5", 739.989),
        ("f # 5", 739.989),
        ("fs5", 739.989),
        ("gb5", 739.989),
        ("bb3", 233.082),
        ("b3", 246.942),
        ("cb4", 246.942),
        ("e", 329.628),
    ];
    for (name, hertz) in notes {
        assert_near(hertz_of_note(name).unwrap(), hertz, 1e-5);
    }
    assert!(["h4", "c44", "cx", "", "c4 d4", "é"].iter().all(|it| hertz_of_note(it).is_none()));
}

#[test]
fn steps_have_their_lengths() {
    let frames = heard(&["tempo 600 sine a5 a - | r e/2 (880 30) transpose -12 a*1.5 r"]);
    assert_eq!(frames.len(), 730 * MILLISECOND);
    for (from, to, hertz) in [
        (0, 100, 880.0),
        (100, 300, 880.0),
        (400, 450, 659.26),
        (450, 480, 880.0),
        (480, 630, 440.0),
    ] {
        assert_near(pitch(part(&frames, from + 2, to - 5)), hertz, 0.003);
        assert!(
            peak(part(&frames, to - 12, to - 9)) > 8000 && peak(part(&frames, to - 1, to)) < 200
        );
    }
    assert_eq!(peak(part(&frames, 300, 400)).max(peak(part(&frames, 630, 730))), 0);
}

#[test]
fn parts_keep_together_at_a_tempo_that_does_not_divide_the_rate() {
    let thirds = "tempo 7001 pan -100 ".to_owned() + &"r/3 ".repeat(900) + "c4";
    let wholes = "tempo 7001 pan 100 ".to_owned() + &"r ".repeat(300) + "c4";
    let frames = heard(&[&thirds, &wholes]);
    assert!(peak(&frames) > 1000 && frames.iter().all(|[left, right]| left == right));
}

#[test]
fn a_slide_takes_as_long_over_each_octave() {
    let frames = heard(&["sine (a6>a4 1000)"]);
    for (middle, hertz) in [(250, 1244.5), (500, 880.0), (750, 622.3)] {
        assert_near(pitch(part(&frames, middle - 15, middle + 15)), hertz, 0.01);
    }
}

#[test]
fn an_envelope_rises_falls_holds_and_dies() {
    let frames = heard(&["sine volume 100 envelope 100 100 25 200 (2000 510)"]);
    let level = |time: usize| f64::from(peak(part(&frames, time - 1, time + 1))) / 16384.0;
    for (time, expected) in [(50, 0.5), (100, 1.0), (150, 0.44), (400, 0.25), (600, 0.0625)] {
        assert_near(level(time), expected, 0.04);
    }
    assert_eq!(frames.len(), 700 * MILLISECOND);
}

#[test]
fn mistakes_are_named() {
    for (text, message) in [
        ("c4 h4", "expected a note such as c4, f#5 or r, but got h4"),
        ("tempo 0 c", "expected a tempo from 1 to 60000, but got 0"),
        ("volume loud", "expected a volume from 0 to 100, but got loud"),
        ("envelope 1 2", "expected a sustain from 0 to 100, but got nothing"),
        ("30000", "expected hertz from 0 to 20000, but got 30000"),
        ("(c4 -5)", "expected milliseconds from 0 to 3600000, but got -5"),
        ("(c4 e4", "a bracket is not closed"),
        ("c*999*999", "a note may last an hour at most"),
        (&"c ".repeat(10_001), "a tune may have 10000 notes at most"),
    ] {
        assert_eq!(Tune::default().add_part(text).unwrap_err(), message);
    }
}

#[test]
fn no_text_does_any_harm() {
    let words = "c4 b9 cb0 f# r - ( ) / * > 0 1 0.001 1000 20000 60000 1.2.3 é tempo volume pan \
                 transpose envelope kick noise bell organ saw piano pulse 96 100";
    let words: Vec<_> = words.split(' ').collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut rig = Rig::new();
    let mut played = 0;
    for _ in 0..20_000 {
        let text: Vec<_> =
            (0..random.usize(..7)).map(|_| words[random.usize(..words.len())]).collect();
        let mut tune = Tune::default();
        if tune.add_part(&text.join(" ")).is_ok() {
            let sound = rig.player.play(tune);
            if random.u8(..20) == 0 {
                rig.player.repeat(sound);
            }
            rig.listen(1);
            played += 1;
        }
    }
    assert!(played > 2000, "{played}");
}
