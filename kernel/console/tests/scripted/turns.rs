//! Who gets the keys, and what else happens during a wait.

use scute_console::terminal::keys::Key;

use crate::rig::*;

#[test]
fn a_program_gets_no_keys_while_an_editor_waits_for_them() {
    let rig = Rig::plain();
    let snoop = act(|rig| {
        rig.type_ahead("a\rb");
        assert_eq!(rig.console.poll_key(), Ok(None));
    });
    assert_eq!(rig.read_form([snoop]), "a");
    assert_eq!(rig.console.poll_key(), Ok(Some(Key::Character('b'))));
}

#[test]
fn text_keeps_off_the_line_during_a_call() {
    let rig = Rig::plain();
    rig.read_form([send(GREETING), send("ab"), write("tick\n"), send("c."), send("x\r")]);
    assert_eq!(rig.take_sent(), "> ABC\r\ntick\r\n> x\r\n");
}

#[test]
fn the_service_gets_its_turn_and_otherwise_a_wait_is_unbroken() {
    let rig = Rig::plain();
    rig.world.chore.set(Some(5_000_000));
    let check = act(|rig| assert_eq!((rig.world.chore.get(), rig.world.waits.get()), (None, 2)));
    rig.read_form([check.after(60_000)]);
}

#[test]
fn a_sleep_goes_through_the_waiter_and_text_shows_at_once() {
    let rig = Rig::plain();
    rig.play([write("tick"), expect("tick|")], || rig.console.sleep_until(1_000_000)).unwrap();
}
