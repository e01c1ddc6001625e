//! `scute console` with piped input.

use super::{Folder, Outcome, mishaps::WRECK};
use scute_tests::Setup;
use std::fs::File;

/// Pipes each to one Pi in turn.
fn pipe<const N: usize>(scripts: [&str; N]) -> [Outcome; N] {
    let folder = Folder::with(&[]);
    let (_pi, port) = Setup::new().may_reboot().switch_on_with_pty();
    // While this is open, QEMU need not notice the terminal afresh for each command.
    let _open = File::open(&port).unwrap();
    scripts.map(|script| folder.finish(&mut folder.scute(&["console", &port]), script))
}

#[test]
fn it_waits_for_slow_work_and_reports_an_error() {
    let [slow, quick, teasing, waiting, stopped] = pipe([
        "(progn (princ \"100%\") (sleep 3000)) (car 1) (plus 1200 34)\n",
        "(plus 1200 35)\n",
        "(progn (princ \"> \") (sleep 3000))\n",
        "(progn (princ (plus 1200 36)) (readline))\n",
        "answer\n(stop 7)\n",
    ]);
    assert_eq!([slow.status, quick.status, waiting.status, stopped.status], [1, 0, 0, 7]);
    assert!(slow.output.contains("\n100%") && slow.output.ends_with("Value: 1234\r\n> "));
    assert_eq!(quick.output, "(plus 1200 35)\r\nValue: 1235\r\n> ");
    assert!(teasing.output.ends_with("\n> \r\nValue: nil\r\n> "), "{}", teasing.output);
    assert!(waiting.output.ends_with("1236") && stopped.output.contains("Value: answer"));
}

#[test]
fn it_ends_after_a_reboot_or_a_crash() {
    let [rebooted, crashed] = pipe(["(reboot)\n", WRECK]);
    assert!(rebooted.status == 0 && rebooted.output.ends_with("\n> "), "{}", rebooted.output);
    assert_eq!(crashed.status, 70, "{}", crashed.output);
}
