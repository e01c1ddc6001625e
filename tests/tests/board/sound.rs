//! Sound through QEMU's USB card, judged by the file that it records.

use scute_tests::{Board, Card, Figures, Recorder, Recording, Setup, can_emulate, wait_until};
use serde_json::json;
use std::f64::consts::TAU;

#[track_caller]
fn assert_note(sound: &Recording, hertz: f64, milliseconds: f64) {
    let (pitch, length) = (sound.pitch(), sound.length());
    assert!((pitch / hertz - 1.0).abs() < 0.002, "{pitch} Hz");
    assert!((length - milliseconds).abs() < 0.5, "{length} ms");
}

/// 44.1 kHz in 24 bits, with a title in front: 500 Hz on the left and 750 on the right.
fn wav_file(milliseconds: u32) -> Vec<u8> {
    let sample = |frame: u32, hertz: f64| {
        let level = (TAU * hertz * f64::from(frame) / 44_100.0).sin();
        ((level * 4e6) as i32).to_le_bytes().into_iter().take(3)
    };
    let frames = 0..milliseconds * 441 / 10;
    let data: Vec<u8> = frames.flat_map(|n| sample(n, 500.0).chain(sample(n, 750.0))).collect();
    let size = |bytes: usize| (bytes as u32).to_le_bytes();
    let format = b"fmt \x10\0\0\0\x01\0\x02\0\x44\xac\0\0\x98\x09\x04\0\x06\0\x18\0";
    let title = b"LIST\x0f\0\0\0INFOINAM\x03\0\0\0Hi\0\0";
    let body = [b"WAVE", &format[..], title, b"data", &size(data.len()), &data].concat();
    [b"RIFF", &size(body.len()), &body[..]].concat()
}

/// That of [`slow_pi`], which is about a tenth of a Pi 3's.
const INSTRUCTIONS_A_SECOND: u64 = 125_000_000;

/// Its time is its own, however busy the host is.
fn slow_pi(recorder: &Recorder, card: &Card) -> Setup {
    Setup::new().recorder(recorder).card(card).options(&["-icount", "shift=3,sleep=off"])
}

#[test]
fn tones_tunes_and_files_have_their_pitch_and_length() {
    let (mut recorder, card) = (Recorder::default(), Card::new());
    card.write("two.wav", wav_file(1500));
    card.write("song.wav", b"ID3\x04\0\0\0\0\0\0\0\0");
    // It starts before the card has been found, and loses nothing.
    card.write("init.lsp", "(tone 440 300)");
    let mut pi = slow_pi(&recorder, &card).boot();
    assert_note(&recorder.next_sound(), 440.0, 300.0);
    assert_eq!(pi.value("(soundoutput)"), "usb");

    assert!(pi.count("(play '(tempo 600 sine a5 f#5 - r (1000 50)))") < 10_000_000, "it waited");
    let tune = recorder.next_sound();
    assert_eq!(tune.length().round(), 450.0);
    for (times, hertz) in [(0..100, 880.0), (100..300, 740.0), (400..449, 1000.0)] {
        assert_note(&tune.part(times.clone()), hertz, times.len() as f64);
    }

    pi.value("(for (n 1 8) (tone (* n 300) 400 'sine 'volume 20))");
    let chord = recorder.next_sound().part(150..350);
    assert!((1..=8).all(|n| chord.strength(300.0 * f64::from(n)) > 0.08));

    pi.value(r#"(playsound "two.wav")"#);
    let file = recorder.next_sound();
    assert_note(&file, 500.0, 1500.0);
    assert_note(&file.right_side(), 750.0, 1500.0);
    let refusal = pi.error(r#"(playsound "song.wav")"#);
    assert_eq!(refusal, "cannot play song.wav: it is an MP3 file: save it as WAV");

    pi.value("(common!-lisp) (play '(:triangle (c#5 200)))");
    assert_note(&recorder.next_sound(), 554.37, 200.0);

    pi.send("(waitsound (loopsound (progn (print 'begun) (finish-output) (tone 440 100))))\n");
    pi.wait_for("\nBEGUN");
    wait_until("the loop was heard", || recorder.take().length() > 0.0);
    pi.send("\x03");
    pi.wait_for("interrupted");
    assert_eq!(pi.value("(playingp)"), "NIL");
}

/// The file cannot show a gap, but a sound that had one would end late.
#[test]
fn collections_and_writes_to_the_card_do_not_hold_sound_up() {
    let (mut recorder, card) = (Recorder::default(), Card::new());
    let mut pi = slow_pi(&recorder, &card).boot();
    pi.value(
        r#"(devices)
           (setq bytes (mkbytes 3000000) ballast nil)
           (repeat 250000 (push 0 ballast))
           (de collect () (reclaim))
           (de write () (let ((file (open "big" 'output))) (writebytes bytes file) (close file)))
           (de beside (chore)
             (let!* ((start (time)) (sound (tone 1000 1000 'sine)))
               (funcall chore)
               (let ((busy (- (time) start)))
                 (waitsound sound)
                 (list busy (- (time) start)))))"#,
    );
    for chore in ["collect", "write"] {
        let times = pi.value(&format!("(beside '{chore})"));
        let (busy, total) = times.trim_matches(['(', ')']).split_once(' ').unwrap();
        let [busy, total] = [busy, total].map(|time| time.parse::<u32>().unwrap());
        assert!((80..950).contains(&busy) && (970..1010).contains(&total), "{chore}: {times}");
        assert_note(&recorder.next_sound(), 1000.0, 1000.0);
    }
}

#[test]
fn a_card_can_come_and_go_and_without_one_sounds_take_as_long() {
    let mut recorder = Recorder::default();
    let backend = format!("wav,id=a,out.frequency=48000,path={}", recorder.path().display());
    let board = if can_emulate(Board::Pi4B) { Board::Pi4B } else { Board::Pi3APlus };
    let options = ["-audiodev", &backend, "-icount", "shift=3,sleep=off"];
    let card = Card::new();
    card.write("drivers.txt", "headphones off\n");
    let mut pi = Setup::new().board(board).card(&card).options(&options).boot();
    pi.value("(devices)");
    assert_eq!(pi.value("(soundoutput)"), "nil");
    assert!((299..320).contains(&(pi.count("(waitsound (tone 440 300))") / 1_000_000)));
    assert!(pi.error("(soundoutput 'hdmi)").ends_with("QEMU does not have it"));
    assert!(pi.error("(soundoutput 'headphones)").ends_with("its driver is switched off"));

    let card = json!({ "driver": "usb-audio", "id": "card", "audiodev": "a", "port": "1" });
    pi.machine.execute("device_add", card).unwrap();
    wait_until("the card was found", || pi.value("(soundoutput)") == "usb");
    pi.value("(tone 660 200)");
    assert_note(&recorder.next_sound(), 660.0, 200.0);
    assert_eq!(pi.value("(list (soundoutput 'none) (soundoutput 'usb))"), "(nil usb)");
    pi.machine.execute("device_del", json!({ "id": "card" })).unwrap();
    wait_until("the card had gone", || pi.value("(soundoutput)") == "nil");
    assert_eq!(pi.value("(waitsound (tone 440 100))"), "nil");
}

/// By how much longer a loop takes while a sound plays.
#[test]
fn sound_figures() {
    let (recorder, card) = (Recorder::default(), Card::new());
    card.write("two.wav", wav_file(900));
    let mut pi = slow_pi(&recorder, &card).boot();
    pi.value(
        "(devices)
         (de spin () (let ((start (microseconds))) (repeat 3000000) (- (microseconds) start)))
         (de spin_beside (sound) (sleep 30) (prog1 (spin) (stopsound)))
         (spin)",
    );
    let alone: u64 = pi.value("(spin)").parse().unwrap();
    let mut figures = Figures::of("docs/sound.md");
    for (row, start) in [
        ("One square wave", "(tone 440 2000)"),
        ("Eight square waves", "(play '((c4 d e f g a b c5 2000)))"),
        ("A stereo WAV file of 44.1 kHz, once it has been read", r#"(playsound "two.wav")"#),
    ] {
        let beside: u64 = pi.value(&format!("(spin_beside {start})")).parse().unwrap();
        assert!((50_000..850_000).contains(&beside), "the loop took {beside} microseconds");
        figures.cell(row, "Instructions", INSTRUCTIONS_A_SECOND * (beside - alone) / beside);
    }
}
