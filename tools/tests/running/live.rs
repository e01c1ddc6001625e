//! What can be done while the console is open: moving files, and `--watch`.

use super::{
    Folder,
    interactive::{LEAVE, Session},
};
use scute_tests::{Card, Setup};
use std::fs::{self, File};

/// Copies a file to `place` and back, while the prompt is in a loop that never waits.
pub fn move_files_during(session: &mut Session, folder: &Folder, place: &str) {
    session.press("(progn (print (times 6 7)) (while t nil))\r");
    session.output.wait_for("42\n");
    let text = "(print 'arrived) % \x03\x1e\n".repeat(300);
    fs::write(folder.path("new.lsp"), &text).unwrap();
    for arguments in [&["put", "new.lsp"][..], &["get", "new.lsp", "--to", "back.lsp"]] {
        let done = folder.finish(folder.scute(&[arguments[0], place]).args(&arguments[1..]), "");
        assert_eq!(done.status, 0, "{}", done.messages);
    }
    assert_eq!(fs::read_to_string(folder.path("back.lsp")).unwrap(), text);
    session.press("\x03");
    let since = session.output.wait_for("interrupted");
    assert!(!since.contains('%'), "{since}");
}

#[test]
fn files_move_beside_a_console_and_a_running_program() {
    let folder = Folder::with(&[("one.lsp", "(print 'one)")]);
    let card = Card::new();
    let (_pi, port) = Setup::new().card(&card).switch_on_with_pty();
    let _open = File::open(&port).unwrap();
    let mut console = Session::start(folder.scute(&["console", &port]));
    console.output.wait_for("Connected");
    move_files_during(&mut console, &folder, &port);

    let put = folder.finish(folder.scute(&["put", "one.lsp"]).env("SCUTE_PORT", &port), "");
    assert_eq!((put.status, card.read_text("one.lsp")), (0, "(print 'one)".into()));
    let refused = folder.run(&["one.lsp", "--port", &port], "");
    assert!(refused.messages.contains("another scute command"), "{}", refused.messages);
    console.press(LEAVE);
    assert_eq!(console.status(), 0);
}

/// Each version is saved in another way: in place, or by renaming a new file.
fn watch(arguments: &[&str], while_open: impl FnOnce(&mut Session, &Folder)) -> Folder {
    let first =
        "(settimer 10 'list) (unwind!-protect (progn (print 'first) (while t)) (print 'tidied))";
    let folder = Folder::with(&[("game.lsp", first)]);
    let mut scute = folder.scute(&["run", "game.lsp", "--watch"]);
    scute.args(arguments);
    let mut session = Session::start(scute);
    let save = |text: &str| {
        fs::write(folder.path("draft"), text).unwrap();
        fs::rename(folder.path("draft"), folder.path("game.lsp")).unwrap();
    };
    session.output.wait_for("first\n");

    fs::write(folder.path("game.lsp"), "\n(car 'mistake)").unwrap();
    session.output.wait_for("tidied\n");
    session.output.wait_for("game.lsp, line 2");
    save("(de is_over () nil) (print (list 'tasks (tasks)))");
    session.output.wait_for("(tasks nil)\n");
    session.output.wait_for("> ");

    session.press("(progn (print (times 5 5)) (while (not (is_over)) nil) 'changed)\r");
    session.output.wait_for("25\n");
    save("(de is_over () t)");
    session.output.wait_for("Value: changed\n");
    while_open(&mut session, &folder);
    save("(print 'endless) (while t)");
    session.output.wait_for("endless\n");
    session.press(LEAVE);
    assert_eq!(session.status(), 0);
    folder
}

#[test]
fn each_save_is_loaded_in_qemu() {
    let folder = watch(&["--card", "card.img"], |session, folder| {
        move_files_during(session, folder, "card.img")
    });
    let paths = Card::at(&folder.path("card.img")).paths();
    assert!(!paths.iter().any(|path| path.starts_with("run")), "{paths:?}");
}

#[test]
fn each_save_is_loaded_on_a_pi() {
    let card = Card::new();
    let (_pi, port) = Setup::new().card(&card).switch_on_with_pty();
    watch(&["--port", &port], |_, _| ());
}
