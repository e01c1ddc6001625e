//! A terminal whose window changes, and which says so only when it is asked, if at all.

use crate::{LEAVE, LEFT, rig::*};

const QUERY: &str = "\x1b[6n";

fn resize(rows: u16, columns: u16) -> Step {
    act(move |rig| rig.resize(rows, columns)).after(1000)
}

#[test]
fn the_line_is_laid_out_again_at_the_next_key() {
    let rig = Rig::answering(24, 20);
    rig.console.write("before\n");
    rig.read_form([
        send("(list 100000 200000 300000"),
        send(LEFT),
        expect("before\n> (list 100000 2000\n00 30000|0"),
        resize(24, 40),
        send("1"),
        expect("before\n> (list 100000 200000 300001|0"),
        resize(10, 25),
        send("2"),
        expect("> (list 100000 200000 30\n00012|0"),
    ]);
}

#[test]
fn a_programs_question_stays_with_its_answer() {
    let rig = Rig::answering(24, 40);
    rig.console.write("Name? ");
    let script = [
        send("Augusta Ada King-Noel"),
        resize(24, 20),
        send("!"),
        expect("Name? Augusta Ada K\ning-Noel!|"),
    ];
    rig.play(script, || rig.read("", scute_console::line_editor::Purpose::Answer));
}

#[test]
fn the_editor_gets_its_footer_back() {
    let footer_at = |row| {
        act(move |rig| {
            let rows = rig.shown().lines().map(|line| line.contains("a.lsp")).collect::<Vec<_>>();
            assert_eq!(rows, (0..row + 2).map(|at| at == row).collect::<Vec<_>>());
        })
    };
    let script = [
        footer_at(22),
        resize(10, 50),
        send(LEFT),
        footer_at(8),
        resize(30, 90),
        send(LEFT),
        footer_at(28),
        send(LEAVE),
    ];
    Rig::answering(24, 80).edit("text", 1, script);
}

#[test]
fn only_a_terminal_that_answers_is_asked_and_only_after_a_pause() {
    for (rig, queries) in [(Rig::answering(24, 80), 2), (Rig::sized(24, 80), 0), (Rig::plain(), 0)]
    {
        rig.take_sent();
        let script = [
            send("a").after(900),
            send("b"),
            send("c").after(900),
            send("d"),
            write("").after(60_000),
        ];
        assert_eq!(rig.read_form(script), "abcd");
        assert_eq!(rig.take_sent().matches(QUERY).count(), queries);
        assert!(rig.world.waits.get() < 15, "it does not idle");
    }
}

#[test]
fn an_answer_does_not_make_typing_look_like_a_paste() {
    let script = [send("(a").after(900), send("\r").after(35), send("b")];
    assert_eq!(Rig::answering(24, 80).read_form(script), "(a\n b");
}
